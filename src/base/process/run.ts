import { spawn, spawnSync } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { defer, logCleanupFailure } from '../cleanup.ts';
import { codeOf } from '../errors.ts';
import { limits } from '../limits.ts';
import { firstLine } from '../words.ts';

/** A program with its arguments, or a line for the shell. */
export type Command = readonly [string, ...string[]] | string;

export interface ProcessOptions {
	cwd: string;
	env: NodeJS.ProcessEnv;
	/** How much of the output to keep, counted from its end. */
	keepChars?: number;
	/** Its standard input. */
	input?: string;
}

export interface RunOptions extends ProcessOptions {
	seconds: number;
}

export interface Exit {
	/** The exit status, or the name of the signal that ended the process. */
	status: number | string;
	timedOut: boolean;
	/** Both streams together, without colours. Of a flood, only the end is kept. */
	output: string;
}

export interface Running {
	pipes: ChildProcess['stdio'];
	exited: Promise<Exit>;
	/** Sets the time limit, counted from now, or removes it. */
	stopAfter: (seconds: number | undefined) => void;
	stop: () => Promise<unknown>;
}

const windows = process.platform === 'win32';

/** Starts a command and captures its output. However it ends, nothing that it started is left running. */
export function startProcess(
	command: Command,
	{ cwd, env, keepChars = limits.outputChars, input }: ProcessOptions,
	pipeCount = 3
): Running {
	const shell = typeof command === 'string';
	const [program, ...args] = shell ? [command] : command;
	const stdio = Array<'pipe'>(pipeCount).fill('pipe');
	const child = spawn(program, args, { cwd, env, shell, detached: !windows, stdio });
	const kill = defer(() => (windows ? killWithTaskkill(child) : killGroup(child)));
	// If it ends without reading, its exit status says why.
	for (const pipe of child.stdio) pipe?.on('error', () => pipe.destroy());
	child.stdin.end(input);

	let output = '';
	for (const stream of [child.stdout, child.stderr]) {
		stream.setEncoding('utf8').on('data', (text: string) => {
			output += text;
			if (output.length > 2 * keepChars) output = output.slice(-keepChars);
		});
	}

	let timedOut = false;
	let deadline: NodeJS.Timeout | undefined;
	function stopAfter(seconds: number | undefined): void {
		clearTimeout(deadline);
		if (seconds === undefined) return;
		// While it runs, the process itself keeps us alive.
		deadline = setTimeout(() => {
			timedOut = true;
			kill();
		}, seconds * 1000).unref();
	}

	const exited = new Promise<Exit>((resolve, reject) => {
		child.on('error', reject);
		child.on('exit', () => {
			clearTimeout(deadline);
			kill();
			// A daemon that left the process group may hold the pipes open for ever.
			setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), 1000).unref();
		});
		child.on('close', (code, killedBy) => {
			const text = stripVTControlCharacters(output.slice(-keepChars));
			resolve({ status: code ?? killedBy ?? 'unknown', timedOut, output: text });
		});
	});
	const settled = Promise.allSettled([exited]);
	function stop(): Promise<unknown> {
		kill();
		return settled;
	}
	return { pipes: child.stdio, exited, stopAfter, stop };
}

/** Runs a command to its end. */
export function run(command: Command, options: RunOptions): Promise<Exit> {
	const { exited, stopAfter } = startProcess(command, options);
	stopAfter(options.seconds);
	return exited;
}

/** Runs a command while this process does nothing else, and says whether it succeeded. */
export function runBlocking(command: Command, { cwd, env, seconds }: RunOptions): boolean {
	const shell = typeof command === 'string';
	const [program, ...args] = shell ? [command] : command;
	return spawnSync(program, args, { cwd, env, shell, stdio: 'ignore', timeout: seconds * 1000 }).status === 0;
}

const taskkillSeconds = 10;

/** Ends a process with its descendants on Windows. If `taskkill` fails, the process itself is ended all the same. */
export function killWithTaskkill(child: ChildProcess, seconds = taskkillSeconds): void {
	// `taskkill` finds no descendants of a process that has ended, and its id may be another's by now.
	if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
	const { status, error, stderr } = spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f'], {
		encoding: 'utf8',
		timeout: seconds * 1000,
		killSignal: 'SIGKILL'
	});
	// `kill` is false for a process that has just ended by itself, which `taskkill` calls a failure.
	if (status === 0 || !child.kill('SIGKILL')) return;
	const why = error?.message ?? (firstLine(stderr) || `exit status ${status}`);
	logCleanupFailure(
		`taskkill failed (${why}). Process ${child.pid} was stopped, but what it started may still be running.`
	);
}

/** Ends a process that was started `detached`, with its descendants. */
function killGroup({ pid }: ChildProcess): void {
	if (pid === undefined) return;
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
	const isCredential = (value = ''): boolean => credentialValues.some((pattern) => pattern.test(value));
	const variables = Object.entries(env);
	const gitHasCredential = variables.some(([name, value]) => gitSettings.test(name) && isCredential(value));
	return Object.fromEntries(
		variables.filter(([name, value]) =>
			gitSettings.test(name)
				? !gitHasCredential
				: !credentialNames.some((pattern) => pattern.test(name)) && !isCredential(value)
		)
	);
}
