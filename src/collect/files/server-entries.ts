import { isStylesheet, isTypeScript, kindOf } from '../../base/file-kinds.ts';
import { closure, dependenciesFirst, groupBy, unique } from '../../base/lists.ts';
import type { Entry } from './entries.ts';
import { isKitModule } from './model.ts';
import type { Model } from './model.ts';
import { fileOfResolution, isUnresolved, lookUp, moduleOf, serverConditions } from './resolve.ts';
import type { Edge } from './resolve.ts';

/** The entries that a server may import, by file. */
export function serverEntries(model: Model): Entry[] {
	const { manifest, entries } = model;
	const programs = new Set(entries.filter(({ target }) => target.field === 'bin').map(({ file }) => file));
	const lazy = new Set(
		model.edges
			.filter(({ kind }) => kind === 'dynamic' || kind === 'url')
			.map(({ resolution }) => fileOfResolution(resolution))
	);
	const code = entries.filter(({ file, target }) => {
		// A wildcard also exposes what the package takes care to load in the browser only.
		const incidental = target.value.includes('*') && lazy.has(file);
		return kindOf(file) && kindOf(file) !== 'declaration' && !programs.has(file) && !incidental;
	});
	if (!manifest.exports) return code.slice(0, 1);
	const chosen = code.filter(
		({ file, subpath, target }) =>
			target.field === 'exports' && lookUp(manifest, subpath, serverConditions) === `./${file}`
	);
	return [...groupBy(chosen, ({ file }) => file).values()].map(
		(group) => group.find(({ subpath }) => subpath === '.') ?? group[0]!
	);
}

/** An entry whose name says that it is not for servers. */
export const isForBrowsers = ({ subpath }: Entry): boolean =>
	/(^|[/.-])(browser|worker|sw|iife|umd)($|[/.-])/.test(subpath.slice(2));

/** Imports that run with their file and lead to the same file on a server. `#` imports may not. */
const eagerEdges = (model: Model, file: string): Edge[] =>
	(model.edgesFrom.get(file) ?? []).filter(({ kind }) => kind === 'static');

/** The files that run when the given ones are imported. */
export function filesRunBy(model: Model, files: string[]): Set<string> {
	return closure(files, (file) =>
		eagerEdges(model, file).flatMap((edge) => (edge.specifier.startsWith('#') ? [] : (moduleOf(edge) ?? [])))
	);
}

/** Whether Node takes this file for an entry, and can load it, since it leads to nothing that needs a bundler. */
export function isNodeEntry(model: Model, file: string): boolean {
	const isChosen = ({ subpath, target }: Entry): boolean =>
		target.field === 'exports'
			? ['import', 'require'].some((how) => lookUp(model.manifest, subpath, ['node', how]) === `./${file}`)
			: target.field === 'main' || target.field === 'bin';
	const needsBundler = (each: string): boolean =>
		kindOf(each) !== 'module' || eagerEdges(model, each).some(({ specifier }) => specifier.startsWith('$'));
	return (
		!needsBundler(file) &&
		model.entries.some((entry) => entry.file === file && isChosen(entry)) &&
		![...filesRunBy(model, [file])].some(needsBundler)
	);
}

const reported = 'it has an error that another finding reports';

/** For each file that the loader cannot import as it is, the reason. Its importers inherit it. */
export function whyNotImportable(model: Model, loader: 'node' | 'vite'): Map<string, string> {
	const reasons = new Map(model.missingNames.map(({ edge }) => [edge.file, reported]));
	for (const file of model.facts.keys()) {
		const reason = hasReportedError(model, file)
			? reported
			: loader === 'node' && whyBundlerIsNeeded(model, file);
		if (reason) reasons.set(file, reason);
	}
	const importers = groupBy(
		model.edges.filter(({ kind }) => kind === 'static'),
		({ resolution }) => fileOfResolution(resolution)
	);
	for (const [file, reason] of reasons) {
		for (const importer of unique((importers.get(file) ?? []).map((edge) => edge.file)))
			if (!reasons.has(importer)) reasons.set(importer, reason);
	}
	return reasons;
}

function hasReportedError(model: Model, file: string): boolean {
	const { kind, diagnostics, constructs, utf16 } = model.facts.get(file)!;
	const isOldSvelte = /^[34]\./.test(model.installed.get('svelte')?.version ?? '');
	return (
		utf16 === true ||
		diagnostics.some(({ severity, svelte5 }) => severity === 'error' && !svelte5) ||
		((kind === 'module' || isOldSvelte) && constructs.some((construct) => construct.kind === 'rune')) ||
		eagerEdges(model, file).some(
			({ specifier, resolution }) =>
				isUnresolved(resolution) || (specifier === 'svelte/internal' && !isOldSvelte)
		)
	);
}

function whyBundlerIsNeeded(model: Model, file: string): string | undefined {
	if (isTypeScript(file)) return 'it needs a bundler for its TypeScript';
	const feature = model.facts
		.get(file)!
		.constructs.find(({ kind }) => kind === 'import-meta-env' || kind === 'bundler-feature');
	if (feature) return `it needs a bundler for ${feature.detail || 'import.meta.env'}`;
	const canLoad = (target: string): boolean =>
		Boolean(kindOf(target)) || isStylesheet(target) || target.endsWith('.json');
	for (const { specifier, resolution } of eagerEdges(model, file)) {
		if (isKitModule(specifier) && specifier.startsWith('$')) return `it needs SvelteKit for ${specifier}`;
		const target = fileOfResolution(resolution);
		if (target && (specifier.includes('?') || !canLoad(target))) return `it needs a bundler for ${specifier}`;
	}
	return undefined;
}

/** Whether some module imports itself, through others. A cycle of components alone is harmless. */
export function hasImportCycle(model: Model): boolean {
	const importsOf = (file: string): string[] =>
		eagerEdges(model, file).flatMap((edge) => moduleOf(edge) ?? []);
	const order = new Map(dependenciesFirst(model.facts.keys(), importsOf).map((file, index) => [file, index]));
	return [...order].some(([file, index]) =>
		importsOf(file).some(
			(target) => order.get(target)! > index && [file, target].some((each) => kindOf(each) !== 'component')
		)
	);
}
