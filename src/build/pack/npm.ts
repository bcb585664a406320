// The listers that are built on npm's walker.
import { once } from 'node:events';
import path from 'node:path';
import packlist from 'npm-packlist';
import type { Rule } from 'npm-packlist';
import { isRecord } from '../../base/json.ts';
import { isFile, isFolder, normalise } from '../../base/paths.ts';
import { readPackage } from '../../project/manifest.ts';
import type { Workspace } from '../../project/monorepo.ts';
import { commandFiles, readFilesPattern, textsAmong } from '../../project/named-files.ts';
import type { Publication } from '../../project/published.ts';

/** A path cannot match unless it contains the rule's longest plain word, which is far quicker to see. */
function withQuickRefusal(rule: Rule): void {
	const words = rule.globParts.map((segments) =>
		segments
			.flatMap((segment) => (/[[(\\]/.test(segment) ? [] : (segment.toLowerCase().match(/[\w-]+/g) ?? [])))
			.reduce((longest, word) => (word.length > longest.length ? word : longest), '')
	);
	const match = rule.match.bind(rule);
	rule.match = (file, partial): boolean =>
		(partial || words.some((word) => file.toLowerCase().includes(word))) && match(file, partial);
}

/** npm's walker, less the tests that cannot change the list: of every file as a folder too, and against every rule in full. */
class QuickWalker extends packlist.Walker {
	/** Rules to take in place of those that the walker makes of `files`. */
	filesRules?: string[];

	protected override injectRules(source: string | symbol, rules: string[], done?: () => void): void {
		super.injectRules(source, source === 'package.json' ? (this.filesRules ?? rules) : rules, done);
	}

	protected override onReadIgnoreFile(source: string | symbol, text: string, done: () => void): void {
		super.onReadIgnoreFile(source, text, () => {
			this.ignoreRules[source]?.forEach(withQuickRefusal);
			done();
		});
	}

	protected override filterEntry(entry: string, asFolder?: boolean, name?: string): boolean {
		if (asFolder && !name && !isFolder(path.join(this.path, entry))) return false;
		return super.filterEntry(entry, asFolder, name);
	}

	protected override walker(entry: string, options: object, done: () => void): void {
		new QuickWalker(this.tree, this.walkerOpt(entry, options)).on('done', done).start();
	}
}

interface Walk {
	files?: string[];
	filesRules?: string[];
	/** Packed whatever `files` says. */
	required: string[];
	/** Where the ignore files of the folders above count, from this one down. */
	root?: string;
}

async function walk(dir: string, { files, filesRules, required, root }: Walk): Promise<string[]> {
	const bin = Object.fromEntries(required.map((file) => [file, file]));
	const walker = new QuickWalker(
		{ path: dir, isProjectRoot: true, package: { files, bin } },
		{ isPackage: true, prefix: root, workspaces: [dir] }
	);
	walker.filesRules = filesRules;
	const [listed] = (await once(walker.start(), 'done')) as [string[]];
	return listed;
}

/** `main` and `browser` are taken as patterns, in which a leading `./` matches nothing. */
const requiredByNpm = ({ manifest }: Publication): string[] => [
	...commandFiles(manifest),
	...textsAmong(manifest.main, manifest.browser)
];

/** The root of the workspace that has the packed folder as a member. */
const rootOf = ({ dir }: Publication, workspace: Workspace | undefined): string | undefined =>
	workspace?.members.some((member) => member.dir === dir) ? workspace.dir : undefined;

/** npm does not read pnpm-workspace.yaml. */
function npmRootOf(publication: Publication, workspace: Workspace | undefined): string | undefined {
	const root = rootOf(publication, workspace);
	return root && isFile(path.join(root, 'package.json')) && readPackage(root).manifest.workspaces
		? root
		: undefined;
}

export function listAsNpm11(publication: Publication, workspace?: Workspace): Promise<string[]> {
	const { dir, manifest } = publication;
	return walk(dir, {
		files: manifest.files,
		required: requiredByNpm(publication),
		root: npmRootOf(publication, workspace)
	});
}

const neverPackedByNpm12 = ['npm-shrinkwrap.json', 'bun.lock', '.npm-extension.mjs', '.npm-extension.cjs'];

/** npm 12 has the same walker, but expands `files` from the package's root first. Its own lister needs Node 22. */
export async function listAsNpm12(publication: Publication, workspace?: Workspace): Promise<string[]> {
	const { dir, manifest } = publication;
	const listed = await walk(dir, {
		files: manifest.files && [],
		filesRules: manifest.files && ['*', ...(await expandFiles(dir, manifest.files))],
		required: requiredByNpm(publication),
		root: npmRootOf(publication, workspace)
	});
	const patches = isRecord(manifest.patchedDependencies) ? Object.values(manifest.patchedDependencies) : [];
	const withheld = [...neverPackedByNpm12, ...textsAmong(...patches).map(normalise)];
	return listed.filter((file) => !withheld.includes(file));
}

/** An ignore rule for each file and folder that a pattern finds. */
async function expandFiles(dir: string, files: string[]): Promise<string[]> {
	const { globSync } = await import('tinyglobby');
	const options = {
		cwd: dir,
		dot: true,
		onlyFiles: false,
		expandDirectories: false,
		followSymbolicLinks: false,
		ignore: ['node_modules/**', '.git/**']
	};
	return files.map(readFilesPattern).flatMap(({ glob, excludes }) => {
		const start = excludes ? '/' : '!/';
		return (glob ? globSync(glob, options) : []).flatMap((found) =>
			found.endsWith('/') ? [start + found.slice(0, -1), `${start}${found}**`] : [start + found]
		);
	});
}

export function listAsPnpm11(publication: Publication, workspace?: Workspace): Promise<string[]> {
	const { dir, manifest } = publication;
	return walk(dir, {
		files: manifest.files,
		required: requiredByNpm(publication).map(normalise),
		root: rootOf(publication, workspace)
	});
}
