// Which of the package's files a server imports and renders.
import { kindOf } from '../../../base/file-kinds.ts';
import { closure } from '../../../base/lists.ts';
import type { Entry } from '../../../collect/files/entries.ts';
import type { Model } from '../../../collect/files/model.ts';
import { fileOfResolution } from '../../../collect/files/resolve.ts';
import { filesRunBy, isForBrowsers, serverEntries } from '../../../collect/files/server-entries.ts';

export interface ServerScope {
	entries: Entry[];
	/** The files that run when the entries are imported. */
	running: Set<string>;
	/** The components that are entries, or are exported. */
	exported: Set<string>;
}

export function serverScopeOf(model: Model): ServerScope {
	const entries = serverEntries(model).filter((entry) => !isForBrowsers(entry));
	const entryFiles = entries.map(({ file }) => file);
	const running = filesRunBy(model, entryFiles);
	const reExported = [...running]
		.flatMap((file) => model.edgesFrom.get(file) ?? [])
		.filter(({ names }) => names.some(({ exportedAs }) => exportedAs))
		.map(({ resolution }) => fileOfResolution(resolution));
	return { entries, running, exported: new Set(componentsIn([...entryFiles, ...reExported])) };
}

/** These components and those that they always render. One that a script mounts may never run on a server. */
export const renderedComponents = (model: Model, roots: Iterable<string>): Set<string> =>
	closure(roots, (file) => childrenOf(model, file, 'renders'));

export function childrenOf(
	{ facts, edgesFrom }: Model,
	file: string,
	how: 'renders' | 'renders-for-props'
): string[] {
	const specifiers = facts
		.get(file)!
		.constructs.filter(({ kind }) => kind === how)
		.map(({ detail }) => detail);
	return componentsIn(
		(edgesFrom.get(file) ?? [])
			.filter(({ specifier }) => specifiers.includes(specifier))
			.map(({ resolution }) => fileOfResolution(resolution))
	);
}

const componentsIn = (files: (string | undefined)[]): string[] =>
	files.filter((file) => file !== undefined).filter((file) => kindOf(file) === 'component');
