import type { Writer } from '../../project/plan/writers.ts';

export interface Unbuilt {
	/** The likeliest first. */
	writers: Writer[];
	/** An ignored folder that holds a package.json and the file. */
	folder?: string;
	/** The ignored source, from the package's folder, of which the build would make the file. */
	source?: string;
	/** A `cp` of the build that copies a folder's contents on macOS. Here it copied the folder, which holds the file. */
	copy?: { command: string; from: string };
}

/** By the path or pattern of a target, or the path of a module's declaration or of an import. */
export type UnbuiltFiles = ReadonlyMap<string, Unbuilt>;
