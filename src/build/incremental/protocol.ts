import type { EmitRecord } from './previous-build.ts';

/** What the packager's process starts with. It may start well before its turn. */
export interface PackagerStart {
	/** The project's svelte-package, and its arguments. */
	bin: string;
	args: string[];
	/** An earlier build, on which to rehearse while it waits. */
	rehearsal?: EmitRecord;
}

/** What it then waits for on standard input. */
export interface PackagerRequest {
	/** The build to start from, or why there is none. */
	earlier: EmitRecord | string;
	/** Files that count as read, whether or not TypeScript reads them. */
	settings: string[];
}

/** The files of the scratch folder that the two ends share. The process writes `buildMode` as soon as it knows. */
export const sharedFiles = {
	start: 'start.json',
	buildMode: 'buildMode.json',
	emitRecord: 'emitRecord.json'
};
