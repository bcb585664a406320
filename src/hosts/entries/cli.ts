#!/usr/bin/env node
import { exitOnSignals, logCleanupFailuresTo } from '../../base/cleanup.ts';
import { codeOf, explain } from '../../base/errors.ts';
import { relativePath } from '../../base/paths.ts';
import { bundleIdentity } from '../../base/process/bundle.ts';
import { membersOf, select } from '../../options/selection.ts';
import type { Invocation } from '../../options/selection.ts';
import { paragraph } from '../../report/plain.ts';
import { exitStatus, failedReport, renderJson } from '../../report/report.ts';
import type { Status } from '../../report/report.ts';
import { helpText, parseArguments } from '../cli/arguments.ts';
import { runCheck } from '../cli/check.ts';
import { forPeople, log, print } from '../cli/terminal.ts';

async function main(args: string[]): Promise<Status> {
	const { command, given } = parseArguments(args);
	if (command === 'help' || command === 'version') {
		print(command === 'help' ? helpText() : `${bundleIdentity().version}\n`);
		return 'pass';
	}
	if (command === 'explain') {
		print((await import('../cli/explain.ts')).explainRules(given.packages ?? []));
		return 'pass';
	}
	const invocation: Invocation = { cwd: process.cwd(), host: 'cli', given, log };
	const selection = await select(invocation);
	if (command === 'check') return runCheck(invocation, selection);
	if (command === 'init') return (await import('../cli/init.ts')).runInit(invocation, selection);
	if (command === 'migration')
		return (await import('../cli/migration.ts')).runMigration(invocation, selection);
	print(
		`${JSON.stringify((await membersOf(selection)).map(({ dir }) => relativePath(selection.root, dir)))}\n`
	);
	return 'pass';
}

function fail(args: string[], error: unknown): Status {
	print(forPeople(`${paragraph(`svelte-gate: ${explain(error)}`).join('\n')}\n`), process.stderr);
	// A script that asked for JSON gets it even when the call itself was wrong.
	if (/--format[= ]\s*json\b/i.test(args.join(' '))) print(renderJson(failedReport(explain(error))));
	return 'error';
}

logCleanupFailuresTo(log);
exitOnSignals((signal) => log.info(`Stopped by ${signal}. Nothing was checked to the end.`));
process.stdout.on('error', (error) => {
	// `svelte-gate | head` closes the pipe early, which leaves the verdict as it is.
	if (codeOf(error) !== 'EPIPE') throw error;
});

const args = process.argv.slice(2);
process.exitCode = exitStatus[await main(args).catch((error) => fail(args, error))];
