// What Yarn 1 packs.
import path from 'node:path';
import picomatch from 'picomatch';
import { readText } from '../../base/text.ts';
import { textsAmong } from '../../project/named-files.ts';
import type { Publication } from '../../project/published.ts';
import { entriesIn } from './walk.ts';
import type { FolderEntry } from './walk.ts';

type Matcher = (entry: FolderEntry) => boolean;

/** Order plays no part: a path that any pattern keeps is packed, even from an ignored folder. */
interface Patterns {
	keep: Matcher[];
	ignore: Matcher[];
}

const neverPackedNames = /^(\.git|\.svn|\.hg|CVS|node_modules)$/;
const alwaysPacked = /^(package\.json|(readme|licen[sc]e|changes|changelog|history)[^/]*)$/i;
const ignoredWithoutFiles =
	/^(yarn\.lock|(npm-debug|yarn-error)\.log|\.(npmrc|yarnrc(\.yml)?|(npm|git)ignore|DS_Store|lock-wscript|wafpickle-\d|_.*)|.*\.swp)$/i;

export function listAsYarnClassic({ dir, manifest: { files, main } }: Publication): string[] {
	const list = (folder: string, above: Patterns, isFolderIgnored: boolean): string[] => {
		const entries = entriesIn(dir, folder).filter(({ name }) => !neverPackedNames.test(name));
		const own = ignoreFilePatterns(dir, folder, entries);
		const patterns = { keep: [...above.keep, ...own.keep], ignore: [...above.ignore, ...own.ignore] };
		return entries.flatMap((entry) => {
			const isKept = patterns.keep.some((matches) => matches(entry));
			const isIgnored = isFolderIgnored || (!isKept && patterns.ignore.some((matches) => matches(entry)));
			if (entry.isFolder) return list(entry.file, patterns, isIgnored);
			return isKept || !isIgnored ? [entry.file] : [];
		});
	};
	const keep: Matcher[] = [
		({ file }): boolean => alwaysPacked.test(file),
		...textsAmong(main).map((file) => matcherOf(`/${file}`, '.')),
		...(files ?? []).flatMap(keptBy)
	];
	const ignore: Matcher = ({ name, file }) => (files ? name === file : ignoredWithoutFiles.test(name));
	return list('.', { keep, ignore: [ignore] }, false);
}

/** An entry of `files` keeps what it matches and what is below that. Only the second reading drops a leading `./`. */
function keptBy(pattern: string): Matcher[] {
	// It is read as "keep whatever does not match", which in effect is every file.
	if (pattern.startsWith('!')) return [(): boolean => true];
	return [pattern, path.posix.join(pattern, '**')].map((each) => matcherOf(each, '.'));
}

/** `.yarnignore` and `.npmignore` both count, and `.gitignore` only where neither is there. */
function ignoreFilePatterns(dir: string, folder: string, entries: FolderEntry[]): Patterns {
	const named = (...names: string[]): FolderEntry[] =>
		entries.filter(({ name, isFolder }) => !isFolder && names.includes(name));
	const preferred = named('.yarnignore', '.npmignore');
	const lines = (preferred.length > 0 ? preferred : named('.gitignore'))
		.flatMap(({ file }) => readText(path.join(dir, file)).split(/\r?\n/))
		.filter((line) => !line.startsWith('#'));
	// Only the package's own ignore files match a bare name at any depth.
	const read = (pattern: string): Matcher => matcherOf(pattern, folder, folder === '.');
	return {
		keep: lines.filter((line) => line.startsWith('!')).map((line) => read(line.slice(1))),
		ignore: lines.filter((line) => !line.startsWith('!')).map(read)
	};
}

function matcherOf(pattern: string, folder: string, matchesNames = false): Matcher {
	const bare = pattern.replace(/\/$/, '').trim();
	const glob = bare.replace(/^\//, '');
	if (glob === '' || glob.startsWith('./')) return () => false;
	// `lib/**` is all that is in the folder, and not the folder. A leading `*/` may stand for no folder.
	const inside = glob.replace(/\/\*\*$/, '/**/*');
	const globs = bare.startsWith('*/') && inside.length > 2 ? [inside, inside.slice(2)] : inside;
	const matches = picomatch(globs, { dot: true, nocase: true, nonegate: true });
	const start = folder === '.' ? 0 : folder.length + 1;
	const byName = matchesNames && !bare.includes('/');
	return ({ name, file }) => matches(byName ? name : file.slice(start));
}
