import { listSome, plural, shorten } from '../../base/words.ts';
import { code, fileLink, fitting, joinBlocks, prose, row, tableHead } from '../../report/markdown-text.ts';
import type { MarkdownOptions } from '../../report/markdown.ts';
import { constructs } from '../constructs.ts';
import type { Point } from '../history.ts';
import { describeConcern, describeDeclarations, percentOf, statusMeanings, statuses } from '../report.ts';
import type { Counts, MigrationReport } from '../report.ts';

const chartPoints = 24;
const firstFiles = 5;

/** `history` ends with this run. What does not fit is cut from the end, where the list of all files is. */
export function renderMigrationMarkdown(
	report: MigrationReport,
	{ bytes, blobUrl }: MarkdownOptions,
	history: Point[] = []
): string {
	const { percent, counts, files } = report;
	const byName = new Map(files.map((file) => [file.file, file]));
	const link = (file: string): string => fileLink(file, undefined, blobUrl);
	const details = (title: string, head: string[], rows: string[]): string[] =>
		rows.length
			? [`<details><summary>${title}</summary>`, '', ...tableHead(...head), ...rows, '', '</details>']
			: [];
	const progress = (name: string, each: Counts): string =>
		row(code(name), `${percentOf(each)}%`, ...statuses.map((status) => each[status]));

	const steps = report.order.flatMap(({ title, files: names }, index) => [
		`${index + 1}. **${title}** (${names.length})`,
		...names.slice(0, firstFiles).map((name) => {
			const { movesWith } = byName.get(name)!;
			return `   - ${link(name)}${movesWith.length ? `, with ${listSome(movesWith.map(code))}` : ''}`;
		}),
		...(names.length > firstFiles ? [`   - and ${names.length - firstFiles} more`] : [])
	]);
	const fileRows = report.order
		.flatMap((stage) => stage.files)
		.map((name) => {
			const { status, concerns } = byName.get(name)!;
			return row(link(name), status, prose(shorten(concerns.map(describeConcern).join(' '), 600)));
		});

	const lines = joinBlocks([
		[`## Svelte 5 migration: ${percent}%`],
		[`**${counts.done} of ${plural(counts.total, 'file')} done.** ${changeSince(history)}`.trim()],
		[
			...tableHead('Status', 'Files', 'Meaning'),
			...statuses.map((status) => row(status, counts[status], statusMeanings[status]))
		],
		[describeDeclarations(report)].filter(Boolean),
		chart(history),
		steps.length ? ['### Next steps', '', ...steps] : [],
		details(
			'By construct',
			['Construct', 'Uses', 'Files', 'Replacement'],
			report.constructs.map(({ kind, uses, files: count }) =>
				row(
					`[${code(constructs[kind].name)}](${constructs[kind].docs.replaceAll('$', '%24')})`,
					uses,
					count,
					prose(constructs[kind].replacement)
				)
			)
		),
		details(
			'By package',
			['Package', 'Progress', ...statuses],
			report.packages.length > 1 ? report.packages.map((each) => progress(each.package, each)) : []
		),
		details(
			'By folder',
			['Folder', 'Progress', ...statuses],
			report.folders.filter(({ done, total }) => done < total).map((each) => progress(each.folder, each))
		),
		details('Every file that is left', ['File', 'Status', 'Why'], fileRows)
	]).split('\n');

	const shown = fitting(lines, bytes - 200);
	if (shown.length === lines.length) return shown.join('\n');
	// A cut may fall inside a block, which must not swallow what follows our text.
	const isOpen = (opening: string, closing: string): boolean =>
		shown.findLastIndex((line) => line.startsWith(opening)) > shown.lastIndexOf(closing);
	const closers = [
		...(isOpen('```mermaid', '```') ? ['```'] : []),
		...(isOpen('<details>', '</details>') ? ['', '</details>'] : [])
	];
	return [
		...shown,
		...closers,
		'',
		`_${plural(lines.length - shown.length, 'more line')} did not fit here. The JSON and HTML reports have everything._`,
		''
	].join('\n');
}

function changeSince(history: Point[]): string {
	const [before, now] = history.slice(-2);
	if (!before || !now) return '';
	const signed = (value: number): string => (value > 0 ? `+${value}` : String(value));
	const left = ({ total, done }: Point): number => total - done;
	if (left(now) === left(before) && now.done === before.done)
		return `No change since the last run, on ${before.date}.`;
	return `Since the last run, on ${before.date}: ${signed(percentOf(now) - percentOf(before))} percentage points, ${signed(now.done - before.done)} done, ${signed(left(now) - left(before))} left.`;
}

function chart(history: Point[]): string[] {
	if (history.length < 2) return [];
	const count = Math.min(history.length, chartPoints);
	const points = Array.from(
		{ length: count },
		(_, index) => history[Math.round((index * (history.length - 1)) / (count - 1))]!
	);
	// Mermaid would draw two runs of one day on top of each other.
	const labels = points.map(({ date }, index) => {
		const earlier = points.slice(0, index).filter((point) => point.date === date).length;
		return `"${date.slice(2)}${earlier ? ` (${earlier + 1})` : ''}"`;
	});
	return [
		'```mermaid',
		'xychart-beta',
		`  x-axis [${labels.join(', ')}]`,
		'  y-axis "Done (%)" 0 --> 100',
		`  line [${points.map(percentOf).join(', ')}]`,
		'```'
	];
}
