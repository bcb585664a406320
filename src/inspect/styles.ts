import path from 'node:path';
import type { RefusedStyle, StyleJob } from '../analysis/worker/minify.ts';
import { reasonToSkip } from '../core/errors.ts';
import { readText } from '../core/text.ts';
import type { Skip } from '../findings/finding.ts';
import { marksOf } from '../model/model.ts';
import type { Model } from '../model/model.ts';
import { moduleOf } from '../model/resolve.ts';
import { declares } from '../project/manifest.ts';
import type { Origins } from './trace.ts';

/** The stylesheets that an app's bundler minifies as they are. With `?raw` or `?url`, or as a CSS module, it does not. */
function plainStylesheets({ entries, edges, lfsPointers }: Model): string[] {
	// A wildcard also exposes the partials of other stylesheets, and themes that are meant for a `<link>`.
	const offered = entries.filter(
		({ target }) => !target.value.includes('*') || target.value.endsWith('.css')
	);
	const imported = edges.filter(({ kind }) => kind !== 'url' && kind !== 'type');
	const files = [...offered.map(({ file }) => file), ...imported.flatMap((edge) => moduleOf(edge) ?? [])];
	return [...new Set(files)].filter(
		(file) => file.endsWith('.css') && !file.endsWith('.module.css') && !lfsPointers.includes(file)
	);
}

/** Has the project's Lightning CSS minify the styles that consumers get. */
export async function findRefusedStyles(
	model: Model,
	{ publication: { dir }, layout, analyser }: Origins
): Promise<{ refused: RefusedStyle[]; skipped: Skip[] }> {
	const sheets = plainStylesheets(model);
	const blocks = marksOf(model, 'plain-style').filter(
		({ file }) => !model.facts.get(file)!.diagnostics.some(({ severity }) => severity === 'error')
	);
	const skip = (reason: string): { refused: []; skipped: Skip[] } => ({
		refused: [],
		skipped: [{ check: "Vite 8's CSS minifier", reason }]
	});
	if (sheets.length + blocks.length === 0) return { refused: [], skipped: [] };
	if (model.isTarball) return skip('a tarball comes without lightningcss');
	if (declares(model.manifest, 'tailwindcss')) return skip("the app's Tailwind rewrites the styles first");

	const options = await analyser.compileOptions(
		blocks.map(({ file }) => layout.sourceOf(path.join(dir, file)))
	);
	const textOf = (file: string): string => readText(path.join(dir, file));
	const jobs = [
		...sheets.map((file): StyleJob => ({ file, text: textOf(file), options: {} })),
		...blocks.map(({ file, offset, detail }, index): StyleJob => ({
			file,
			text: textOf(file),
			options: { ...options[index], css: 'external' },
			range: [offset, Number(detail)]
		}))
	];
	const refused = await analyser
		.ask(
			'minifyStyles',
			{ toolchain: analyser.toolchain, viteDir: model.installed.get('vite')?.dir, jobs },
			'minifying the styles'
		)
		.catch(reasonToSkip);
	if (typeof refused === 'string') return skip(refused);
	return refused ? { refused, skipped: [] } : skip('the project has no lightningcss 1.30 or later');
}
