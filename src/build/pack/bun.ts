// What `bun pm pack` and `bun publish` pack.
import path from 'node:path';
import picomatch from 'picomatch';
import { commandFiles, readFilesPattern } from '../../project/named-files.ts';
import type { Publication } from '../../project/published.ts';
import { entriesIn, ignorePatternsIn } from './walk.ts';
import type { FolderEntry } from './walk.ts';

interface IgnoreRule {
	matches: (entry: FolderEntry) => boolean;
	ignores: boolean;
	/** Whether it may re-include something below a folder. */
	reachesInto?: (folder: string) => boolean;
}

const alwaysPacked = /^(README|LICEN[SC]E)(\.[^/]+)?$/;
const neverIgnored = /^(README|LICEN[SC]E|CHANGELOG)(\.[^/]+)?$/;
const neverPackedAtRoot = /^(node_modules|package-lock\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?)$/;
const neverPackedNames = /^\.(git|hg|npmrc)$/;
const unaskedNames =
	/^(\..*\.swp|\._.*|\.DS_Store|\.gitignore|\.npmignore|\.lock-wscript|\.svn|\.wafpickle-.*|CVS|npm-debug\.log|\.env\.production|bunfig\.toml)$/;

export function listAsBun({ dir, manifest }: Publication): string[] {
	const listed = manifest.files ? listAskedFor(dir, manifest.files) : listFolder(dir, '.', []);
	return ['package.json', ...commandFiles(manifest).filter((file) => !file.startsWith('../')), ...listed];
}

const packableIn = (dir: string, folder: string): FolderEntry[] =>
	entriesIn(dir, folder).filter(
		({ name, file }) => !neverPackedAtRoot.test(file) && !neverPackedNames.test(name)
	);

/** A `!` pattern wins wherever it is listed. Only inside a folder that is packed entirely does it match by name alone. */
function listAskedFor(dir: string, files: string[]): string[] {
	const patterns = files.map((text) => {
		const { glob, excludes } = readFilesPattern(text);
		const forFolders = text.endsWith('/') ? '/' : '';
		return {
			excludes,
			fromRoot: matcherOf(`/${glob}${forFolders}`, '.'),
			matches: matcherOf(text.replace(/^!+/, '').replace(/^\.\//, ''), '.')
		};
	});
	const exclusions = patterns
		.filter(({ excludes }) => excludes)
		.map(({ matches }) => ({ matches, ignores: true }));

	const search = (folder: string): string[] =>
		packableIn(dir, folder).flatMap((entry) => {
			const matching = patterns.filter(({ fromRoot }) => fromRoot(entry));
			const isAskedFor = matching.length > 0 && !matching.some(({ excludes }) => excludes);
			if (!entry.isFolder) return isAskedFor || alwaysPacked.test(entry.file) ? [entry.file] : [];
			if (!isAskedFor) return search(entry.file);
			return listFolder(dir, entry.file, exclusions).filter(
				(file) => !file.startsWith(`${entry.file}/node_modules/`)
			);
		});
	return search('.');
}

/** The last rule that matches decides. */
function listFolder(dir: string, folder: string, above: IgnoreRule[]): string[] {
	const rules = [...above, ...ignorePatternsIn(dir, folder).map((text) => ruleOf(text, folder))];
	return packableIn(dir, folder).flatMap((entry) => {
		const deciding = rules.findLastIndex(({ matches }) => matches(entry));
		const isIgnored = rules[deciding]?.ignores ?? unaskedNames.test(entry.name);
		if (!entry.isFolder) return !isIgnored || neverIgnored.test(entry.file) ? [entry.file] : [];
		if (!isIgnored) return listFolder(dir, entry.file, rules);

		// Unlike git, Bun looks into an ignored folder for what a later rule re-includes.
		const later = rules.slice(deciding + 1);
		if (!later.some(({ reachesInto }) => reachesInto?.(entry.file))) return [];
		const contents: IgnoreRule = {
			matches: ({ file }) => path.posix.dirname(file) === entry.file,
			ignores: true
		};
		return listFolder(dir, entry.file, [...rules.slice(0, deciding + 1), contents, ...later]);
	});
}

function ruleOf(text: string, folder: string): IgnoreRule {
	if (!text.startsWith('!')) return { matches: matcherOf(text, folder), ignores: true };
	const steps = text.slice(1).split('/').filter(Boolean);
	// Each path on the way to what the pattern names.
	const ways = steps
		.slice(1)
		.map((_step, index) => picomatch(steps.slice(0, index + 1).join('/'), { dot: true }));
	if (steps.at(-1) === '**') ways.push(picomatch(steps.join('/'), { dot: true }));
	return {
		matches: matcherOf(text.slice(1), folder),
		ignores: false,
		reachesInto: (inner) => ways.some((leadsTo) => leadsTo(path.posix.relative(folder, inner)))
	};
}

/** Reads a pattern as git does in the ignore file of `folder`. */
function matcherOf(pattern: string, folder: string): IgnoreRule['matches'] {
	const bare = pattern.replace(/\/+$/, '');
	const glob = bare.replace(/^\//, '');
	if (glob === '' || glob.startsWith('./')) return () => false;
	// `lib/**` is all that is in the folder, and not the folder.
	const matches = picomatch(glob.replace(/\/\*\*$/, '/**/*'), { dot: true, noextglob: true, nonegate: true });
	return ({ name, file, isFolder }) =>
		(isFolder || bare === pattern) && matches(bare.includes('/') ? path.posix.relative(folder, file) : name);
}
