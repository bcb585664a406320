import fs from 'node:fs';
import { GateError, messageOf } from '../core/errors.ts';
import { callDirectly, callThroughSimpleGit } from './call.ts';

/** The fields of a command's `-z` output, the only form in which odd file names survive. */
const fieldsOf = (output: string): string[] => output.split('\0').slice(0, -1);

/** A git work tree, and the only door to git. Nothing here changes its files, its index or its refs. */
export class Repository {
	readonly root: string;

	constructor(root: string) {
		this.root = root;
	}

	/** `fine` lists the exit statuses that are answers. */
	git(args: string[], fine: number[] = [0], input?: string): Promise<string> {
		return callThroughSimpleGit({ cwd: this.root, args, fine, input });
	}

	/**
	 * For a question that a cache hit asks, and that git mostly answers with silence. simple-git waits
	 * 50 ms after a command that prints nothing, and those waits would be half the time of a hit.
	 */
	gitExpectingSilence(args: string[], fine: number[] = [0], input?: string): Promise<string> {
		return callDirectly({ cwd: this.root, args, fine, input });
	}

	async fields(args: string[]): Promise<string[]> {
		return fieldsOf(await this.git(args));
	}

	/** The commit that `ref` names, if it names one that is here. */
	async commit(ref: string): Promise<string | undefined> {
		const sha = await this.git(
			['rev-parse', '--quiet', '--verify', '--end-of-options', `${ref}^{commit}`],
			[0, 1]
		);
		return sha.trim() || undefined;
	}

	async tracked(paths: string[]): Promise<string[]> {
		if (paths.length === 0) return [];
		return fieldsOf(await this.gitExpectingSilence(['ls-files', '-z', '--', ...paths.map(literal)]));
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
		if (paths.length === 0) return [];
		const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
		return fieldsOf(await this.gitExpectingSilence([...args, '--', ...paths.map(literal)]));
	}
}

export const literal = (file: string): string => `:(literal)${file}`;

/** The repository that holds `dir`, or the reason why there is none to work with. */
export async function openRepository(dir: string): Promise<Repository | string> {
	let top: string;
	try {
		top = await new Repository(dir).git(['rev-parse', '--show-toplevel']);
	} catch (error) {
		if (/ENOENT/.test(messageOf(error))) return 'git is not installed';
		if (/not a git repository/i.test(messageOf(error))) return 'there is no git repository';
		if (!/dubious ownership/.test(messageOf(error))) throw error;
		throw new GateError(
			`${messageOf(error)}. Trust it with \`git config --global --add safe.directory <folder>\`.`,
			{ cause: error }
		);
	}
	return new Repository(fs.realpathSync.native(top.replace(/\r?\n$/, '')));
}
