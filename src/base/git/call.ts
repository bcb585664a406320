// The two ways in which `Repository` starts git. They answer and fail alike.
import { execFile } from 'node:child_process';
import { simpleGit } from 'simple-git';
import { defer } from '../cleanup.ts';
import { GateError, messageOf } from '../errors.ts';
import { ancestors, contains, toPosix } from '../paths.ts';
import { firstLine } from '../words.ts';

export interface GitCall {
	cwd: string;
	args: string[];
	/** The exit statuses that are answers. */
	fine: number[];
	input?: string;
	/** A folder whose repositories are used whoever owns them. */
	trusted?: string;
}

const timeoutMilliseconds = 120_000;

/** A git hook sets these, and they would point every command at the hook's repository. */
const locationVariables = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|\w+_PATHSPECS)$/;

function environment(call: GitCall): NodeJS.ProcessEnv {
	const inherited = Object.entries(process.env).filter(([name]) => !locationVariables.test(name));
	return {
		...Object.fromEntries(inherited),
		...trustVariables(call),
		LC_ALL: 'C',
		GIT_TERMINAL_PROMPT: '0',
		GIT_OPTIONAL_LOCKS: '0'
	};
}

/** `safe.directory` for each folder that may be the repository's root, after the config that the environment has already. */
function trustVariables({ cwd, trusted }: GitCall): NodeJS.ProcessEnv {
	if (!trusted || !contains(trusted, cwd)) return {};
	let count = Number(process.env.GIT_CONFIG_COUNT) || 0;
	const variables: NodeJS.ProcessEnv = {};
	for (const folder of ancestors(cwd, trusted)) {
		variables[`GIT_CONFIG_KEY_${count}`] = 'safe.directory';
		variables[`GIT_CONFIG_VALUE_${count++}`] = toPosix(folder);
	}
	return { ...variables, GIT_CONFIG_COUNT: String(count) };
}

const failure = ({ cwd, args }: GitCall, why: string, cause: unknown): GateError =>
	new GateError(`git ${args[0]} failed in ${cwd}: ${firstLine(why)}`, { cause });

export async function callThroughSimpleGit(call: GitCall): Promise<string> {
	const env = environment(call);
	const stop = new AbortController();
	const finished = defer(() => stop.abort());
	try {
		return await simpleGit({
			baseDir: call.cwd,
			abort: stop.signal,
			timeout: { block: timeoutMilliseconds },
			input: () => call.input,
			// By default it stops reading 50 ms after git's exit, which a busy machine can exceed.
			completion: { onClose: true, onExit: false },
			// The environment is the user's own, and holds the credentials and certificates that a fetch needs.
			allowEnvironment: Object.keys(env),
			allowConfig: ['*'],
			unsafe: { allowUnsafeConfigEnvCount: true },
			// By default a failure that prints nothing counts as a success.
			errors: (error, { exitCode, stdErr }) =>
				call.fine.includes(exitCode)
					? undefined
					: error instanceof Error
						? error
						: new Error(Buffer.concat(stdErr).toString() || `exit status ${exitCode}`)
		})
			.env(env)
			.raw(call.args);
	} catch (error) {
		throw failure(call, messageOf(error), error);
	} finally {
		finished();
	}
}

export function callDirectly(call: GitCall): Promise<string> {
	return new Promise((resolve, reject) => {
		const child = execFile(
			'git',
			call.args,
			{ cwd: call.cwd, env: environment(call), timeout: timeoutMilliseconds, maxBuffer: 2 ** 29 },
			(error, stdout, stderr) => {
				finished();
				if (!error || call.fine.includes(error.code as number)) resolve(stdout);
				else reject(failure(call, error.killed ? 'it timed out' : stderr || error.message, error));
			}
		);
		const finished = defer(() => child.kill());
		// If git ends without reading, its exit status says why.
		child.stdin?.on('error', () => child.stdin?.destroy()).end(call.input);
	});
}
