import { isTypeScript, kindOf } from '../../base/file-kinds.ts';
import { closure, remember } from '../../base/lists.ts';
import type { ImportedName } from '../../base/syntax/imports.ts';
import type { Manifest } from '../../project/manifest.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import type { FileFacts } from './facts.ts';
import { moduleOf } from './resolve.ts';
import type { Edge } from './resolve.ts';

interface Modules {
	manifest: Manifest;
	facts: ReadonlyMap<string, FileFacts>;
	edges: Edge[];
	edgesFrom: ReadonlyMap<string, Edge[]>;
}

export interface MissingName extends ImportedName {
	edge: Edge;
}

/** The imports that certainly run. TypeScript drops one that names only types, as do Svelte 4's preprocessors for it. */
export function runtimeImports({ edges, manifest }: Modules): Edge[] {
	const inComponents = allowsSvelte5(manifest);
	const keepsAll = (file: string): boolean =>
		kindOf(file) === 'component' ? inComponents : !isTypeScript(file);
	return edges.filter(({ kind, file }) => kind === 'dynamic' || (kind === 'static' && keepsAll(file)));
}

/** Names that one shipped file imports from another, which certainly does not export them. */
export function findMissingNames(model: Modules): MissingName[] {
	const known = new Map<string, Set<string> | undefined>();
	return runtimeImports(model).flatMap((edge) => {
		const target = moduleOf(edge);
		if (target === undefined) return [];
		const names = remember(known, target, () => namesOf(model, target));
		return edge.names
			.filter(({ name }) => names && name !== '*' && !names.has(name))
			.map((imported) => ({ ...imported, edge }));
	});
}

/** Undefined if any of them cannot be known, as behind an `export *` from another package. */
export function namesOf(model: Modules, file: string): Set<string> | undefined {
	const starExportsOf = (from: string | undefined): (string | undefined)[] =>
		(model.edgesFrom.get(from ?? '') ?? [])
			.filter(({ exportsAll, kind }) => exportsAll && kind === 'static')
			.map(moduleOf);
	const names = new Set<string>();
	for (const source of closure<string | undefined>([file], starExportsOf)) {
		const own = source === undefined ? undefined : model.facts.get(source)?.exports;
		if (!own) return undefined;
		for (const name of own) if (source === file || name !== 'default') names.add(name);
	}
	return names;
}
