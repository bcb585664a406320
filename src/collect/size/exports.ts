// The exports that an app can import, and which of them are measured.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { sha256 } from '../../base/hash.ts';
import { closure, groupBy, remember, unique } from '../../base/lists.ts';
import { reExportedAs } from '../../base/syntax/origins.ts';
import { clientEntries, isSurelyForBrowsers } from '../app/production.ts';
import type { Entry } from '../files/entries.ts';
import { graphOf } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import { fileOfResolution, moduleOf } from '../files/resolve.ts';
import { filesRunBy } from '../files/server-entries.ts';
import { hasOwnLimit } from './limits.ts';
import type { SizeLimit } from './limits.ts';
import type { ReExportChain } from './protocol.ts';

export interface PublicExport {
	name: string;
	entry: string;
	/** Whether a `*` in `exports` exposes it. */
	isFromPattern: boolean;
	/** Its paths are relative to the packed folder. */
	chain: ReExportChain;
}

/** Up to this many, every export is measured. */
export const mostExports = 300;
const sampleSize = 50;

const buildTools =
	/^(vite|rollup|rolldown|esbuild|webpack|postcss|@?tailwindcss|@?unocss|svelte\/(compiler|server))($|\/)/;

/** Plain functions count too, unless they import a part of Node or a build tool. */
export function entriesToMeasure(model: Model): Entry[] {
	const needsNode = (file: string): boolean =>
		(model.edgesFrom.get(file) ?? []).some(
			({ kind, specifier }) => kind === 'static' && (isBuiltin(specifier) || buildTools.test(specifier))
		);
	return clientEntries(model).filter(
		(entry) =>
			model.facts.get(entry.file)?.kind !== 'declaration' &&
			(isSurelyForBrowsers(model, entry) || ![...filesRunBy(model, [entry.file])].some(needsNode))
	);
}

export function exportsOf(model: Model, entries: Entry[]): PublicExport[] {
	const graph = graphOf(model);
	const known = new Map<string, Set<string>>();
	const stars = new Map<string, Set<string>>();
	const starExportsOf = (file: string): Set<string> =>
		remember(
			stars,
			file,
			() =>
				new Set(
					(model.edgesFrom.get(file) ?? [])
						.filter(({ exportsAll, kind }) => exportsAll && kind === 'static')
						.flatMap((edge) => moduleOf(edge) ?? [])
				)
		);
	const namesOf = (file: string): Set<string> =>
		remember(known, file, () => {
			const all = [...closure([file], starExportsOf)].flatMap((source) =>
				(model.facts.get(source)?.exports ?? []).filter((name) => source === file || name !== 'default')
			);
			return new Set(all);
		});
	function chainOf(file: string, name: string, before: ReExportChain = []): ReExportChain {
		const chain = [...before, { file, name }];
		if (name === '*' || before.some((each) => each.file === file)) return chain;
		const origins = reExportedAs(graph, file, name);
		for (const origin of origins) {
			const target = graph.resolve(file, origin.specifier);
			const isStar = target !== undefined && origin.name === name && starExportsOf(file).has(target);
			// A file's own declaration hides that of an `export *`.
			if (isStar && model.facts.get(file)?.exports?.includes(name)) continue;
			if (target && model.facts.has(target) && (origin.name === '*' || namesOf(target).has(origin.name)))
				return chainOf(target, origin.name, chain);
		}
		return chain;
	}
	return entries.flatMap(({ file, subpath, target }) => {
		// Where no name is certain, as in CommonJS, the entry is measured as one export.
		const names = model.facts.get(file)?.exports ? [...namesOf(file)] : ['*'];
		return names.map((name) => ({
			name: name === 'default' || name === '*' ? nameOfDefault(model, chainOf(file, name), subpath) : name,
			entry: subpath,
			isFromPattern: target.subpath.includes('*'),
			chain: chainOf(file, name)
		}));
	});
}

function nameOfDefault({ manifest }: Model, chain: ReExportChain, subpath: string): string {
	const { file } = chain.at(-1)!;
	if (file.endsWith('.svelte')) return path.posix.basename(file, '.svelte');
	return subpath === '.' ? (manifest.name ?? 'default') : path.posix.basename(subpath).replace(/\..*/, '');
}

/** All of them. Of very many: those with a limit of their own, those that changed, and a sample that is the same in every run. */
export function chooseExports(
	model: Model,
	all: PublicExport[],
	limits: SizeLimit[],
	changedFiles: string[]
): PublicExport[] {
	if (all.length <= mostExports) return all;
	const importers = groupBy(model.edges, ({ resolution }) => fileOfResolution(resolution));
	const affected = closure(changedFiles, (file) =>
		unique((importers.get(file) ?? []).map((edge) => edge.file))
	);
	const edited = new Set(changedFiles);
	const homeOf = ({ chain }: PublicExport): string => chain.at(-1)!.file;
	// By hash, so that adding an export replaces one of the sample at most.
	const shuffled = all
		.map((each) => ({ each, hash: sha256(`${each.entry}\0${each.name}`) }))
		.sort((a, b) => (a.hash < b.hash ? -1 : 1))
		.map(({ each }) => each);
	// A file that all of them share may have changed, so those that were edited themselves come first.
	const changed = unique(
		[edited, affected].flatMap((files) => shuffled.filter((each) => files.has(homeOf(each))))
	);
	// A pattern such as `./src/*` must not crowd out the exports that apps are meant to use.
	const listed = all.filter(({ isFromPattern }) => !isFromPattern);
	const chosen = new Set([
		...(listed.length <= mostExports ? listed : []),
		...shuffled.slice(0, sampleSize),
		...changed.slice(0, mostExports)
	]);
	return all.filter((each) => chosen.has(each) || hasOwnLimit(limits, each.name));
}
