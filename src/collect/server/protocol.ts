import type { AppPlan } from '../app/plan.ts';
import type { MissingExport } from './evidence.ts';

/** What the server's process starts with. Without an app, it may start while the package is still being built. */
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
	/** With it, the project's Vite loads the modules, and not the built-in loader. */
	app?: AppPlan;
}

/** An import as a file would write it. */
export interface ImportFrom {
	specifier: string;
	importer: string;
}

/** One thing to render: an example inside its layouts, or an exported component with no props. */
export interface Scene {
	file: string;
	/** Outermost first. */
	layouts: string[];
	isExample: boolean;
	/** It may misuse the package: it is a test's, or a layout had to be left out. */
	mayMisuse?: boolean;
}

/** What the process is asked to import and render. Paths are absolute. */
export interface ProbeInput {
	/** `components` are those that the entry imports. Those that it exports are rendered. `uses` are the indexes of its dependencies. */
	entries: (ImportFrom & { file: string; components: string[]; uses: number[] })[];
	/** One import of each dependency, to find which of them threw. */
	dependencies: ImportFrom[];
	examples: Scene[];
	/** The files that an earlier process has rendered, or tried to. */
	done: string[];
	/** Whether another process will go on, if an entry has added browser globals to this one. */
	mayRestart: boolean;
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

/** The code of an error of Vite's own: a module did not resolve, load or compile. */
export const viteFailure = 'VITE_FAILURE';

export function describeThrown(error: unknown): Thrown {
	const {
		name = 'Error',
		code,
		message = error,
		stack = '',
		plugin
	} = Object(error) as Record<string, unknown>;
	// Vite parses each module last, outside any plugin.
	const isOfVite =
		plugin || code === 'ERR_LOAD_URL' || /^Parse failure: .*\nAt file: /s.test(String(message));
	return {
		name: String(name),
		code: isOfVite ? viteFailure : typeof code === 'string' ? code : undefined,
		message: String(message),
		stack: String(stack)
	};
}

/** Input that was asked for, and that we could not give. */
export interface AbsentInput {
	kind: 'context' | 'data' | 'network' | 'canvas';
	/** Of the code that asked. */
	stack: string;
	/** The context was then provided, as by a provider that may be nested. */
	isSetLater?: true;
}

export interface ImportOutcome {
	entry: string;
	thrown?: Thrown;
	absent: AbsentInput[];
	/** The dependencies whose default export Node leaves wrapped in `module.exports`. */
	wrapped?: string[];
}

/** What came of one scene, on the server or in the browser. */
export interface SceneOutcome {
	scene: Scene;
	/** The package's components that were set up. Only an app knows them. */
	ran: string[];
	thrown?: Thrown;
	absent: AbsentInput[];
	/** Svelte's own checks in development mode. */
	warnings: Pick<Thrown, 'message' | 'stack'>[];
	/** Absent if it was not rendered on the server. */
	html?: string;
	head?: string;
	/** It was the import of an example that threw. */
	isImport?: boolean;
	/** It never finished, or ended the process. */
	hung?: true;
	/** It threw with no props, and does render once they are given. */
	isUpToProps?: boolean;
}

export interface ProbeProtocol {
	start: ProbeStart;
	request: ProbeInput;
	reply:
		| { kind: 'busy' | 'restart' | 'finished' }
		| { kind: 'vite-failed'; message: string }
		| { kind: 'importing'; entry: string }
		| { kind: 'imported'; outcome: ImportOutcome }
		| { kind: 'rendering'; scene: Scene }
		| { kind: 'rendered'; outcome: SceneOutcome };
}

export type Module = Record<string, unknown>;

/** Vite, or the built-in loader. */
export interface Loader {
	load: (file: string) => Promise<Module>;
	importFrom: (from: ImportFrom) => Promise<Module>;
	/** Puts the frames of a stack trace at their places in the files on disk, where the loader can. */
	mapStack: (stack: string) => string;
}

/** Asks the hooks to resolve a specifier as if a given file imported it. */
export const importAs = 'svelte-gate-import:';

/** The code of the error with which the hooks refuse what only a bundler can load. */
export const needsBundler = 'NEEDS_BUNDLER';
