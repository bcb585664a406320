// A pull request's diff as GitHub has it, which alone says where a review may comment.
import { hunksOf } from '../../base/patch.ts';
import type { Hunk } from '../../base/patch.ts';
import type { GitHub } from './client.ts';

/** The head's text from `line` to `endLine`, with LF between its lines. Undefined unless one hunk has them all. */
export function textInDiff(hunks: Hunk[], line: number, endLine: number): string | undefined {
	const hunk = hunks.find(({ newStart, newLines }) => newStart <= line && endLine < newStart + newLines);
	return hunk?.lines
		.filter((text) => !/^[-\\]/.test(text))
		.slice(line - hunk.newStart, endLine - hunk.newStart + 1)
		.map((text) => text.slice(1).replace(/\r$/, ''))
		.join('\n');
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
