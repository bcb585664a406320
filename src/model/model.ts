import type { FileFacts, Mark } from '../analysis/facts.ts';
import { closure, groupBy } from '../core/lists.ts';
import type { Installed } from '../project/installed.ts';
import type { Import } from '../syntax/imports.ts';
import { entriesOf } from './entries.ts';
import type { Entry } from './entries.ts';
import type { PublintMessage } from './publint.ts';
import { Resolver, declarationsOf } from './resolve.ts';
import type { Files, Resolution } from './resolve.ts';

/** What was learned about a package. Paths are relative to the packed folder. */
export interface Observations extends Files {
	facts: ReadonlyMap<string, FileFacts>;
	installed: ReadonlyMap<string, Installed>;
	publint: PublintMessage[];
}

export interface Edge extends Import {
	file: string;
	resolution: Resolution;
}

/** The one view of a package that every rule reads. */
export interface Model extends Observations {
	entries: Entry[];
	/** Every import that a consumer's tools would follow. */
	edges: Edge[];
	edgesFrom: ReadonlyMap<string, Edge[]>;
	/** The files that an entry point leads to, as code or as types. */
	reached: ReadonlySet<string>;
}

export const fileOfResolution = (resolution: Resolution): string | undefined =>
	'file' in resolution ? resolution.file : undefined;

export function declarationOf(packed: ReadonlySet<string>, file: string): string | undefined {
	return declarationsOf(file).find(
		(name) => packed.has(name) && !(file.endsWith('.svelte') && name === `${file}.ts`)
	);
}

export function buildModel(observations: Observations): Model {
	const { manifest, packed, facts } = observations;
	const resolver = new Resolver(observations);
	const edges = [...facts].flatMap(([file, { imports, kind }]) => {
		// The compiler erases a component's type imports, and type checkers read its declaration instead.
		const followed =
			kind === 'component' && declarationOf(packed, file)
				? imports.filter((found) => found.kind !== 'type')
				: imports;
		return followed.map((found): Edge => ({ ...found, file, resolution: resolver.resolve(file, found) }));
	});
	const edgesFrom = groupBy(edges, ({ file }) => file);

	const entries = entriesOf(manifest, packed);
	// With no entry point at all, consumers import files by path.
	const roots = entries.length
		? entries.flatMap(({ file }) => [file, declarationOf(packed, file) ?? file])
		: packed;
	const reached = closure(roots, (file) =>
		(edgesFrom.get(file) ?? []).flatMap(({ resolution }) => fileOfResolution(resolution) ?? [])
	);
	return { ...observations, entries, edges, edgesFrom, reached };
}

export function marksOf(model: Model, kind: Mark['kind']): (Mark & { file: string })[] {
	return [...model.facts].flatMap(([file, { marks }]) =>
		marks.filter((mark) => mark.kind === kind).map((mark) => ({ ...mark, file }))
	);
}

export function componentsOf(model: Model): string[] {
	return [...model.facts].filter(([, { kind }]) => kind === 'component').map(([file]) => file);
}
