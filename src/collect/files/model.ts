import path from 'node:path';
import { isTypeScript } from '../../base/file-kinds.ts';
import { groupBy, remember } from '../../base/lists.ts';
import { ancestors } from '../../base/paths.ts';
import type { Import } from '../../base/syntax/imports.ts';
import type { ModuleGraph } from '../../base/syntax/origins.ts';
import type { Installed } from '../../project/installed.ts';
import { entriesOf } from './entries.ts';
import type { Entry } from './entries.ts';
import { emptyFacts } from './facts.ts';
import type { FileFacts, Construct } from './facts.ts';
import { findMissingNames } from './names.ts';
import type { MissingName } from './names.ts';
import { reachOf } from './reach.ts';
import { Resolver, declarationOf, fileOfResolution } from './resolve.ts';
import type { Edge, Files } from './resolve.ts';
import type { Secret } from './secrets.ts';
import { findUnusedFiles, isExposedByAccident } from './unused-files.ts';
import type { UnusedFile } from './unused-files.ts';

/** What was learned about a package. Paths are relative to the packed folder. */
interface Observations extends Files {
	facts: ReadonlyMap<string, FileFacts>;
	/** What each packed `.css` file refers to. */
	stylesheets: ReadonlyMap<string, Import[]>;
	installed: ReadonlyMap<string, Installed>;
	/** Names that only the project's own tools resolve, as patterns such as `$lib` and `~/*`. */
	aliases: string[];
	/** The workspace's packages that are never published. */
	privatePackages: string[];
	/** By folder, the `type` of each packed package.json. */
	moduleTypes: ReadonlyMap<string, unknown>;
	/** Entry fields of `publishConfig` that the package manager ignores. */
	unappliedOverrides: string[];
	lfsPointers: string[];
	secrets: Secret[];
	/** Whether Yarn 1 would pack it. */
	isYarnClassic: boolean;
	/** A tarball comes without the project's config. */
	isTarball: boolean;
}

/** The one view of a package that every rule reads. Its `facts` and `edges` cover only the files that an entry point leads to. */
export interface Model extends Observations {
	entries: Entry[];
	/** Every import that a consumer's tools would follow. */
	edges: Edge[];
	edgesFrom: ReadonlyMap<string, Edge[]>;
	/** The files that an entry point leads to, as code or as types, each with that entry's subpath. */
	reached: ReadonlyMap<string, string>;
	unusedFiles: UnusedFile[];
	missingNames: MissingName[];
}

export function buildModel(observations: Observations): Model {
	const { manifest, packed, facts, stylesheets } = observations;
	const resolver = new Resolver(observations);
	const inCode = [...facts].map(([file, { imports, kind }]): [string, Import[]] => {
		// The compiler erases a component's type imports, and type checkers read its declaration instead.
		const followed =
			kind === 'component' && declarationOf(packed, file)
				? imports.filter((found) => found.kind !== 'type')
				: imports;
		return [file, followed];
	});
	const allEdges = [...inCode, ...stylesheets].flatMap(([file, imports]) =>
		imports.map((found): Edge => ({ ...found, file, resolution: resolver.resolve(file, found) }))
	);
	const shipped = { manifest, packed, facts, edgesFrom: groupBy(allEdges, ({ file }) => file) };
	const entries = entriesOf(manifest, packed).filter(
		(entry) => !isExposedByAccident(entry, facts.get(entry.file))
	);
	const { asCode, asTypes } = reachOf(shipped, entries);

	// TypeScript that only declarations lead to is treated as a declaration.
	const isTypesOnly = (file: string): boolean => asTypes.has(file) && isTypeScript(file);
	const edges = allEdges.flatMap((edge): Edge[] => {
		if (asCode.has(edge.file) || (isTypesOnly(edge.file) && edge.kind === 'type')) return [edge];
		if (!isTypesOnly(edge.file) || edge.kind !== 'static') return [];
		const found = { ...edge, kind: 'type' as const };
		return [{ ...found, resolution: resolver.resolve(edge.file, found) }];
	});
	const usedFacts = [...facts].flatMap(([file, known]): [string, FileFacts][] => {
		if (isTypesOnly(file)) return [[file, { ...emptyFacts('declaration'), unread: known.unread }]];
		return asCode.has(file) ? [[file, known]] : [];
	});

	const used = { manifest, facts: new Map(usedFacts), edges, edgesFrom: groupBy(edges, ({ file }) => file) };
	const reached = new Map([...asTypes, ...asCode]);
	return {
		...observations,
		...used,
		entries,
		reached,
		unusedFiles: findUnusedFiles(shipped, new Set(reached.keys())),
		missingNames: findMissingNames(used)
	};
}

export const isKitModule = (specifier: string): boolean =>
	/^(\$app\/|\$env\/|\$service-worker$|@sveltejs\/kit($|\/))/.test(specifier);

export function graphOf({ edgesFrom, facts }: Model): ModuleGraph {
	const importsOf = (file: string): Edge[] => edgesFrom.get(file) ?? [];
	const bySpecifier = new Map<string, Map<string, Edge[]>>();
	const resolve = (importer: string, specifier: string): string | undefined => {
		const edges = remember(bySpecifier, importer, () =>
			groupBy(importsOf(importer), (each) => each.specifier)
		);
		const edge = edges.get(specifier)?.[0];
		return edge && fileOfResolution(edge.resolution);
	};
	return { importsOf, resolve, exportsOf: (file) => facts.get(file)?.exports };
}

export function constructsOf(model: Model, kind: Construct['kind']): (Construct & { file: string })[] {
	return [...model.facts].flatMap(([file, { constructs }]) =>
		constructs.filter((construct) => construct.kind === kind).map((construct) => ({ ...construct, file }))
	);
}

export const hasConstruct = ({ facts }: Model, file: string, kind: Construct['kind']): boolean =>
	facts.get(file)?.constructs.some((construct) => construct.kind === kind) ?? false;

export function componentsOf(model: Model): string[] {
	return [...model.facts].filter(([, { kind }]) => kind === 'component').map(([file]) => file);
}

/** The `type` that Node and webpack apply to a `.js` file: that of the nearest package.json. */
export function moduleTypeOf({ moduleTypes }: Model, file: string): unknown {
	return moduleTypes.get(ancestors(path.posix.dirname(file)).find((folder) => moduleTypes.has(folder))!);
}
