import fs from 'node:fs';
import path from 'node:path';
import { GateError, messageOf } from '../errors.ts';
import { remember, chunks } from '../lists.ts';
import { available, unavailable } from '../result.ts';
import type { Result } from '../result.ts';
import { callDirectly, callThroughSimpleGit } from './call.ts';

/** The fields of a command's `-z` output, the only form in which odd file names survive. */
const fieldsOf = (output: string): string[] => output.split('\0').slice(0, -1);

export interface TreeEntry {
	mode: string;
	hash: string;
	file: string;
}

export const modes = { link: '120000', submodule: '160000' };

/** Windows allows a command line of 32,767 characters. */
const pathsPerCall = 100;

/** A git work tree, through which every call of git goes. Nothing here changes its files, its index or its refs. */
export class Repository {
	readonly root: string;
	private readonly trusted: string | undefined;
	private readonly trees = new Map<string, Promise<TreeEntry[]>>();
	private readonly searches = new Map<string, Promise<string>>();

	/** In a container job, the workspace belongs to another user than the one who runs us. */
	constructor(root: string, trusted?: string) {
		this.root = root;
		this.trusted = trusted;
	}

	submodule(folder: string): Repository {
		return new Repository(path.join(this.root, folder), this.trusted);
	}

	/** Every file, link and submodule of a commit. */
	treeOf(commit: string): Promise<TreeEntry[]> {
		const list = async (): Promise<TreeEntry[]> =>
			(await this.fields(['ls-tree', '-r', '-z', '--full-tree', commit])).map((entry) => {
				const tab = entry.indexOf('\t');
				return {
					mode: entry.slice(0, 6),
					hash: entry.slice(entry.lastIndexOf(' ', tab) + 1, tab),
					file: entry.slice(tab + 1)
				};
			});
		if (!this.trees.has(commit)) this.trees.set(commit, list());
		return this.trees.get(commit)!;
	}

	/** `fine` lists the exit statuses that are answers. */
	git(args: string[], fine: number[] = [0], input?: string): Promise<string> {
		return callThroughSimpleGit({ cwd: this.root, args, fine, input, trusted: this.trusted });
	}

	/**
	 * For a question that a cache hit asks, and that git mostly answers with silence. simple-git waits
	 * 50 ms after a command that prints nothing, and those waits would be half the time of a hit.
	 */
	gitExpectingSilence(args: string[], fine: number[] = [0], input?: string): Promise<string> {
		return callDirectly({ cwd: this.root, args, fine, input, trusted: this.trusted });
	}

	async fields(args: string[]): Promise<string[]> {
		return fieldsOf(await this.git(args));
	}

	/** The files that match a pathspec and are tracked, or untracked and not ignored. */
	filesNotIgnored(pathspec: string): Promise<string[]> {
		return this.fields(['ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', pathspec]);
	}

	/** The text files of a commit that match the pathspecs and hold any of the texts. */
	async filesContaining(texts: string[], commit: string, pathspecs: string[]): Promise<string[]> {
		// The texts may be many, and the command line is short on Windows.
		const found = await remember(this.searches, JSON.stringify([texts, commit, pathspecs]), () =>
			this.gitExpectingSilence(
				['grep', '-l', '-z', '-I', '-F', '-f', '-', commit, '--', ...pathspecs],
				[0, 1],
				texts.map((text) => `${text}\n`).join('')
			)
		);
		return fieldsOf(found).map((match) => match.slice(`${commit}:`.length));
	}

	/** The commit that `ref` names, if it names one that is here. */
	async commit(ref: string): Promise<string | undefined> {
		const sha = await this.git(
			['rev-parse', '--quiet', '--verify', '--end-of-options', `${ref}^{commit}`],
			[0, 1]
		);
		return sha.trim() || undefined;
	}

	/** A folder's path must end in `/`, or git cannot tell before the folder exists. */
	async ignores(file: string): Promise<boolean> {
		return (await this.ignoredAmong([file], ['--no-index'])).size > 0;
	}

	/** Those of the files that git ignores and does not track, whether or not they exist. */
	async ignoredAmong(files: string[], flags: string[] = []): Promise<Set<string>> {
		// A path in a submodule or behind a link ends in 128. Taking it as not ignored is the safe side.
		const ignored = await this.gitExpectingSilence(
			['check-ignore', '-z', '--stdin', ...flags],
			[0, 1, 128],
			files.map((file) => `./${file}\0`).join('')
		);
		return new Set(fieldsOf(ignored).map((file) => file.slice('./'.length)));
	}

	/** The ignored files and folders that exist below the given paths. */
	async ignored(paths: string[]): Promise<string[]> {
		const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory', '--'];
		const outputs = await Promise.all(
			chunks(paths, pathsPerCall).map((some) => this.gitExpectingSilence([...args, ...some.map(literal)]))
		);
		return outputs.flatMap(fieldsOf);
	}
}

export const literal = (file: string): string => `:(literal)${file}`;

/** The repository that holds `dir`, or the reason why there is none to work with. */
export async function openRepository(dir: string, trusted?: string): Promise<Result<Repository>> {
	let top: string;
	try {
		top = await new Repository(dir, trusted).git(['rev-parse', '--show-toplevel']);
	} catch (error) {
		if (/ENOENT/.test(messageOf(error))) return unavailable('git is not installed');
		if (/not a git repository/i.test(messageOf(error))) return unavailable('there is no git repository');
		if (!/dubious ownership/.test(messageOf(error))) throw error;
		throw new GateError(
			`${messageOf(error)}. Trust it with \`git config --global --add safe.directory <folder>\`.`,
			{ cause: error }
		);
	}
	return available(new Repository(fs.realpathSync.native(top.replace(/\r?\n$/, '')), trusted));
}
