import path from 'node:path';
import { modes } from '../base/git/repository.ts';
import type { Repository, TreeEntry } from '../base/git/repository.ts';
import { digest } from '../base/hash.ts';
import { unique } from '../base/lists.ts';
import { ancestors, isUnder } from '../base/paths.ts';

/** What a build of known steps can read. Paths are from the git root. */
export interface InputScope {
	/** The folders of the package and of the workspace packages that it depends on. */
	used: string[];
	/** The other workspace packages. */
	others: { folder: string; name?: string }[];
	/** The folders whose every file may be packaged, Markdown too. */
	sources: string[];
	/** A name and a hash for the examples of each README. */
	readmes?: [string, string][];
}

/** No build reads what these files say. That they exist can matter: a licence or a README is packed. */
export function isUnread(file: string, { sources }: Pick<InputScope, 'sources'>): boolean {
	return /\.md$|^\.github\/|^\.changeset\//i.test(file) && !sources.some((folder) => isUnder(file, folder));
}

/** The other package that a file belongs to, if it belongs to one. The deepest folder decides. */
export function ownerOf({ used, others, sources }: InputScope): (file: string) => string | undefined {
	const kept = new Set([...used, ...sources]);
	const left = new Set(
		others.map(({ folder }) => folder).filter((folder) => !sources.some((source) => isUnder(folder, source)))
	);
	return (file) => {
		const folder = ancestors(path.posix.dirname(file)).find((each) => kept.has(each) || left.has(each));
		// What lies above a used package may be its tsconfig or the like.
		return folder && left.has(folder) && !used.some((each) => isUnder(each, folder)) ? folder : undefined;
	};
}

/**
 * A hash of all in a commit that the package's result can depend on. Undefined unless that is certain:
 * a wrong hit is worse than a slow run.
 */
export async function hashInputs(
	repository: Repository,
	commit: string,
	scope: InputScope
): Promise<string | undefined> {
	const [tree, mentioned] = await Promise.all([
		repository.treeOf(commit),
		mentionsOthers(repository, commit, scope)
	]);
	if (mentioned) return undefined;
	const owner = ownerOf(scope);
	// A link can lead to anything that was left out.
	const isInputLink = ({ mode, file }: TreeEntry): boolean =>
		mode === modes.link &&
		!owner(file) &&
		!isUnread(file, scope) &&
		!/(^|\/)(\.|licen[sc]e)[^/]*(\/|$)/i.test(file);
	return tree.some(isInputLink) ? undefined : digest([...inputsIn(tree, scope)]);
}

/** Each file that counts, with what stands for its state. Without a scope, all count. */
export function inputsIn(tree: TreeEntry[], scope: InputScope | undefined): Map<string, string> {
	const owner = scope && ownerOf(scope);
	const files = tree
		.filter(({ file }) => !owner?.(file))
		.map(({ file, mode, hash }) => [file, scope && isUnread(file, scope) ? '' : `${mode} ${hash}`] as const);
	return new Map([...files, ...(scope?.readmes ?? [])]);
}

/** These name other packages, in a list of dependencies or of folders to skip, and no build follows them there. */
const notReaching = [
	'*.md',
	'package.json',
	'package-lock.json',
	'npm-shrinkwrap.json',
	'pnpm-*.yaml',
	'*.lock',
	'.github/**',
	'.changeset/**',
	'.*ignore',
	...[
		'eslint',
		'oxlint',
		'oxfmt',
		'stylelint',
		'prettier',
		'biome',
		'knip',
		'cspell',
		'vitest',
		'playwright'
	].flatMap((tool) => [`${tool}.config.*`, `${tool}.json*`, `.${tool}rc*`])
];

/** Whether the package reaches into another without depending on it, as `"extends": "../config/tsconfig.json"` does. */
async function mentionsOthers(
	repository: Repository,
	commit: string,
	{ used, others }: InputScope
): Promise<boolean> {
	if (others.length === 0) return false;
	const needles = others.flatMap(({ folder, name }) => {
		const near = `./${path.posix.basename(folder)}`;
		const byPath = [`${near}/`, `${near}"`, `${near}'`, folder.includes('/') ? folder : `"${folder}/`];
		const byName = ['"', "'"].flatMap((quote) => [
			`${quote}${name}/`,
			...['from ', 'import ', '(', ': '].map((lead) => lead + quote + name + quote)
		]);
		return name ? [...byPath, ...byName] : byPath;
	});
	const above = used
		.flatMap((folder) => ancestors(folder).slice(1))
		.flatMap((folder) => ['*config*', '.*rc*'].map((glob) => `:(glob)${path.posix.join(folder, glob)}`));
	const places = [
		...used.map((folder) => `:(literal)${folder}`),
		...unique(above),
		...notReaching.map((name) => `:(exclude,glob)**/${name}`)
	];
	const found = await repository.filesContaining(needles, commit, places);
	const nested = others
		.map(({ folder }) => folder)
		.filter((folder) => !used.some((each) => isUnder(each, folder)));
	return found.some((file) => !nested.some((folder) => isUnder(file, folder)));
}
