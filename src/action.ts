import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as core from '@actions/core';
import { ActionsStore } from './cache/actions-store.ts';
import { findSite } from './check/run.ts';
import type { Request } from './check/run.ts';
import { exitOnSignals } from './core/cleanup.ts';
import { explain } from './core/errors.ts';
import { gate } from './gate.ts';
import { parseGiven } from './options/given.ts';
import { cliOnly, optionSchemas } from './options/schema.ts';
import type { OptionName } from './options/schema.ts';
import { renderCommands } from './report/commands.ts';
import { runnerLog } from './report/logs.ts';
import { byteLimits } from './report/markdown-text.ts';
import { renderMarkdown } from './report/markdown.ts';
import { countOf, exitStatus, failedReport, renderJson } from './report/report.ts';
import type { Report } from './report/report.ts';

const log = runnerLog(process.stdout);

async function check(): Promise<Report> {
	const inputs = (Object.keys(optionSchemas) as OptionName[]).filter((name) => !cliOnly.includes(name));
	const given = parseGiven(
		Object.fromEntries(inputs.map((name) => [name, core.getInput(name)])),
		(name) => `The input "${name}"`
	);
	const request: Request = {
		cwd: process.cwd(),
		host: 'action',
		given,
		log,
		storeFor: () => new ActionsStore()
	};
	return gate(request, await findSite(request));
}

exitOnSignals((signal) => log.info(`Stopped by ${signal}. Nothing was checked to the end.`));
const report = await check().catch((error) => failedReport(explain(error)));
process.stdout.write(renderCommands(report));

const { GITHUB_SERVER_URL, GITHUB_REPOSITORY, GITHUB_SHA, GITHUB_STEP_SUMMARY, RUNNER_TEMP } = process.env;
const blobUrl = GITHUB_SHA && `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}/blob/${GITHUB_SHA}`;
if (GITHUB_STEP_SUMMARY)
	fs.appendFileSync(GITHUB_STEP_SUMMARY, renderMarkdown(report, { bytes: byteLimits.jobSummary, blobUrl }));

const reportFile = path.join(
	fs.mkdtempSync(path.join(RUNNER_TEMP ?? os.tmpdir(), 'svelte-gate-')),
	'report.json'
);
fs.writeFileSync(reportFile, renderJson(report));
core.setOutput('status', report.status);
core.setOutput('errors', countOf(report.findings, 'error'));
core.setOutput('warnings', countOf(report.findings, 'warning'));
core.setOutput(
	'cache-hit',
	report.packages.length > 0 && report.packages.every(({ cache }) => cache === 'hit')
);
core.setOutput('report-file', reportFile);
core.setOutput('packages', JSON.stringify(report.packages.map(({ dir }) => dir)));
process.exitCode = exitStatus[report.status];
