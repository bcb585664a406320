import colours from 'picocolors';
import { groupBy } from '../base/lists.ts';
import { listSome } from '../base/words.ts';
import { locationOf } from '../findings/finding.ts';
import type { Finding, ReportedFinding } from '../findings/finding.ts';
import { apiText } from './api/section.ts';
import { describeFixable, describeFixed } from './fixes.ts';
import { paragraph, printable } from './plain.ts';
import {
	describeApp,
	describeComparison,
	buildModeClause,
	tally,
	verdictWords,
	whyClause
} from './report.ts';
import type { Report } from './report.ts';
import { describeRest, groupByCode } from './roll-up.ts';
import { describeSilenced } from './silenced.ts';
import { sizeText } from './size.ts';

type Palette = ReturnType<typeof colours.createColors>;

const tones = { error: 'red', warning: 'yellow', notice: 'cyan', pass: 'green', fail: 'red' } as const;

/** With the summary, two screens. */
const mostLines = 66;
const mostSkips = 6;
/** So many of a rule's findings that fail the run are shown before any that does not. */
const mostFailingFirst = 3;

export function renderText(report: Report, colour: boolean): string {
	const paint = colours.createColors(colour);
	const owner = (item: { package?: string }): string =>
		item.package && report.packages.length > 1 ? ` (${item.package})` : '';
	const findings = groupByCode(report.findings).sort((a, b) => Number(!a.fails) - Number(!b.fails));
	const shown = thoseThatFit(findings, (finding) => findingLines(finding, paint).length + 1);
	const rest = findings.filter((finding) => !shown.has(finding));
	const skips = report.skipped.map((skip) =>
		printable(`Skipped ${skip.check}${owner(skip)}: ${skip.reason}`)
	);
	const lines = [
		...report.failures.flatMap((failure) =>
			paragraph(`Could not check${owner(failure)}: ${failure.message}`).map(paint.red)
		),
		...(report.failures.length > 0 && findings.length > 0 ? [''] : []),
		...findings.flatMap((finding) => (shown.has(finding) ? [...findingLines(finding, paint), ''] : [])),
		...(rest.length > 0 ? [`… ${describeRest(rest, Infinity)} (--format json).`, ''] : []),
		...sizeText(report, paint.dim),
		...apiText(report),
		...skips.slice(0, mostSkips).map(paint.dim),
		...(skips.length > mostSkips
			? [paint.dim(`Skipped ${skips.length - mostSkips} more; see the JSON report.`)]
			: []),
		...report.packages.flatMap(({ name, app }) =>
			app ? printable(describeApp(app, 5) + owner({ package: name })) : []
		),
		...describeComparison(report).map(printable),
		...describeSilenced(report.silenced),
		...describeFixed(report).map(printable).map(paint.green),
		...describeFixable(report),
		...report.packages.map(({ name, status, cache, seconds, passedBecause, ...buildMode }) => {
			const counts =
				status === 'error' ? '' : `, ${tally(report.findings.filter((finding) => finding.package === name))}`;
			return `${printable(name)}: ${paint[tones[status]](verdictWords[status])}${counts} ${paint.dim(`(cache ${cache}, ${seconds} s${printable(buildModeClause(buildMode))})`)}${report.packages.length > 1 || !report.passedBecause ? whyClause({ passedBecause }) : ''}`;
		}),
		paint.bold(
			`svelte-gate ${paint[tones[report.status]](verdictWords[report.status])}${report.status === 'error' && !report.findings.length ? '' : `: ${tally(report.findings)}`}${whyClause(report)}`
		)
	];
	return `${lines.join('\n')}\n`;
}

/** Room goes to the first of each rule that fails the run, a few more short ones of those, the first of each other rule, and then the rest. */
function thoseThatFit(
	findings: ReportedFinding[],
	linesOf: (finding: ReportedFinding) => number
): Set<ReportedFinding> {
	const byRule = [...groupBy(findings, ({ rule }) => rule).values()];
	const firsts = byRule.map(([first]) => first!);
	const inTurn = new Set([
		...firsts.filter(({ fails }) => fails),
		...byRule.flatMap((ofRule) =>
			ofRule.slice(0, mostFailingFirst).filter((each) => each.fails && linesOf(each) <= mostLines / 6)
		),
		...firsts,
		...findings
	]);
	// A long message, such as a build's output, counts for no more than a third of the room.
	let used = 0;
	return new Set(
		[...inTurn].filter(
			(finding) => used <= mostLines && (used += Math.min(linesOf(finding), mostLines / 3)) <= mostLines
		)
	);
}

export function findingLines(finding: ReportedFinding, paint: Palette): string[] {
	const tone = paint[tones[finding.severity]];
	return [
		`${tone(paint.bold(finding.severity))} ${paint.underline(printable(locationOf(finding)))} ${paint.dim(finding.rule)}${finding.new === false ? paint.dim(' (known)') : ''}`,
		...paragraph(finding.message, '  '),
		...codeFrame(finding, paint, tone),
		...(finding.others ? [paint.dim(`  Also at ${printable(listSome(finding.others, 5))}`)] : []),
		`  ${paint.green('Fix:')} ${printable(finding.fix)}`
	];
}

function codeFrame({ excerpt, line, column }: Finding, paint: Palette, tone: Palette['red']): string[] {
	if (!excerpt || !line || !column || column > excerpt.length) return [];
	const indent = Math.min(excerpt.search(/\S|$/), column - 1);
	const shown = (text: string): string => printable(text).replaceAll('\t', ' ');
	const margin = ' '.repeat(String(line).length);
	return [
		`  ${paint.dim(`${line} |`)} ${shown(excerpt.slice(indent))}`,
		`  ${paint.dim(`${margin} |`)} ${' '.repeat(shown(excerpt.slice(indent, column - 1)).length)}${tone('^')}`
	];
}
