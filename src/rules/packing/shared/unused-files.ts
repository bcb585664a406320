// Published files that no entry point leads to, and how to leave them out.
import path from 'node:path';
import picomatch from 'picomatch';
import { groupBy, unique } from '../../../base/lists.ts';
import { listSome } from '../../../base/words.ts';
import type { Model } from '../../../collect/files/model.ts';
import { testInfix } from '../../../collect/files/unused-files.ts';
import type { UnusedFile } from '../../../collect/files/unused-files.ts';
import { negationWarning, negationsOf } from './yarn-classic.ts';

/** By glob or else by folder. A group counts as tests if it has one. */
export function unusedGroups(model: Model): { cause: string; files: UnusedFile[]; areTests: boolean }[] {
	// If no entry point is packed, or Yarn 1 packs the whole folder, that is the cause and has its own finding.
	if (model.reached.size === 0 || negationsOf(model).length > 0) return [];
	const groups = groupBy(model.unusedFiles, ({ file, glob }) => glob ?? path.posix.dirname(file));
	return [...groups].map(([cause, files]) => ({
		cause,
		files,
		areTests: files.some(({ isTest }) => isTest)
	}));
}

/** A file that consumers load may have a name like a test's. */
export function matchesOnlyUnused({ reached }: Model, glob: string): boolean {
	const matches = picomatch([glob, `${glob}/**`], { dot: true });
	return ![...reached.keys()].some((file) => matches(file));
}

/** Without `exports`, an app may import any file by its path, such as a helper for its own tests. */
export const mayBeImported = ({ manifest }: Model, files: UnusedFile[]): boolean =>
	!manifest.exports && files.some(({ file }) => !testInfix.test(file));

export function excludeFix(model: Model, files: UnusedFile[]): string {
	const { manifest, isYarnClassic } = model;
	if (isYarnClassic && manifest.files)
		return `Narrow "files" in package.json, or keep these files out of the folders that it lists. ${negationWarning}`;
	const safe = unique(files.map(({ glob }) => glob)).filter((glob) => glob && matchesOnlyUnused(model, glob));
	const globs = unique(files.map(({ file, glob }) => (glob && safe.includes(glob) ? glob : file)));
	const advice = manifest.files
		? `Add ${listSome(globs.map((glob) => `"!${glob}"`))} to "files" in package.json.`
		: `List what should ship under "files" in package.json, without ${listSome(globs)}.`;
	return mayBeImported(model, files) ? `${advice} Keep any file that users import by its path.` : advice;
}
