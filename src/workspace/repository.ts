import fs from 'node:fs';
import path from 'node:path';
import { simpleGit } from 'simple-git';
import { GateError, messageOf } from '../core/errors.ts';
import { chunks } from '../core/lists.ts';
import { ancestors } from '../core/paths.ts';
import { firstLine } from '../core/words.ts';

/** simple-git drops every GIT_ variable; these decide whether git trusts a folder and can fetch. */
const configVariables =
	/^GIT_(CONFIG_(COUNT|KEY_\d+|VALUE_\d+|GLOBAL|SYSTEM|NOSYSTEM)|SSL_\w+|CEILING_DIRECTORIES)$/;

/** A git work tree. Nothing here changes its files, its index or its refs. */
export class Repository {
	readonly root: string;

	constructor(root: string) {
		this.root = root;
	}

	/** `fine` lists the exit statuses that are answers: simple-git alone would take any silent failure for one. */
	async git(args: string[], fine: number[] = [0]): Promise<string> {
		const client = simpleGit({
			baseDir: this.root,
			allowEnvironment: Object.keys(process.env).filter((name) => configVariables.test(name)),
			unsafe: { allowUnsafeConfigEnvCount: true, allowUnsafeConfigPaths: true },
			completion: { onClose: true, onExit: false },
			timeout: { block: 120_000 },
			errors: (error, { exitCode, stdErr }) => {
				if (fine.includes(exitCode)) return undefined;
				return error ?? Buffer.concat([...stdErr, Buffer.from(`\nexit status ${exitCode}`)]);
			}
		});
		try {
			return await client.raw(['--no-optional-locks', ...args]);
		} catch (error) {
			throw new GateError(`git ${args[0]} failed in ${this.root}: ${firstLine(messageOf(error))}`, {
				cause: error
			});
		}
	}

	/** The fields of a command's `-z` output, the only form in which odd file names survive. */
	async fields(args: string[], fine?: number[]): Promise<string[]> {
		return (await this.git(args, fine)).split('\0').slice(0, -1);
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
		return (await this.git(['check-ignore', '--no-index', '--', `./${file}`], [0, 1])) !== '';
	}

	/** Those of the files that git ignores and does not track, whether or not they exist. */
	async ignoredAmong(files: string[]): Promise<Set<string>> {
		const ignored = new Set<string>();
		// In parts, for the command line's sake. An odd name comes back quoted, and a path in a submodule
		// ends in status 128: both then count as not ignored, which is the safe side.
		for (const part of chunks(files, 100)) {
			const output = await this.git(
				['-c', 'core.quotePath=false', 'check-ignore', '--', ...part.map((file) => `./${file}`)],
				[0, 1, 128]
			);
			for (const line of output.split('\n')) ignored.add(line.slice('./'.length));
		}
		return ignored;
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
	// Asked of the disk first, because git words its refusal in the user's language.
	if (!ancestors(dir).some((folder) => fs.existsSync(path.join(folder, '.git'))))
		return 'there is no git repository';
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
