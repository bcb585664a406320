import { createHash } from 'node:crypto';
import { plural } from '../../base/words.ts';
import { constructs } from '../constructs.ts';
import type { Migration } from '../migrate.ts';
import {
	describeConcern,
	describeDeclarations,
	describeUse,
	percentOf,
	statusMeanings,
	statuses
} from '../report.ts';
import type { Counts, MigrationFile } from '../report.ts';
import { pageScript, pageStyle } from './html-assets.ts';

const escape = (text: string): string =>
	text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const prose = (text: string): string => escape(text).replace(/`([^`]+)`/g, '<code>$1</code>');
const each = <Item>(items: readonly Item[], render: (item: Item) => string): string =>
	items.map(render).join('\n');

const table = (titles: string[], rows: (string | number)[][]): string =>
	`<table><thead><tr>${each(titles, (title) => `<th>${title}</th>`)}</tr></thead><tbody>${each(rows, (cells) => `<tr>${each(cells, (cell) => `<td>${cell}</td>`)}</tr>`)}</tbody></table>`;

/** A self-contained page. */
export function renderMigrationHtml({ report, conversions }: Migration): string {
	const { percent, counts } = report;
	const steps = new Map(
		report.order.flatMap(({ files }, index) => files.map((file) => [file, index + 1] as const))
	);
	const byName = new Map(report.files.map((file) => [file.file, file]));
	const inOrder = [
		...[...steps.keys()].map((name) => byName.get(name)!),
		...report.files.filter(({ status }) => status === 'done')
	];
	const progress = (name: string, group: Counts): (string | number)[] => [
		escape(name),
		`${percentOf(group)}%`,
		...statuses.map((status) => group[status])
	];
	const scriptHash = createHash('sha256').update(pageScript).digest('base64');

	return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>Svelte 5 migration: ${percent}%</title>
<style>${pageStyle}</style>
<h1>Svelte 5 migration: ${percent}%</h1>
<div class="bar" role="img" aria-label="${counts.done} of ${plural(counts.total, 'file')} done">${each(statuses, (status) => `<span class="${status}" style="flex:${counts[status]}"></span>`)}</div>
<ul class="legend">${each(statuses, (status) => `<li><span class="badge ${status}">${counts[status]} ${status}</span> ${statusMeanings[status]}</li>`)}</ul>
${report.declarations > 0 ? `<p>${describeDeclarations(report)}</p>` : ''}
${report.order.length ? `<h2>Order of work</h2><ol>${each(report.order, ({ title, files }) => `<li>${title} (${files.length})</li>`)}</ol>` : ''}
<details><summary>By construct</summary>${table(
		['Construct', 'Uses', 'Files', 'Replacement'],
		report.constructs.map(({ kind, uses, files }) => [
			`<a href="${constructs[kind].docs}">${escape(constructs[kind].name)}</a>`,
			uses,
			files,
			prose(constructs[kind].replacement)
		])
	)}</details>
<details><summary>By folder</summary>${table(
		['Folder', 'Progress', ...statuses],
		report.folders.map((group) => progress(group.folder, group))
	)}</details>
<details><summary>By package</summary>${table(
		['Package', 'Progress', ...statuses],
		report.packages.map((group) => progress(group.package, group))
	)}</details>
<h2>Files</h2>
<p><input type="search" aria-label="Filter" placeholder="Filter by path, construct or reason">
<select aria-label="Status"><option value="">Any status</option>${each(statuses, (status) => `<option>${status}</option>`)}</select>
<output></output></p>
<table id="files"><thead><tr><th>File</th><th>Status</th><th>Step</th><th>Uses</th><th>Why</th></tr></thead>
${each(inOrder, (file) => fileRows(file, steps.get(file.file), conversions.get(file.file)))}
</table>
<script>${pageScript}</script>
</html>
`;
}

function fileRows(
	file: MigrationFile,
	step: number | undefined,
	conversion: { before: string; after?: string } | undefined
): string {
	const { status, legacy, reasons, concerns, movesWith } = file;
	const words = [
		file.file,
		...reasons,
		...new Set(legacy.map(({ kind }) => `${kind} ${constructs[kind].name}`))
	]
		.join(' ')
		.toLowerCase();
	const listing = (title: string, text: string, marked: Set<number>): string =>
		`<section><h3>${title}</h3><pre>${text
			.split(/\r?\n/)
			.map((line, index) => `<span${marked.has(index + 1) ? ' class="legacy"' : ''}>${escape(line)}\n</span>`)
			.join('')}</pre></section>`;
	const after =
		conversion?.after === undefined
			? '<section><h3>After</h3><p>There is no conversion.</p></section>'
			: listing('After', conversion.after, new Set());

	// In a template, the listings cost the browser nothing until they are opened.
	const details = `<template><tr><td colspan="5">
${movesWith.length ? `<p>Convert together with ${movesWith.map((name) => `<code>${escape(name)}</code>`).join(', ')}</p>` : ''}
<ul class="uses">${each(legacy, (use) => `<li>Line ${use.line}: <a href="${use.docs}">${escape(describeUse(use))}</a>; use ${prose(use.replacement)}</li>`)}</ul>
${conversion ? `<div class="sides">${listing('Before', conversion.before, new Set(legacy.map(({ line }) => line)))}${after}</div>` : ''}
</td></tr></template>`;
	const name =
		status === 'done' ? escape(file.file) : `<button aria-expanded="false">${escape(file.file)}</button>`;
	return `<tbody data-status="${status}" data-words="${escape(words)}"><tr><td>${name}${file.public ? ' <small>public</small>' : ''}</td><td><span class="badge ${status}">${status}</span></td><td>${step ?? ''}</td><td>${legacy.length}</td><td>${concerns.map((concern) => prose(describeConcern(concern))).join('<br>')}</td></tr>${status === 'done' ? '' : details}</tbody>`;
}
