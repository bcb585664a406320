// A pull request's diff as GitHub has it, which alone says where a review may comment.
import { parsePatch } from 'diff';
import type { GitHub } from './client.ts';

/** The head's side of a hunk: its added and its context lines, without their line ends. */
export interface Hunk {
	start: number;
	lines: string[];
}

export function hunksOf(patch: string): Hunk[] {
	return parsePatch(patch)
		.flatMap(({ hunks }) => hunks)
		.map(({ newStart, lines }) => ({
			start: newStart,
			lines: lines.filter((line) => !/^[-\\]/.test(line)).map((line) => line.slice(1).replace(/\r$/, ''))
		}));
}

/** The text from `line` to `endLine`. Undefined unless one hunk has them all. */
export function textInDiff(hunks: Hunk[], line: number, endLine: number): string | undefined {
	const hunk = hunks.find(({ start, lines }) => start <= line && endLine < start + lines.length);
	return hunk?.lines.slice(line - hunk.start, endLine - hunk.start + 1).join('\n');
}

/** The hunks of the given files. GitHub has none for a large file, nor for any after the first 3,000. */
export async function readDiff(
	github: GitHub,
	pull_number: number,
	files: string[]
): Promise<Map<string, Hunk[]>> {
	const { rest, repository } = github;
	const wanted = new Set(files);
	const diff = new Map<string, Hunk[]>();
	if (wanted.size === 0) return diff;
	for await (const { filename, patch } of github.list((paging) =>
		rest.pulls.listFiles({ ...repository, pull_number, ...paging })
	)) {
		if (wanted.delete(filename) && patch) diff.set(filename, hunksOf(patch));
		if (wanted.size === 0) break;
	}
	return diff;
}
