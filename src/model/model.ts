import path from 'node:path';
import type { Message } from 'publint';
import { emptyFacts } from '../analysis/facts.ts';
import type { FileFacts, Mark } from '../analysis/facts.ts';
import type { FrameworkExports } from '../analysis/worker/framework-exports.ts';
import type { SourceMark } from '../analysis/worker/marks.ts';
import type { RefusedStyle } from '../analysis/worker/minify.ts';
import type { DeclarationFailure } from '../analysis/worker/typescript.ts';
import { isTypeScript } from '../core/file-kinds.ts';
import { groupBy, remember } from '../core/lists.ts';
import { ancestors } from '../core/paths.ts';
import type { Point } from '../core/text.ts';
import type { Installed } from '../project/installed.ts';
import type { Import } from '../syntax/imports.ts';
import type { ModuleGraph } from '../syntax/origins.ts';
import { entriesOf } from './entries.ts';
import type { Entry } from './entries.ts';
import { findMissingNames } from './names.ts';
import type { MissingName } from './names.ts';
import { reachOf } from './reach.ts';
import { Resolver, declarationOf, fileOfResolution } from './resolve.ts';
import type { Edge, Files } from './resolve.ts';
import type { Secret } from './secret.ts';
import type { ServerImport } from './server-import.ts';
import { findStrays, isExposedByAccident } from './strays.ts';
import type { Stray } from './strays.ts';
import type { TypeCheck } from './type-check.ts';

/** What was learned about a package. Paths are relative to the packed folder. */
export interface Observations extends Files {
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
	/** Entry fields of `publishConfig` that the package manager passes over. */
	unappliedOverrides: string[];
	lfsPointers: string[];
	secrets: Secret[];
	/** Whether Yarn 1 would pack it. */
	isYarnClassic: boolean;
	/** A tarball comes without the project's config. */
	isTarball: boolean;
}

export interface PublintMessage extends Pick<Message, 'code' | 'path'> {
	text: string;
	/** For a file in the wrong module format: which, and what it is written in. */
	file?: string;
	format?: string;
}

/** An installed Svelte or Kit that is newer than our tables. */
export type NewerFramework = FrameworkExports & { version: string };

/** The one view of a package that every rule reads. Its `facts` and `edges` hold only what a consumer meets. */
export interface Model extends Observations {
	entries: Entry[];
	/** Every import that a consumer's tools would follow. */
	edges: Edge[];
	edgesFrom: ReadonlyMap<string, Edge[]>;
	/** The files that an entry point leads to, as code or as types, each with that entry's subpath. */
	reached: ReadonlyMap<string, string>;
	strays: Stray[];
	missingNames: MissingName[];
	/** What Vite 8's minifier refuses. */
	refusedStyles?: RefusedStyle[];
	/** Files whose source map names a source that does not ship. */
	absentSources?: { file: string; source: string }[];
	/** These are added last, side by side. The import is absent where no code may be run. */
	server?: ServerImport;
	publint?: PublintMessage[];
	types?: TypeCheck;
	/** By package name. */
	newerFrameworks?: ReadonlyMap<string, NewerFramework>;
	/** By shipped file, why TypeScript emitted no declaration for it. */
	declarationFailures?: ReadonlyMap<string, DeclarationFailure>;
	/** By shipped file, the marks of its source, where the build may be to blame for a fault. */
	sourceMarks?: ReadonlyMap<string, SourceMark[]>;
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

	// TypeScript that only declarations lead to is a declaration in all but name.
	const isTypesOnly = (file: string): boolean => asTypes.has(file) && isTypeScript(file);
	const edges = allEdges.flatMap((edge): Edge[] => {
		if (asCode.has(edge.file) || (isTypesOnly(edge.file) && edge.kind === 'type')) return [edge];
		if (!isTypesOnly(edge.file) || edge.kind !== 'static') return [];
		const found = { ...edge, kind: 'type' as const };
		return [{ ...found, resolution: resolver.resolve(edge.file, found) }];
	});
	const metFacts = [...facts].flatMap(([file, known]): [string, FileFacts][] => {
		if (isTypesOnly(file)) return [[file, { ...emptyFacts('declaration'), unread: known.unread }]];
		return asCode.has(file) ? [[file, known]] : [];
	});

	const met = { manifest, facts: new Map(metFacts), edges, edgesFrom: groupBy(edges, ({ file }) => file) };
	const reached = new Map([...asTypes, ...asCode]);
	return {
		...observations,
		...met,
		entries,
		reached,
		strays: findStrays(shipped, new Set(reached.keys())),
		missingNames: findMissingNames(met)
	};
}

export const isKitModule = (specifier: string): boolean =>
	/^(\$app\/|\$env\/|\$service-worker$|@sveltejs\/kit($|\/))/.test(specifier);

export function graphOf({ edgesFrom }: Model): ModuleGraph {
	const importsOf = (file: string): Edge[] => edgesFrom.get(file) ?? [];
	const bySpecifier = new Map<string, Map<string, Edge[]>>();
	const resolve = (importer: string, specifier: string): string | undefined => {
		const edges = remember(bySpecifier, importer, () =>
			groupBy(importsOf(importer), (each) => each.specifier)
		);
		const edge = edges.get(specifier)?.[0];
		return edge && fileOfResolution(edge.resolution);
	};
	return { importsOf, resolve };
}

export function marksOf(model: Model, kind: Mark['kind']): (Mark & { file: string })[] {
	return [...model.facts].flatMap(([file, { marks }]) =>
		marks.filter((mark) => mark.kind === kind).map((mark) => ({ ...mark, file }))
	);
}

export function componentsOf(model: Model): string[] {
	return [...model.facts].filter(([, { kind }]) => kind === 'component').map(([file]) => file);
}

/** The `type` that Node and webpack apply to a `.js` file: that of the nearest package.json. */
export function moduleTypeOf({ moduleTypes }: Model, file: string): unknown {
	return moduleTypes.get(ancestors(path.posix.dirname(file)).find((folder) => moduleTypes.has(folder))!);
}

/** Where the source has a state field that the build made into something else. */
export function loweredStateField({ facts, sourceMarks }: Model, file: string): Point | undefined {
	const isField = ({ kind }: Mark): boolean => kind === 'state-field';
	return facts.get(file)!.marks.some(isField) ? undefined : sourceMarks?.get(file)?.find(isField)?.point;
}
