import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { defer } from '../core/cleanup.ts';
import { GateError, messageOf } from '../core/errors.ts';
import { firstLine } from '../core/words.ts';

/** A git hook sets these, and they would point every command at the hook's repository. */
const locationVariables = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|\w+_PATHSPECS)$/;

/** A git work tree. Nothing here changes its files, its index or its refs. */
export class Repository {
	readonly root: string;

	constructor(root: string) {
		this.root = root;
	}

	/**
	 * `fine` lists the exit statuses that are answers. simple-git is not used: it waits 50 ms after each
	 * command that prints nothing, as most of ours do, and that was half the time of a cache hit.
	 */
	git(args: string[], fine: number[] = [0], input = ''): Promise<string> {
		const inherited = Object.entries(process.env).filter(([name]) => !locationVariables.test(name));
		const env = {
			...Object.fromEntries(inherited),
			LC_ALL: 'C',
			GIT_TERMINAL_PROMPT: '0',
			GIT_OPTIONAL_LOCKS: '0'
		};
		return new Promise((resolve, reject) => {
			const child = execFile(
				'git',
				args,
				{ cwd: this.root, env, timeout: 120_000, maxBuffer: 2 ** 29 },
				(error, stdout, stderr) => {
					finished();
					if (!error || fine.includes(error.code as number)) return resolve(stdout);
					const why = error.killed ? 'it timed out' : firstLine(stderr || error.message);
					reject(new GateError(`git ${args[0]} failed in ${this.root}: ${why}`, { cause: error }));
				}
			);
			const finished = defer(() => child.kill());
			// If git ends without reading, its exit status says why.
			child.stdin?.on('error', () => child.stdin?.destroy()).end(input);
		});
	}

	/** The fields of a command's `-z` output, the only form in which odd file names survive. */
	async fields(args: string[], fine?: number[], input?: string): Promise<string[]> {
		return (await this.git(args, fine, input)).split('\0').slice(0, -1);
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
		return paths.length ? this.fields(['ls-files', '-z', '--', ...paths.map(literal)]) : [];
	}

	/** A folder's path must end in `/`, or git cannot tell before the folder exists. */
	async ignores(file: string): Promise<boolean> {
		return (await this.ignoredAmong([file], ['--no-index'])).size > 0;
	}

	/** Those of the files that git ignores and does not track, whether or not they exist. */
	async ignoredAmong(files: string[], flags: string[] = []): Promise<Set<string>> {
		// A path in a submodule or behind a link ends in 128. Taking it as not ignored is the safe side.
		const ignored = await this.fields(
			['check-ignore', '-z', '--stdin', ...flags],
			[0, 1, 128],
			files.map((file) => `./${file}\0`).join('')
		);
		return new Set(ignored.map((file) => file.slice('./'.length)));
	}

	/** The ignored files and folders that exist below the given paths. */
	async ignored(paths: string[]): Promise<string[]> {
		if (paths.length === 0) return [];
		const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
		return this.fields([...args, '--', ...paths.map(literal)]);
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
