import colours from 'picocolors';
import { listSome } from '../base/words.ts';
import { locationOf } from '../findings/finding.ts';
import type { Finding, ReportedFinding } from '../findings/finding.ts';
import { apiText } from './api.ts';
import { describeFixable, describeFixed } from './fixes.ts';
import { paragraph, printable } from './plain.ts';
import { describeApp, describeComparison, buildModeClause, tally, verdictWords } from './report.ts';
import type { Report } from './report.ts';
import { describeRest, groupByCode } from './roll-up.ts';

type Palette = ReturnType<typeof colours.createColors>;

const tones = { error: 'red', warning: 'yellow', notice: 'cyan', pass: 'green', fail: 'red' } as const;

/** With the summary, two screens. The worst findings come first, so it is the mildest that are cut. */
const mostLines = 66;
const mostSkips = 6;

export function renderText(report: Report, colour: boolean): string {
	const paint = colours.createColors(colour);
	const owner = (item: { package?: string }): string =>
		item.package && report.packages.length > 1 ? ` (${item.package})` : '';
	const because = report.passedBecause ? `. It passed because ${report.passedBecause}.` : '';
	const findings = groupByCode(report.findings);
	let used = 0;
	const shown = findings
		.map((finding) => [...findingLines(finding, paint), ''])
		.filter((block, index) => (used += block.length) <= mostLines || index === 0);
	const rest = findings.slice(shown.length);
	const skips = report.skipped.map((skip) =>
		printable(`Skipped ${skip.check}${owner(skip)}: ${skip.reason}`)
	);
	const lines = [
		...shown.flat(),
		...(rest.length > 0 ? [`… ${describeRest(rest)}.`, ''] : []),
		...apiText(report),
		...skips.slice(0, mostSkips).map(paint.dim),
		...(skips.length > mostSkips
			? [paint.dim(`Skipped ${skips.length - mostSkips} more; see the JSON report.`)]
			: []),
		...report.failures.flatMap((failure) =>
			paragraph(`Could not check${owner(failure)}: ${failure.message}`).map(paint.red)
		),
		...report.packages.flatMap(({ name, app }) =>
			app ? printable(describeApp(app, 5) + owner({ package: name })) : []
		),
		...describeComparison(report).map(printable),
		...describeFixed(report).map(printable).map(paint.green),
		...describeFixable(report),
		...report.packages.map(({ name, status, cache, seconds, ...buildMode }) => {
			const counts =
				status === 'error' ? '' : `, ${tally(report.findings.filter((finding) => finding.package === name))}`;
			return `${printable(name)}: ${paint[tones[status]](verdictWords[status])}${counts} ${paint.dim(`(cache ${cache}, ${seconds} s${printable(buildModeClause(buildMode))})`)}`;
		}),
		paint.bold(
			`svelte-gate ${paint[tones[report.status]](verdictWords[report.status])}${report.status === 'error' && !report.findings.length ? '' : `: ${tally(report.findings)}`}${because}`
		)
	];
	return `${lines.join('\n')}\n`;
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
