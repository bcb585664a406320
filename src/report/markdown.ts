import { listSome, plural, shorten } from '../base/words.ts';
import type { ReportedFinding } from '../findings/finding.ts';
import { apiMarkdown } from './api/section.ts';
import { describeFixable, describeFixed } from './fixes.ts';
import { code, fileLink, fitting, joinBlocks, prose, row, tableHead } from './markdown-text.ts';
import type { BlobUrl } from './markdown-text.ts';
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
import { sizeMarkdown } from './size.ts';

export interface MarkdownOptions {
	bytes: number;
	blobUrl?: BlobUrl;
}

const icons = { pass: '✅', fail: '❌', error: '❌', warning: '⚠️', notice: 'ℹ️' };

/** About two screens. */
const mostRows = 20;

/** The report within a size limit. It is the known and the mildest findings that are cut, since they come last. */
export function renderMarkdown(report: Report, { bytes, blobUrl }: MarkdownOptions): string {
	const { status, findings, packages } = report;
	const owner = (item: { package?: string }): string =>
		item.package && packages.length > 1 ? ` (${code(item.package)})` : '';
	const section = (lines: string[], noun: string, room: number): string[] => {
		const shown = fitting(lines, room);
		const cut = lines.length - shown.length;
		return cut
			? [...shown, '', `_${plural(cut, `more ${noun}`)} did not fit here. The job's log lists everything._`]
			: shown;
	};

	const failures = report.failures.map(
		(failure) => `- **Could not check**${owner(failure)}: ${prose(shorten(failure.message, 1000))}`
	);
	const packageRows = packages.map(({ name, status, cache, cacheReason, passedBecause, ...buildMode }) =>
		row(
			code(name),
			`${icons[status]} ${verdictWords[status]}${packages.length > 1 || !report.passedBecause ? prose(whyClause({ passedBecause })) : ''}`,
			tally(findings.filter((finding) => finding.package === name)),
			`${cache}: ${prose(cacheReason + buildModeClause(buildMode))}`
		)
	);
	const skips = report.skipped.map(
		(skip) => `- ${prose(skip.check)}${owner(skip)}: ${prose(shorten(skip.reason, 500))}`
	);

	const head = [
		[`## ${icons[status]} svelte-gate ${verdictWords[status]}`],
		[
			[
				`**${tally(findings)}.**`,
				...(report.passedBecause ? [prose(`It passed because ${report.passedBecause}.`)] : []),
				...[...describeComparison(report), ...describeSilenced(report.silenced)].map((sentence) =>
					prose(shorten(sentence, 300))
				)
			].join(' ')
		],
		[...describeFixed(report), ...describeFixable(report)].map((sentence) => prose(shorten(sentence, 300))),
		section(
			packages.flatMap(({ name, app }) =>
				app ? prose(shorten(describeApp(app, 10), 1000)) + owner({ package: name }) : []
			),
			'package',
			bytes / 16
		),
		section(failures, 'failure', bytes / 8),
		packages.length
			? [
					...tableHead('Package', 'Verdict', 'Findings', 'Cache'),
					...section(packageRows, 'package', bytes / 8)
				]
			: []
	];
	const foot = skips.length
		? [
				'<details><summary>Skipped checks</summary>',
				'',
				...section(skips, 'skipped check', bytes / 8),
				'',
				'</details>'
			]
		: [];
	const api = apiMarkdown(report, bytes / 3, blobUrl);
	const size = sizeMarkdown(report, bytes / 5);
	const room = bytes - Buffer.byteLength([...head.flat(), ...size, ...api, ...foot].join('\n')) - 500;
	const grouped = groupByCode(findings);
	const rows = fitting(
		grouped.slice(0, mostRows).map((finding) => findingRow(finding, blobUrl)),
		room
	);
	const table = rows.length ? [...tableHead('', 'Where', 'Finding'), ...rows] : [];
	const rest = grouped.slice(rows.length);
	const more = rest.length ? [`_… ${describeRest(rest)}, or the job's log._`] : [];

	return joinBlocks([...head, table, more, size, api, foot]);
}

function findingRow(finding: ReportedFinding, blobUrl: BlobUrl): string {
	const also = finding.others ? `<br>Also at ${listSome(finding.others.map(code), 5)}` : '';
	return row(
		`${icons[finding.severity]}&nbsp;${finding.severity}`,
		`${fileLink(finding.file, finding.line, blobUrl)}<br> ${prose(finding.rule)}${finding.new === undefined ? '' : finding.new ? ' · <b>new</b>' : ' · known'}`,
		`${prose(shorten(finding.message, 1000))}${also}<br>**Fix:** ${prose(shorten(finding.fix, 500))}`
	);
}
