import path from 'node:path';
import { groupBy, unique } from '../core/lists.ts';
import { listSome } from '../core/words.ts';
import type { Model } from '../model/model.ts';
import type { Problem } from './rule.ts';

export function strayProblems({ strays, manifest, reached }: Model): Problem[] {
	// If no entry point is packed, that is the one cause.
	if (reached.size === 0) return [];
	const groups = groupBy(strays, ({ file, glob }) => glob ?? path.posix.dirname(file));
	return [...groups].flatMap(([cause, group]) => {
		const areTests = group.some(({ isTest }) => isTest);
		const globs = unique(group.map(({ file, glob }) => glob ?? file));
		const fix = manifest.files
			? `Add ${listSome(globs.map((glob) => `"!${glob}"`))} to "files" in package.json.`
			: `List what should ship under "files" in package.json, without ${listSome(globs)}.`;
		return group.map(({ file }): Problem => ({
			fault: areTests ? 'tests-packed' : 'files-unreached',
			cause,
			message: areTests
				? 'This test, story or test helper would be published, where it only adds to every download.'
				: 'This file would be published, but no entry point leads to it, so it was not judged.',
			fix,
			at: { file }
		}));
	});
}
