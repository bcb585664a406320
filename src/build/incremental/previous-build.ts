// What one run computes and a later one can reuse. All of it is plain data, with paths from the package's folder.
import type { KeptTasks } from '../../collect/app/reuse/protocol.ts';
import type { FileFacts } from '../../collect/files/facts.ts';
import type { KnownTypes } from '../../collect/types/evidence.ts';

/** The files of a TypeScript program, in its order. */
export type ProgramFiles = Record<
	string,
	{
		/** A hash of its text, of where its imports lead, and of its package.json. */
		key: string;
		imports: string[];
		/** A hash of the modules that re-export what it declares, and of the names that they give it. */
		reExportedAs?: string;
		/** Whether it declares something for all others. */
		isGlobal?: true;
		onlyReExports?: true;
	}
>;

/** What TypeScript read and wrote when the packager had it generate declarations. */
export interface EmitRecord {
	/** How the packager called svelte2tsx. */
	call: { libRoot: string; svelteShimsPath: string; declarationDir: string; tsconfig?: string };
	/** A hash of the code that did the work. */
	tools: string;
	/** Hashes of what applies to every file, by its name in a message. */
	settings: Record<string, string>;
	files: ProgramFiles;
	/** A hash of each file that it read, wherever that lies. */
	read: Record<string, string>;
	/** What it looked for and did not find, outside the library and `node_modules`. */
	absent: string[];
	/** By component, the code that svelte2tsx made of it. */
	converted: Record<string, { text: string; isTypeScript: boolean }>;
	/** By file of the program, its declaration and the map of that, before the packager resolved aliases. */
	outputs: Record<string, { name: string; text: string; hasBom: boolean }[]>;
	/** The files for whose declarations TypeScript reported an error. */
	withErrors: string[];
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

/** What holds when other packages are installed: only the record of the declarations knows which code made it. */
export const afterInstall = ({ emitRecord }: PreviousBuild): PreviousBuild => ({
	analysis: new Map(),
	emitRecord
});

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
