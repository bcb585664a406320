import type { Message } from 'publint';
import type { FileFacts, Mark } from '../analysis/facts.ts';
import type { DeclarationFailure } from '../analysis/worker/typescript.ts';
import { isToolConfig } from '../core/file-kinds.ts';
import { closure, groupBy } from '../core/lists.ts';
import type { Installed } from '../project/installed.ts';
import { publicTargets } from '../project/targets.ts';
import type { Import } from '../syntax/imports.ts';
import type { ModuleGraph } from '../syntax/origins.ts';
import { entriesOf } from './entries.ts';
import type { Entry } from './entries.ts';
import { findMissingNames } from './names.ts';
import type { MissingName } from './names.ts';
import { Resolver, declarationsOf, fileOfResolution } from './resolve.ts';
import type { Edge, Files } from './resolve.ts';
import { findTests } from './tests.ts';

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
}

/** An import of a name that the module lacks. If it is CommonJS, its default export may have it. */
export interface MissingExport {
	name: string;
	specifier: string;
	commonJs: boolean;
}

export interface ServerThrow {
	file: string;
	offset?: number;
	/** The error's name and message. */
	said: string;
	/** Where it is a dependency that threw. */
	dependency?: string;
	/** Where an imported name does not exist. */
	missing?: MissingExport;
}

/** What came of importing the entry points in Node. */
export interface ServerImport {
	throws: ServerThrow[];
	/** The files that ran without a throw. */
	loaded: ReadonlySet<string>;
}

export interface PublintMessage extends Pick<Message, 'code' | 'type' | 'path'> {
	text: string;
}

/** The one view of a package that every rule reads. */
export interface Model extends Observations {
	entries: Entry[];
	/** Every import that a consumer's tools would follow. */
	edges: Edge[];
	edgesFrom: ReadonlyMap<string, Edge[]>;
	/** The files that an entry point leads to, as code or as types. */
	reached: ReadonlySet<string>;
	tests: ReadonlySet<string>;
	missingNames: MissingName[];
	/** These three are added last, side by side. The import is absent where no code may be run. */
	server?: ServerImport;
	publint?: PublintMessage[];
	/** By shipped file, why TypeScript emitted no declaration for it. */
	declarationFailures?: ReadonlyMap<string, DeclarationFailure>;
}

export function declarationOf(packed: ReadonlySet<string>, file: string): string | undefined {
	return declarationsOf(file).find(
		(name) => packed.has(name) && !(file.endsWith('.svelte') && name === `${file}.ts`)
	);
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
	const edges = [...inCode, ...stylesheets].flatMap(([file, imports]) =>
		imports.map((found): Edge => ({ ...found, file, resolution: resolver.resolve(file, found) }))
	);
	const edgesFrom = groupBy(edges, ({ file }) => file);

	const entries = entriesOf(manifest, packed);

	const typed = new Set(
		entries.filter(({ target }) => target.conditions.includes('types')).map(({ subpath }) => subpath)
	);
	const withTypes = ({ file, subpath }: Entry): string[] => [
		file,
		(!typed.has(subpath) && declarationOf(packed, file)) || file
	];
	// With no entry point at all, consumers import files by path.
	const roots =
		publicTargets(manifest).length > 0
			? entries.flatMap(withTypes)
			: [...packed].filter((file) => !isToolConfig(file));
	const importsOf = (file: string): string[] =>
		(edgesFrom.get(file) ?? []).flatMap(({ resolution }) => fileOfResolution(resolution) ?? []);
	const tests = findTests(packed, facts, entries, importsOf);
	const reached = closure(
		[...roots].filter((file) => !tests.has(file)),
		importsOf
	);
	const missingNames = findMissingNames({ manifest, facts, edges, edgesFrom });
	return { ...observations, entries, edges, edgesFrom, reached, tests, missingNames };
}

export const isKitModule = (specifier: string): boolean =>
	/^(\$app\/|\$env\/|\$service-worker$|@sveltejs\/kit($|\/))/.test(specifier);

export function graphOf({ edgesFrom }: Model): ModuleGraph {
	const importsOf = (file: string): Edge[] => edgesFrom.get(file) ?? [];
	const resolve = (importer: string, specifier: string): string | undefined => {
		const edge = importsOf(importer).find((each) => each.specifier === specifier);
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
