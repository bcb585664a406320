import { spawn, spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { defer } from '../cleanup.ts';
import { codeOf } from '../errors.ts';
import { limits } from '../limits.ts';

/** A program with its arguments, or a line for the shell. */
export type Command = readonly [string, ...string[]] | string;

export interface RunOptions {
	cwd: string;
	env: NodeJS.ProcessEnv;
	seconds: number;
	/** How much of the output to keep, counted from its end. */
	keepChars?: number;
	/** Sent to its standard input once it is ready. The time limit counts from then. */
	input?: Promise<string>;
	/** Ends it early. */
	signal?: AbortSignal;
}

export interface Exit {
	/** The exit status, or the name of the signal that ended the process. */
	status: number | string;
	timedOut: boolean;
	/** Both streams together, without colours. Of a flood, only the end is kept. */
	output: string;
}

const windows = process.platform === 'win32';

/** Runs a command to its end, and leaves nothing that it started running. */
export function run(
	command: Command,
	{ cwd, env, seconds, keepChars = limits.outputChars, input, signal }: RunOptions
): Promise<Exit> {
	const shell = typeof command === 'string';
	const [program, ...args] = shell ? [command] : command;
	const child = spawn(program, args, {
		cwd,
		env,
		shell,
		detached: !windows,
		stdio: 'pipe'
	});
	const stop = defer(() => killTree(child.pid));

	signal?.addEventListener('abort', stop);

	let output = '';
	for (const stream of [child.stdout, child.stderr]) {
		stream.setEncoding('utf8').on('data', (text: string) => {
			output += text;
			if (output.length > 2 * keepChars) output = output.slice(-keepChars);
		});
	}

	let timedOut = false;
	let deadline: NodeJS.Timeout | undefined;
	void (input ?? Promise.resolve('')).then((text) => {
		// If it ends without reading, its exit status says why.
		child.stdin.on('error', () => child.stdin.destroy()).end(text);
		// While it runs, the process itself keeps us alive.
		deadline = setTimeout(() => {
			timedOut = true;
			stop();
		}, seconds * 1000).unref();
	});

	return new Promise<Exit>((resolve, reject) => {
		child.on('error', reject);
		child.on('exit', () => {
			clearTimeout(deadline);
			stop();
			// A daemon that left the process group may hold the pipes open for ever.
			setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), 1000).unref();
		});
		child.on('close', (code, killedBy) => {
			const text = stripVTControlCharacters(output.slice(-keepChars));
			resolve({ status: code ?? killedBy ?? 'unknown', timedOut, output: text });
		});
	}).finally(() => clearTimeout(deadline));
}

/** A process that gets ready ahead of its work. */
export interface Waiting {
	/** Gives it its standard input, once. */
	send: (text: string) => Promise<Exit>;
	stop: () => Promise<unknown>;
}

export function startWaiting(command: Command, options: Omit<RunOptions, 'input' | 'signal'>): Waiting {
	let deliver: (text: string) => void;
	const input = new Promise<string>((resolve) => (deliver = resolve));
	const unwanted = new AbortController();
	const exited = run(command, { ...options, input, signal: unwanted.signal });
	const settled = Promise.allSettled([exited]);
	return {
		send(text) {
			deliver(text);
			return exited;
		},
		stop() {
			unwanted.abort();
			return settled;
		}
	};
}

/** Runs a command while this process does nothing else, and says whether it succeeded. */
export function runBlocking(command: Command, { cwd, env, seconds }: RunOptions): boolean {
	const shell = typeof command === 'string';
	const [program, ...args] = shell ? [command] : command;
	return spawnSync(program, args, { cwd, env, shell, stdio: 'ignore', timeout: seconds * 1000 }).status === 0;
}

/** Ends a process that was started `detached`, with its descendants. */
export function killTree(pid: number | undefined): void {
	if (pid === undefined) return;
	if (windows) {
		spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
		return;
	}
	try {
		process.kill(-pid, 'SIGKILL');
	} catch (error) {
		// The group is gone already; macOS says EPERM when only zombies are left in it.
		if (codeOf(error) !== 'ESRCH' && codeOf(error) !== 'EPERM') throw error;
	}
}

const runnerSecrets =
	/^(INPUT_|ACTIONS_|STATE_|GH_TOKEN$|GITHUB_(TOKEN|ENV|PATH|OUTPUT|STATE|STEP_SUMMARY|EVENT_PATH)$)/i;

/** Our environment less the runner's tokens and command files. Hygiene, not a sandbox. */
export function cleanEnvironment(): NodeJS.ProcessEnv {
	return Object.fromEntries(Object.entries(process.env).filter(([name]) => !runnerSecrets.test(name)));
}

const credentialNames = [
	/secret|passw(or)?d|passphrase|credential|authorization|connection_?string|webhook/i,
	/token(?![a-z])|tokens$|(api|access|private|signing)key/i,
	/(?<![a-z])(o?auth|keys?|pass|creds|pat|otp|jwt|cookie|dsn)(?![a-z])|_pwd$/i
];

const credentialValues = [
	// A URL with a user, or with a secret in its query.
	/:\/\/[^\s/?#]+@|[?&]\w*(token|key|secret|password|sig|signature)=/i,
	/PRIVATE KEY( BLOCK)?-----|\bauthorization:|^bearer \S+$|(^|;)\s*(password|pwd)=/i,
	// The tokens of npm, GitHub and GitLab, under any name.
	/\b((npm|gh[oprsu])_[A-Za-z\d]{30}|github_pat_\w{20}|glpat-[\w-]{20})/
];

/** Git refuses to start if only some of these are set. `KEY` there is the name of a setting. */
const gitSettings = /^GIT_CONFIG_(COUNT|KEY_\d+|VALUE_\d+)$/;

/** The environment for project code that the user's own build would not have run. It is not a sandbox. */
export function withoutCredentials(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
	const holdsCredential = (value = ''): boolean => credentialValues.some((pattern) => pattern.test(value));
	const variables = Object.entries(env);
	const gitHasCredential = variables.some(
		([name, value]) => gitSettings.test(name) && holdsCredential(value)
	);
	return Object.fromEntries(
		variables.filter(([name, value]) =>
			gitSettings.test(name)
				? !gitHasCredential
				: !credentialNames.some((pattern) => pattern.test(name)) && !holdsCredential(value)
		)
	);
}
