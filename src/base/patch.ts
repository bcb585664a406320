import { formatPatch, parsePatch, structuredPatch } from 'diff';
import type { StructuredPatchHunk } from 'diff';

export type Hunk = StructuredPatchHunk;

/** A hunk that only removes lines starts at the line after them. */
export const hunksOf = (patch: string): Hunk[] => parsePatch(patch).flatMap(({ hunks }) => hunks);

/** One file's part of a patch for `git apply`. */
export const patchOf = (file: string, before: string, after: string): string =>
	formatPatch({
		...structuredPatch(`a/${file}`, `b/${file}`, before, after, undefined, undefined, { context: 3 }),
		isGit: true
	});
