// What one run computes and a later one can reuse. All of it is plain data, with paths from the package's folder.
import type { KeptTasks } from '../../collect/app/reuse/protocol.ts';
import type { FileFacts } from '../../collect/files/facts.ts';
import type { KnownTypes } from '../../collect/types/evidence.ts';

/** What TypeScript read and wrote when the packager had it generate declarations. */
export interface EmitRecord {
	/** How the packager called svelte2tsx, less the folder to write to. */
	call: { libRoot: string; svelteShimsPath: string; tsconfig?: string };
	/** Every file of the library's folder. */
	listed: string[];
	/** Those that TypeScript was given. */
	roots: string[];
	/** A hash of each file that it read, wherever that lies, and of the project's configs and lockfile. */
	read: Record<string, string>;
	/** What it looked for and did not find, outside the library and `node_modules`. */
	absent: string[];
	/** The files that declare something for all others. */
	globals: string[];
	/** The files for whose declarations TypeScript reported an error. */
	withErrors: string[];
	/** What the library imports from outside itself. */
	externalImports: string[];
	/** The text of each declaration before the packager resolved its aliases, by its path in the output. */
	declarations: Record<string, string>;
	/** Why no later build can start from this one. */
	whyNotReusable?: string;
}

/** By component, the files that its preprocessors read. `key` is a hash of it, of them and of the configs. */
export type Preprocessed = Record<string, { key: string; dependencies: string[] }>;

export interface PreviousBuild {
	/** The facts of each shipped file, by a hash of all that they depend on. */
	analysis: Map<string, FileFacts>;
	emitRecord?: EmitRecord;
	types?: KnownTypes;
	preprocessed?: Preprocessed;
	/** Its keys cover all that it depends on, so it may be given to any later run. It names files outside the package by absolute paths. */
	appTasks?: KeptTasks;
	/** The ignored inputs that were written during the build. Unlike the rest, these paths are from the root. */
	generated?: string[];
}

/** What the cache needs to know of a build. */
export interface BuildRecord {
	previous: PreviousBuild;
	/** The stamp of each file that the build is known to have read, by its path from the root. */
	read: Map<string, string>;
	isIncremental: boolean;
	startedAt: number;
	/** The folder of the package in which the build assembled what is published, if it did. */
	assembled?: string;
	/** Whether the packager read only the folders that the key on inputs expects it to. */
	readAsExpected: boolean;
}

/** Whether a build generated only the declarations that could have changed, and why or why not. */
export interface BuildMode {
	build: 'partial' | 'whole';
	buildReason: string;
}

export const fullBuild = (buildReason: string): BuildMode => ({ build: 'whole', buildReason });

export const describeBuildMode = ({ build, buildReason }: BuildMode): string =>
	`${build === 'partial' ? 'incremental' : 'full'} build: ${buildReason}`;
