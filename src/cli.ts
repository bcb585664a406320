#!/usr/bin/env node
import path from 'node:path';
import { LocalStore, defaultCacheFolder } from './cache/local-store.ts';
import { findSite, membersOf } from './check/run.ts';
import type { Request } from './check/run.ts';
import { helpText, parseArguments } from './cli/arguments.ts';
import { bundleIdentity } from './core/bundle.ts';
import { exitOnSignals } from './core/cleanup.ts';
import { codeOf, explain } from './core/errors.ts';
import { relativePath } from './core/paths.ts';
import { gate } from './gate.ts';
import type { Options } from './options/schema.ts';
import { renderCommands } from './report/commands.ts';
import { runnerLog, terminalLog } from './report/logs.ts';
import { byteLimits } from './report/markdown-text.ts';
import { renderMarkdown } from './report/markdown.ts';
import { fenced, paragraph } from './report/plain.ts';
import { exitStatus, failedReport, renderJson } from './report/report.ts';
import type { Report } from './report/report.ts';
import { renderSarif } from './report/sarif.ts';
import { renderText } from './report/text.ts';

const onRunner = process.env.GITHUB_ACTIONS === 'true';
const terminal = terminalLog(process.stderr);
const log = onRunner ? runnerLog(process.stderr) : terminal;
const colour =
	!process.env.NO_COLOR && (process.env.FORCE_COLOR ? process.env.FORCE_COLOR !== '0' : process.stdout.isTTY);

const renderers: Record<Options['format'], (report: Report) => string> = {
	text: (report) => (onRunner ? fenced(renderText(report, colour)) : renderText(report, colour)),
	json: renderJson,
	markdown: (report) => renderMarkdown(report, { bytes: byteLimits.jobSummary }),
	sarif: (report) => renderSarif(report, bundleIdentity().version),
	github: renderCommands
};

function print(text: string): void {
	terminal.clear();
	process.stdout.write(text);
}

async function main(args: string[]): Promise<number> {
	const { command, given } = parseArguments(args);
	if (command === 'help' || command === 'version') {
		print(command === 'help' ? helpText() : `${bundleIdentity().version}\n`);
		return 0;
	}
	const request: Request = {
		cwd: process.cwd(),
		host: 'cli',
		given,
		log,
		storeFor: (options) => new LocalStore(path.resolve(options['cache-dir'] ?? defaultCacheFolder()))
	};
	const site = await findSite(request);
	if (command === 'packages') {
		print(`${JSON.stringify(membersOf(site).map(({ dir }) => relativePath(site.root, dir)))}\n`);
		return 0;
	}
	const report = await gate(request, site);
	print(renderers[site.settings.options.format](report));
	return exitStatus[report.status];
}

exitOnSignals((signal) => log.info(`Stopped by ${signal}. Nothing was checked to the end.`));
process.stdout.on('error', (error) => {
	// `svelte-gate | head` closes the pipe early, which leaves the verdict as it is.
	if (codeOf(error) !== 'EPIPE') throw error;
});

const args = process.argv.slice(2);
process.exitCode = await main(args).catch((error) => {
	terminal.clear();
	process.stderr.write(`${paragraph(`svelte-gate: ${explain(error)}`).join('\n')}\n`);
	// A script that asked for JSON gets it even when the call itself was wrong.
	if (/--format[= ]\s*json\b/i.test(args.join(' '))) print(renderJson(failedReport(explain(error))));
	return exitStatus.error;
});
