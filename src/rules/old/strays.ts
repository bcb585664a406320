import path from 'node:path';
import picomatch from 'picomatch';
import { groupBy, remember, unique } from '../../base/lists.ts';
import { listSome } from '../../base/words.ts';
import { testInfix } from '../../collect/files/unused-files.ts';
import type { ManifestChange, Model, Problem } from './rule.ts';

export function strayProblems(model: Model): Problem[] {
	const { unusedFiles, manifest, reached } = model;
	// If no entry point is packed, that is the one cause.
	if (reached.size === 0) return [];
	const groups = groupBy(unusedFiles, ({ file, glob }) => glob ?? path.posix.dirname(file));
	// A file that consumers load may have a name like a test's.
	const verdicts = new Map<string, boolean>();
	const isSafe = (glob: string): boolean =>
		remember(verdicts, glob, () => {
			const matches = picomatch([glob, `${glob}/**`], { dot: true });
			return ![...reached.keys()].some((file) => matches(file));
		});
	return [...groups].flatMap(([cause, group]) => {
		const areTests = group.some(({ isTest }) => isTest);
		const globs = unique(group.map(({ file, glob }) => (glob && isSafe(glob) ? glob : file)));
		const advice = manifest.files
			? `Add ${listSome(globs.map((glob) => `"!${glob}"`))} to "files" in package.json.`
			: `List what should ship under "files" in package.json, without ${listSome(globs)}.`;
		// Without `exports`, an app may import any file by its path, such as a helper for its own tests.
		const mayBeImported = !manifest.exports && group.some(({ file }) => !testInfix.test(file));
		const fix = mayBeImported ? `${advice} Keep any file that users import by its path.` : advice;
		const changesFor = (glob: string): ManifestChange[] =>
			areTests && !mayBeImported && manifest.files && isSafe(glob)
				? [{ key: ['files'], append: `!${glob}` }]
				: [];
		return group.map(({ file, glob }): Problem => ({
			fault: areTests ? 'tests-packed' : 'files-unreached',
			cause,
			message: areTests
				? 'This test, story or test helper would be published, where it only adds to every download.'
				: 'This file would be published, but no entry point leads to it, so it was not judged.',
			fix,
			changes: glob || !picomatch.scan(file).isGlob ? changesFor(glob ?? file) : [],
			at: { file }
		}));
	});
}
