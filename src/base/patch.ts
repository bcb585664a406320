import { formatPatch, structuredPatch } from 'diff';

/** One file's part of a patch for `git apply`. */
export const patchOf = (file: string, before: string, after: string): string =>
	formatPatch({
		...structuredPatch(`a/${file}`, `b/${file}`, before, after, undefined, undefined, { context: 3 }),
		isGit: true
	});
