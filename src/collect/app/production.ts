// A production client build of every entry that is meant for browsers.
import path from 'node:path';
import { kindOf } from '../../base/file-kinds.ts';
import { uniqueBy } from '../../base/lists.ts';
import { contains, relativePath } from '../../base/paths.ts';
import { Lines } from '../../base/text.ts';
import { shorten } from '../../base/words.ts';
import type { BuiltCheckout, Skip } from '../collector.ts';
import { rootFirst } from '../files/entries.ts';
import type { Entry } from '../files/entries.ts';
import type { Model } from '../files/model.ts';
import { bundlerConditions, lookUp } from '../files/resolve.ts';
import { filesRunBy, isForBrowsers, serverEntries, whyNotImportable } from '../files/server-entries.ts';
import type { Frames } from '../server/frames.ts';
import { askClient } from './client.ts';
import type { ClientBuildError } from './evidence.ts';
import type { App } from './make.ts';
import type { BuildError } from './vite/build.ts';

/** The entries that a bundler for browsers takes, unless their name says that they are for servers. */
export function clientEntries(model: Model): Entry[] {
	const { manifest, entries } = model;
	const chosen = manifest.exports
		? entries.filter(
				({ file, subpath }) =>
					lookUp(manifest, subpath, bundlerConditions) === `./${file}` && model.facts.has(file)
			)
		: serverEntries(model);
	return uniqueBy(chosen.toSorted(rootFirst), ({ file }) => file).filter(
		({ subpath }) => !/(^|[/.-])(server|node|ssr)($|[/.-])/.test(subpath)
	);
}

/** Whether it leads to a component or a rune, or is named for browsers. Any other may be for Node, like a preprocessor. */
export function isSurelyForBrowsers(model: Model, entry: Entry): boolean {
	const isSvelte = (file: string): boolean => kindOf(file) === 'component' || kindOf(file) === 'runes-module';
	return isForBrowsers(entry) || [...filesRunBy(model, [entry.file])].some(isSvelte);
}

export async function buildForProduction(
	app: App,
	checkout: BuiltCheckout
): Promise<{ errors: ClientBuildError[]; gaps: Skip[] }> {
	const { frames } = app;
	const { model, dir } = frames;
	const hasErrors = whyNotImportable(model, 'vite');
	const entries = clientEntries(model).filter(
		(entry) => !hasErrors.has(entry.file) && isSurelyForBrowsers(model, entry)
	);
	if (entries.length === 0) return { errors: [], gaps: [] };
	const input = entries.map(({ file }) => path.join(dir, file));
	const result = { errors: [] as ClientBuildError[], gaps: [] as Skip[] };
	for (const error of await askClient(app, 'build', input, checkout)) {
		const text = describeBuildError(error.message, frames);
		const place = placeOf(error, frames);
		const entry =
			place &&
			(entries.find(({ file }) => filesRunBy(model, [file]).has(place.file)) ?? {
				subpath: model.reached.get(place.file)
			});
		if (place) result.errors.push({ ...place, text, subpath: entry?.subpath ?? '.' });
		else
			result.gaps.push({
				check: 'the production build',
				reason: `Vite failed, and named no file of the package: ${text}`
			});
	}
	return result;
}

export const describeBuildError = (message: string, frames: Frames): string =>
	shorten(frames.withoutScratchPaths(summaryOf(message)), 300).replace(/\.$/, '');

/** The first line that is more than the name of a plugin. */
const summaryOf = (message: string): string =>
	message
		.split('\n')
		.find((line) => line.replace(/\[plugin .*/, '').trim())
		?.replace(/^(\w*Error: |\[.+?\]:? )+/, '') ?? message;

/** In the file that failed, or at the package's import that leads to it. */
function placeOf({ files, line }: BuildError, frames: Frames): { file: string; offset?: number } | undefined {
	const { model, dir } = frames;
	const index = files.findIndex((file) => model.packed.has(relativePath(dir, file)));
	if (index < 0) return undefined;
	const file = relativePath(dir, files[index]!);
	// The bundler's lines of a component are those of the compiled code.
	if (index === 0 && line && kindOf(file) === 'module')
		return { file, offset: new Lines(frames.textOf(file)).offsetAt({ line, column: 1 }) };
	const edge = model.edgesFrom.get(file)?.find(({ resolution }) => {
		const home = resolution.kind === 'package' && model.installed.get(resolution.name)?.dir;
		return home && files.slice(0, index).some((each) => contains(home, each));
	});
	return { file, offset: edge?.offset };
}
