import { closure } from '../../base/lists.ts';
import type { Model } from '../../collect/files/model.ts';
import { moduleOf } from '../../collect/files/resolve.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import type { ExportSize } from '../../collect/size/evidence.ts';
import { limitOf } from '../../collect/size/limits.ts';
import { bytesOf, formatBytes } from '../../collect/size/summary.ts';
import { defineRule, error } from '../rule.ts';
import type { Location } from '../rule.ts';

const mostParts = 5;

/** Where its name is exported, through any `export *`. A default export has its line in package.json. */
function exportLine({ edgesFrom, facts, entries }: Model, { name, entry, file }: ExportSize): Location {
	const edgesOf = (from: string): Edge[] =>
		(edgesFrom.get(from) ?? []).filter(({ kind }) => kind === 'static');
	const starExportsOf = (from: string): string[] =>
		edgesOf(from).flatMap((edge) => (edge.exportsAll && moduleOf(edge)) || []);
	for (const each of closure([file], starExportsOf)) {
		const found =
			facts.get(each)?.constructs.find(({ kind, detail }) => kind === 'exported-name' && detail === name) ??
			edgesOf(each)
				.flatMap(({ names }) => names)
				.find(({ exportedAs }) => exportedAs === name);
		if (found) return { file: each, offset: found.offset };
	}
	const target = entries.find((each) => each.subpath === entry && each.file === file)?.target;
	return target ? { key: target.path } : { file };
}

export default defineRule({
	id: 'size-over-limit',
	summary: 'An export costs an app more than its limit in `size-limits`.',
	why: 'Everyone who visits an app that imports it downloads that much. See [Size](guides/size.md).',
	fix: 'Make its largest parts smaller, load them only when they are needed, or raise the limit.',
	exempt: 'limit',
	variants: { usual: error() },
	reportsEachLine: true,
	needs: ['files', 'size', 'sizeLimits'],
	check: ({ files, size, sizeLimits }) =>
		size.exports.flatMap((each) => {
			const { name, entry, js, css, parts } = each;
			const [bytes, limit] = [bytesOf(each), limitOf(sizeLimits, name)];
			if (!limit || bytes <= limit.bytes) return [];
			const from = entry === '.' ? '' : ` from \`${entry}\``;
			const kinds = css > 0 ? ` (JS ${formatBytes(js)}, CSS ${formatBytes(css)})` : '';
			const through = limit.pattern === name ? '' : ` for \`${limit.pattern}\``;
			const largest = parts.slice(0, mostParts).map((part) => `\`${part.name}\` ${formatBytes(part.bytes)}`);
			const enough = formatBytes(Math.ceil(bytes / 100) * 100);
			return {
				subject: `${entry} ${name}`,
				message: `\`${name}\`${from} costs an app ${formatBytes(bytes)} gzipped${kinds}, which is ${formatBytes(bytes - limit.bytes)} over the limit of ${formatBytes(limit.bytes)}${through}.${largest.length > 0 ? ` Its largest parts: ${largest.join(', ')}.` : ''}`,
				fix: `Remove what it does not need, or load that with \`import()\` when it is used. To accept the size, write \`"${name}": "${enough}"\` in \`size-limits\`.`,
				at: exportLine(files, each),
				entry
			};
		})
});
