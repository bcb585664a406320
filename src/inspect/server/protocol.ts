import type { MissingExport } from '../../model/server-import.ts';

/** What the probe process starts with, as its argument. It may start while the package is still being built. */
export interface ProbeStart {
	dir: string;
	/** Packages to load, without running them, while it waits. */
	likely: string[];
	/** The package's own components and rune modules, compiled for the server, as JSON by path. It exists once the input is sent. */
	compiledFile: string;
	/** Each outcome is appended here as one line, so that a crash loses only its own. */
	resultFile: string;
}

/** What it then waits for on standard input. Paths are absolute. */
export interface ProbeInput {
	entries: string[];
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

export interface ProbeOutcome {
	entry: string;
	thrown?: Thrown;
}

/** Asks the hooks to resolve a specifier as if a given file imported it. */
export const importAs = 'svelte-gate-import:';

/** The code of the error with which the hooks refuse what only a bundler can load. */
export const needsBundler = 'NEEDS_BUNDLER';
