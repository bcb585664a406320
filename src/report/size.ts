// What the exports cost an app, for people.
import { groupBy } from '../base/lists.ts';
import { plural, shorten } from '../base/words.ts';
import type { Size } from '../collect/size/evidence.ts';
import { bytesOf, formatBytes, growthOf } from '../collect/size/summary.ts';
import type { ExportSummary, SizeSummary } from '../collect/size/summary.ts';
import { shortLabel } from './api/section.ts';
import { code, fitting, prose, row } from './markdown-text.ts';
import { printable } from './plain.ts';
import type { Report } from './report.ts';

/** Of the largest exports, and again of those that grew. */
const mostExports = { text: 5, markdown: 10 };
const mostParts = 3;
const barWidth = 12;
/** Gzip and the minifier's names move a size by a few bytes when nothing in the export has changed. */
const leastChange = 20;
/** Below this an export needs no explaining, unless it grew. */
const large = 1000;

const sizesIn = ({ packages }: Report): (SizeSummary & { name: string })[] =>
	packages.flatMap(({ name, size }) => (size ? [{ ...size, name }] : []));

function changeOf(size: Size & { before?: Size }): number {
	const change = bytesOf(size) - bytesOf(size.before ?? size);
	return Math.abs(change) < leastChange ? 0 : change;
}

const signed = (bytes: number): string =>
	bytes ? (bytes > 0 ? '+' : '-') + formatBytes(Math.abs(bytes)) : '';

/** In eighths of a character, and never empty. */
function bar(bytes: number, most: number): string {
	const eighths = Math.max(1, Math.round((bytes / Math.max(most, 1)) * barWidth * 8));
	return '█'.repeat(Math.floor(eighths / 8)) + ' ▏▎▍▌▋▊▉'[eighths % 8]!.trim();
}

function describeWhole({ whole, total, against }: SizeSummary): string {
	const change = changeOf(whole);
	const difference = change ? `${formatBytes(Math.abs(change))} ${change > 0 ? 'more' : 'less'} than` : 'as';
	const since = against === undefined ? '' : `, ${difference} in ${shortLabel(against)}`;
	const kinds = whole.css > 0 ? ` (JS ${formatBytes(whole.js)}, CSS ${formatBytes(whole.css)})` : '';
	return `${formatBytes(bytesOf(whole))} gzipped${kinds} for ${total > 1 ? 'all ' : ''}${plural(total, 'export')}${since}.`;
}

const describeSample = ({ exports, total, isSample }: SizeSummary): string[] =>
	isSample
		? [
				`Only ${exports.length} of the ${total} exports were measured alone: those with a limit of their own, those that changed, and a fixed sample.`
			]
		: [];

interface Row extends ExportSummary {
	label: string;
	alike: string;
	bar: string;
	change: string;
	/** Names, each with its size or its growth. */
	causes: [string, string][];
}

/** Dozens of exports may be little but one shared dependency or file. The largest stands for the rest, which would hide all others. */
function groupAlike(exports: ExportSummary[]): ExportSummary[][] {
	const groups = groupBy(exports, (each) => {
		const [main] = each.parts;
		return main && main.bytes >= bytesOf(each) * 0.9
			? `${main.name} ${Math.round(Math.log(main.bytes) * 4)}`
			: each;
	});
	return [...groups.values()];
}

/** The exports that grew most, and the largest. An empty table is left out. */
function tablesOf({ exports, against }: SizeSummary, most: number): { title: string; rows: Row[] }[] {
	const groups = exports.length > most ? groupAlike(exports) : exports.map((each) => [each]);
	const rowsOf = (
		some: ExportSummary[][],
		measure: (each: ExportSummary) => number,
		causesOf: (each: ExportSummary) => Row['causes']
	): Row[] =>
		some.slice(0, most).map(([first, ...alike]) => {
			const each = first!;
			const isAmbiguous = exports.some((other) => other !== each && other.name === each.name);
			return {
				...each,
				label: shorten(isAmbiguous && each.entry !== '.' ? `${each.name} (${each.entry})` : each.name, 50),
				alike: alike.length > 0 ? ` and ${alike.length} like it` : '',
				bar: bar(measure(each), measure(some[0]![0]!)),
				change: signed(changeOf(each)),
				causes: causesOf(each)
					.slice(0, mostParts)
					.map(([name, amount]) => [name.length > 50 ? `…${name.slice(-49)}` : name, amount])
			};
		});
	const largestParts = (each: ExportSummary): Row['causes'] =>
		bytesOf(each) < large
			? []
			: each.parts
					.filter(({ bytes }) => bytes >= bytesOf(each) / 20)
					.map(({ name, bytes }) => [name, formatBytes(bytes)]);
	const grownParts = (each: ExportSummary): Row['causes'] =>
		each.parts
			.filter((part) => growthOf(part) >= changeOf(each) / 20)
			.sort((a, b) => growthOf(b) - growthOf(a))
			.map((part) => [part.name, signed(growthOf(part))]);
	const grown = exports.filter((each) => changeOf(each) > 0).sort((a, b) => changeOf(b) - changeOf(a));
	const some = grown.length > most ? ` (${most} of ${grown.length})` : '';
	return [
		{
			title: `Grew since ${shortLabel(against ?? '')}${some}`,
			rows: rowsOf(
				grown.map((each) => [each]),
				changeOf,
				grownParts
			)
		},
		{ title: 'Largest, each imported alone', rows: rowsOf(groups, bytesOf, largestParts) }
	].filter(({ rows }) => rows.length > 0);
}

export function sizeText(report: Report, dim: (text: string) => string): string[] {
	return sizesIn(report).flatMap((size) => {
		const tables = tablesOf(size, mostExports.text);
		const all = tables.flatMap(({ rows }) => rows);
		const widthOf = (cell: (each: Row) => string): number =>
			Math.max(...all.map((each) => cell(each).length));
		const label = (each: Row): string => printable(each.label) + each.alike;
		const amount = (each: Row): string => formatBytes(bytesOf(each));
		const linesOf = (each: Row): string[] => [
			`    ${label(each).padEnd(widthOf(label))}  ${amount(each).padStart(widthOf(amount))}  ${each.bar.padEnd(barWidth)}  ${each.change}`.trimEnd(),
			...(each.causes.length > 0
				? [dim(`      ${printable(each.causes.map((cause) => cause.join(' ')).join(', '))}`)]
				: [])
		];
		return [
			printable(`Size of ${size.name}: ${describeWhole(size)}`),
			...tables.flatMap(({ title, rows }) => [`  ${printable(title)}:`, ...rows.flatMap(linesOf)]),
			...describeSample(size).map((sentence) => `  ${sentence}`),
			''
		];
	});
}

function markdownTable({ title, rows }: { title: string; rows: Row[] }): string[] {
	const columns: [title: string, alignment: string, cell: (each: Row) => string][] = [
		['Export', '---', ({ label, alike }) => code(label) + alike],
		['Size', '--:', (each) => formatBytes(bytesOf(each))],
		['Change', '--:', ({ change }) => change],
		['', '---', (each) => each.bar],
		['Of it CSS', '--:', ({ css }) => (css > 0 ? formatBytes(css) : '')],
		[
			'Limit',
			'--:',
			(each) =>
				each.limit === undefined ? '' : (bytesOf(each) > each.limit ? '❌ ' : '') + formatBytes(each.limit)
		],
		[
			'Mostly from',
			'---',
			({ causes }) => causes.map(([name, amount]) => `${code(name)} ${amount}`).join('<br>')
		]
	];
	const used = columns.filter(([, , cell]) => rows.some(cell));
	const unbroken = (text: string): string => text.replace(/(?<=\d) (?=k?B\b)|(?<=❌) /g, '&nbsp;');
	return [
		`\n**${prose(title)}**\n`,
		row(...used.map(([heading]) => heading)),
		row(...used.map(([, alignment]) => alignment)),
		...rows.map((each) => unbroken(row(...used.map(([, , cell]) => cell(each)))))
	];
}

/** The section within `bytes`, which are shared among the packages. Empty if nothing was measured. */
export function sizeMarkdown(report: Report, bytes: number): string[] {
	const sizes = sizesIn(report);
	if (sizes.length === 0) return [];
	const room = bytes - 200;
	const blockOf = (size: SizeSummary & { name: string }, most: number): string =>
		[
			`\n${code(shorten(size.name, 214))}: ${prose([describeWhole(size), ...describeSample(size)].join(' '))}`,
			...tablesOf(size, most).flatMap(markdownTable)
		].join('\n');
	const blocks = sizes.map(
		(size) =>
			[mostExports.markdown, 3]
				.map((most) => blockOf(size, most))
				.find((block) => Buffer.byteLength(block) < room / sizes.length) ?? blockOf(size, 0)
	);
	const shown = fitting(blocks, room);
	const cut = blocks.length - shown.length;
	const more = cut
		? ['', `_${plural(cut, 'more package')} did not fit here. The JSON report lists everything._`]
		: [];
	return ['### Size', ...shown, ...more];
}
