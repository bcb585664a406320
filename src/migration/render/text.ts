import colours from 'picocolors';
import { listSome, plural } from '../../base/words.ts';
import { joinBlocks } from '../../report/markdown-text.ts';
import { printable } from '../../report/plain.ts';
import { findingLines } from '../../report/text.ts';
import { constructs } from '../constructs.ts';
import { describeConcern, describeDeclarations, statusMeanings, statuses } from '../report.ts';
import type { Counts, MigrationReport } from '../report.ts';

const tones = { done: 'green', automatic: 'cyan', review: 'yellow', manual: 'red' } as const;
const maxFolders = 10;

export function renderMigrationText(report: MigrationReport, colour: boolean): string {
	const paint = colours.createColors(colour);
	const byName = new Map(report.files.map((file) => [file.file, file]));
	const number = (count: number): string => String(count).padStart(6);
	const progress = (name: string, { done, total }: Counts): string =>
		`${number(total - done)} of ${String(total).padEnd(5)} ${printable(name)}`;

	const work = report.order.map(({ id, title, files }, index) => [
		paint.bold(`${index + 1}. ${title} (${files.length})`),
		// Their reasons are all the same, so a few names are enough.
		...(id === 'declarations'
			? [`  ${printable(listSome(files, 5))}`]
			: files.flatMap((name) => {
					const { status, concerns, movesWith } = byName.get(name)!;
					const notes = [
						...(status === 'automatic' ? [] : concerns.map(describeConcern)),
						...(movesWith.length ? [`Convert together with ${listSome(movesWith)}.`] : [])
					];
					return [
						`  ${paint[tones[status]](status.padEnd(9))} ${printable(name)}`,
						...notes.map((note) => paint.dim(`${' '.repeat(12)}${printable(note)}`))
					];
				}))
	]);
	const folders = report.folders.filter(({ done, total }) => done < total);
	const titled = (title: string, lines: string[]): string[] =>
		lines.length ? [paint.bold(title), ...lines] : [];
	const blocks = [
		[
			paint.bold(
				`Svelte 5 migration: ${report.percent}% done, ${report.counts.done} of ${plural(report.counts.total, 'file')}`
			),
			...statuses.map(
				(status) =>
					`${number(report.counts[status])} ${paint[tones[status]](status.padEnd(9))} ${paint.dim(statusMeanings[status])}`
			),
			...[describeDeclarations(report)].filter(Boolean)
		],
		...work,
		titled(
			'Legacy uses',
			report.constructs.map(
				({ kind, uses, files }) =>
					`${number(uses)} ${constructs[kind].name} ${paint.dim(`in ${plural(files, 'file')}; use ${constructs[kind].replacement}`)}`
			)
		),
		titled(
			`Files left, by folder${folders.length > maxFolders ? ` (${maxFolders} of ${folders.length})` : ''}`,
			folders.slice(0, maxFolders).map((each) => progress(each.folder, each))
		),
		titled(
			'Files left, by package',
			report.packages.length > 1 ? report.packages.map((each) => progress(each.package, each)) : []
		),
		...report.findings.map((finding) => findingLines(finding, paint))
	];
	return joinBlocks(blocks);
}
