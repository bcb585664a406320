import { firstLine, shorten } from '../base/words.ts';
import { locationOf } from '../findings/finding.ts';
import type { ReportedFinding } from '../findings/finding.ts';
import { severities } from '../rules/rule.ts';
import { fenced, printable } from './plain.ts';
import { countOf } from './report.ts';
import type { Report } from './report.ts';
import { renderText } from './text.ts';

/** The runner turns this many commands of each level into annotations, for each step. */
const runnerCap = 10;

const escapeData = (text: string): string =>
	text.replaceAll('%', '%25').replaceAll('\r', '%0D').replaceAll('\n', '%0A');
const escapeProperty = (text: string): string =>
	escapeData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

/** The findings that workflow commands carry, and those past the runner's cap. */
export function splitAtCap({ findings, failures, cautions }: Report): {
	annotated: ReportedFinding[];
	rest: ReportedFinding[];
} {
	const room = {
		error: runnerCap - failures.length,
		warning: runnerCap - cautions.length,
		notice: runnerCap
	};
	const annotated = new Set(findings.filter(({ severity }) => room[severity]-- > 0));
	return { annotated: [...annotated], rest: findings.filter((finding) => !annotated.has(finding)) };
}

export const titleOf = (finding: ReportedFinding): string =>
	`svelte-gate: ${finding.rule}${finding.new === false ? ' (known)' : ''}`;

function commandFor(finding: ReportedFinding): string {
	const properties = Object.entries({
		file: finding.file,
		line: finding.line,
		col: finding.column,
		title: titleOf(finding)
	})
		.filter(([, value]) => value !== undefined)
		.map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
	// The log shows a command's message alone, so the message repeats the place.
	const message = `${locationOf(finding)}: ${shorten(finding.message, 3000)}\nFix: ${finding.fix}`;
	return `::${finding.severity} ${properties.join(',')}::${escapeData(message)}`;
}

/** The JSON report is gone with the job, so the log keeps every place that the text would leave out. */
function everyFinding({ findings }: Report): string[] {
	if (findings.length <= runnerCap && !findings.some(({ others }) => others)) return [];
	const lines = findings.flatMap((finding) => [
		printable(`- ${finding.severity} ${locationOf(finding)} ${finding.rule}: ${firstLine(finding.message)}`),
		...(finding.others ?? []).map((place) => printable(`  also at ${place}`))
	]);
	return ['Every finding:', fenced(`${lines.join('\n')}\n`).trimEnd()];
}

/** Annotations, then the report as a log. */
export function renderCommands(report: Report): string {
	const { annotated } = splitAtCap(report);
	const lines = [
		...report.failures.map(
			({ message }) => `::error title=svelte-gate could not check::${escapeData(message)}`
		),
		...report.cautions.map((message) => `::warning title=svelte-gate::${escapeData(message)}`),
		...annotated.map(commandFor),
		...severities.flatMap((severity) => {
			const [shown, all] = [countOf(annotated, severity), countOf(report.findings, severity)];
			return shown < all
				? [`The runner annotates ${shown} of ${all} ${severity}s. All are listed below.`]
				: [];
		})
	];
	return [...lines, ...everyFinding(report), '', fenced(renderText(report, false))].join('\n');
}
