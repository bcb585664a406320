// A stand-in for GitHub's runner: it starts the action as action.yml says, and reads its output as the runner does.
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { checkout, start, withoutAppSkip } from './cli.ts';
import { git, json, read, scratch, write } from './library.ts';

const manifest = parse(read(checkout, 'action.yml'));

export async function runAction(
	workspace,
	{ github, inputs = {}, event = 'push', payload = {}, env = {}, matrix = null, actionFolder = checkout }
) {
	for (const name of Object.keys(inputs))
		if (!(name in manifest.inputs)) throw new Error(`action.yml has no input ${name}`);
	const temp = scratch();
	write(temp, { output: '', summary: '', env: '', 'event.json': json(payload) });
	const expressions = {
		'${{ github.token }}': 'test-token',
		'${{ toJSON(matrix) }}': JSON.stringify(matrix, null, 2)
	};
	// The real app costs seconds a run, so the action goes without it unless the test gives `app`.
	const given = { app: 'off', ...inputs };
	const values = Object.entries(manifest.inputs).map(([name, input]) => [
		`INPUT_${name.toUpperCase()}`,
		String(given[name] ?? expressions[input.default] ?? '')
	]);

	const { both, status } = await start(process.execPath, [path.join(actionFolder, manifest.runs.main)], {
		cwd: workspace,
		env: {
			CI: 'true',
			GITHUB_ACTIONS: 'true',
			GITHUB_WORKSPACE: workspace,
			GITHUB_REPOSITORY: 'acme/kiln',
			GITHUB_SHA: fs.existsSync(path.join(workspace, '.git'))
				? git(workspace, 'rev-parse', 'HEAD')
				: '0'.repeat(40),
			GITHUB_WORKFLOW: 'CI',
			GITHUB_JOB: 'gate',
			GITHUB_RUN_ID: '1',
			GITHUB_EVENT_NAME: event,
			GITHUB_EVENT_PATH: path.join(temp, 'event.json'),
			GITHUB_OUTPUT: path.join(temp, 'output'),
			GITHUB_ENV: path.join(temp, 'env'),
			GITHUB_STEP_SUMMARY: path.join(temp, 'summary'),
			RUNNER_TEMP: temp,
			...github.env,
			...Object.fromEntries(values),
			...env
		}
	}).finished;

	const outputs = Object.fromEntries(
		[...read(temp, 'output').matchAll(/^(.+)<<(.+)\r?\n([^]*?)\r?\n\2\r?$/gm)].map(([, name, , value]) => [
			name,
			value
		])
	);
	for (const name of Object.keys(outputs))
		if (!(name in manifest.outputs)) throw new Error(`action.yml has no output ${name}`);
	const written = outputs['report-file'] && JSON.parse(fs.readFileSync(outputs['report-file'], 'utf8'));
	const report = written && !('app' in inputs) ? withoutAppSkip(written) : written;
	return { status, log: both, outputs, report, summary: read(temp, 'summary'), ...readCommands(both) };
}

const unescape = (text) => text.replace(/%(0D|0A|3A|2C|25)/g, (code) => decodeURIComponent(code));

/** Every command that the runner would obey, in either syntax, and the annotations that it would keep. */
export function readCommands(log) {
	const commands = [];
	let resume;
	for (const line of log.split(/\r\n?|\n/)) {
		const match =
			/^\s*::([\w-]+)(?: (.*?))?::(.*)$/.exec(line) ?? /##\[([\w-]+)(?: (.*?))?\](.*)$/.exec(line);
		if (!match) continue;
		const [, name, properties = '', message] = match;
		if (resume) resume = name === resume ? undefined : resume;
		else if (name === 'stop-commands') resume = message;
		else {
			const pairs = properties
				.split(',')
				.filter(Boolean)
				.map((pair) => pair.split(/=(.*)/, 2).map(unescape));
			commands.push({ level: name, ...Object.fromEntries(pairs), message: unescape(message) });
		}
	}
	const room = { error: 10, warning: 10, notice: 10 };
	return { commands, annotations: commands.filter(({ level }) => room[level]-- > 0) };
}
