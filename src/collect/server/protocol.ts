import type { MissingExport } from './evidence.ts';

/** What the probe process starts with. It may start while the package is still being built. */
export interface ProbeStart {
	dir: string;
	/** The repository, which the package's code must not change. */
	root: string;
	/** Where that code may write instead. */
	scratch: string;
	/** Packages to load, without running them, while it waits. */
	likely: string[];
	/** The package's own components and rune modules, compiled for the server, as JSON by path. A file, since the hooks may run on another thread. It exists once the input is sent. */
	compiledFile: string;
}

/** What it is then asked to import and render. Paths are absolute. */
export interface ProbeInput {
	entries: string[];
	/** The package's components that the entries import. Those that they export are rendered. */
	components: string[];
	/** One import of each dependency, to find which of them threw. */
	dependencies: { specifier: string; importer: string }[];
}

export interface Thrown {
	name: string;
	code?: string;
	message: string;
	stack: string;
	/** The index of the dependency that throws the same when imported alone. */
	dependency?: number;
	missing?: MissingExport;
}

export function describeThrown(error: unknown): Thrown {
	const { name = 'Error', code, message = String(error), stack = '' } = Object(error) as Partial<Thrown>;
	return { name, code, message, stack };
}

export interface ProbeOutcome {
	entry: string;
	thrown?: Thrown;
}

export interface RenderOutcome {
	component: string;
	rendered: boolean;
	stack?: string;
	/** The browser global that it missed. */
	global?: string;
	/** It does render once its props are given. */
	isUpToProps?: boolean;
	/** The name that it could not call, and the dependencies whose `default.default` would have served. */
	wrapped?: { local: string; specifiers: string[] };
}

export interface ProbeProtocol {
	start: ProbeStart;
	request: ProbeInput;
	/** In this order: an outcome for each entry, the components that are to be rendered, and an outcome for each of those. */
	reply: ProbeOutcome | { toRender: string[] } | RenderOutcome;
}

/** Asks the hooks to resolve a specifier as if a given file imported it. */
export const importAs = 'svelte-gate-import:';

/** The code of the error with which the hooks refuse what only a bundler can load. */
export const needsBundler = 'NEEDS_BUNDLER';
