// Runs the committed bundle as a child process.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { scratch } from './library.ts';

export const checkout = path.resolve(import.meta.dirname, '../..');

/** Without what a real runner or npm has set, so that the tests behave alike everywhere and can reach no real service. */
export const baseEnvironment = () =>
	Object.fromEntries(
		Object.entries(process.env).filter(
			([name]) =>
				!/^(GITHUB_|ACTIONS_|RUNNER_|INPUT_|npm_(?!config_registry)|NO_COLOR$|FORCE_COLOR$|NODE_ENV$|VITEST)/i.test(
					name
				)
		)
	);

export function start(command, args, { cwd, env = {} }) {
	const child = spawn(command, args, { cwd, env: { ...baseEnvironment(), ...env } });
	const result = { stdout: '', stderr: '', both: '' };
	for (const stream of ['stdout', 'stderr']) {
		child[stream].setEncoding('utf8').on('data', (text) => {
			result[stream] += text;
			result.both += text;
		});
	}
	const finished = new Promise((resolve, reject) =>
		child.on('error', reject).on('close', (status) => resolve({ ...result, status }))
	);
	return { child, result, finished };
}

const namesApp = (args) => args.some((arg) => /^--app(=|$)/.test(arg));

/** The real app costs seconds a run, so a check goes without it unless the test gives `--app`. */
const withoutApp = (args) =>
	namesApp(args) || ['migration', 'packages', 'init', 'explain'].includes(args[0])
		? args
		: ['--app', 'off', ...args];

/** The report without the skip that comes only from the tests' own `app: off`. */
export const withoutAppSkip = (report) => ({
	...report,
	...(report.skipped && {
		skipped: report.skipped.filter(({ check }) => check !== 'the real app and the examples')
	})
});

const caches = new Map();

/** Each folder gets a cache of its own, unless a test names one. */
export function startCli(cwd, args = [], env = {}) {
	if (process.env.TEST_TIER === 'quick')
		throw new Error("This test starts the bundle. Use `gateInProcess`, or give it `{ tags: ['bundle'] }`.");
	if (!caches.has(cwd)) caches.set(cwd, scratch());
	return start(process.execPath, [path.join(checkout, 'dist/cli.js'), ...withoutApp(args)], {
		cwd,
		env: { XDG_CACHE_HOME: caches.get(cwd), ...env }
	});
}

export const cli = (cwd, args = [], env = {}) => startCli(cwd, args, env).finished;

export async function gate(cwd, args = [], env = {}) {
	const { stdout, stderr, status } = await cli(cwd, [...args, '--format', 'json'], env);
	const report = JSON.parse(stdout);
	return {
		...(namesApp(args) ? report : withoutAppSkip(report)),
		exit: status,
		log: stderr,
		cache: report.packages?.[0]?.cache,
		brief: report.findings?.map(brief)
	};
}

export const brief = ({ severity, rule, file, line, column }) =>
	`${severity} ${rule} ${[file, line, column].filter(Boolean).join(':')}`;
