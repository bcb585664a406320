import path from 'node:path';
import { reasonToSkip } from '../../base/errors.ts';
import { readText } from '../../base/text.ts';
import { declares } from '../../project/manifest.ts';
import { collected, skipped } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';
import { constructsOf } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import { moduleOf } from '../files/resolve.ts';
import type { RefusedStyle, StyleJob } from '../files/worker/minify.ts';

/** The stylesheets that an app's bundler minifies as they are. With `?raw` or `?url`, or as a CSS module, it does not. */
function plainStylesheets({ entries, edges, lfsPointers }: Model): string[] {
	// A wildcard also exposes the partials of other stylesheets, and themes that are meant for a `<link>`.
	const exported = entries.filter(
		({ target }) => !target.value.includes('*') || target.value.endsWith('.css')
	);
	const imported = edges.filter(({ kind }) => kind !== 'url' && kind !== 'type');
	const files = [...exported.map(({ file }) => file), ...imported.flatMap((edge) => moduleOf(edge) ?? [])];
	return [...new Set(files)].filter(
		(file) => file.endsWith('.css') && !file.endsWith('.module.css') && !lfsPointers.includes(file)
	);
}

/** Has the project's Lightning CSS minify the styles that consumers get. */
export async function collectStyles(
	{ publication: { dir }, layout, analyser }: PackedPackage,
	model: Model
): Promise<Collected<RefusedStyle[]>> {
	const sheets = plainStylesheets(model);
	const blocks = constructsOf(model, 'plain-style').filter(
		({ file }) => !model.facts.get(file)!.diagnostics.some(({ severity }) => severity === 'error')
	);
	const skip = (reason: string): Collected<never> => skipped("Vite 8's CSS minifier", reason);
	if (sheets.length + blocks.length === 0) return collected([]);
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
	const input = { toolchain: analyser.toolchain, viteDir: model.installed.get('vite')?.dir, jobs };
	return analyser.ask('minifyStyles', input, 'minifying the styles').then(
		(refused) => (refused ? collected(refused) : skip('the project has no lightningcss 1.30 or later')),
		(error) => skip(reasonToSkip(error))
	);
}
