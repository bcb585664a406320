import fs from 'node:fs';
import * as core from '@actions/core';
import { exitOnSignals, logCleanupFailuresTo } from '../../base/cleanup.ts';
import { explain } from '../../base/errors.ts';
import { membersOf, select } from '../../options/selection.ts';
import type { Invocation } from '../../options/selection.ts';
import { renderCommands } from '../../report/commands.ts';
import { runnerLog } from '../../report/logs.ts';
import { byteLimits } from '../../report/markdown-text.ts';
import { renderMarkdown } from '../../report/markdown.ts';
import { exitStatus, failedReport } from '../../report/report.ts';
import type { Status } from '../../report/report.ts';
import { reportOutputs, runCheck, writeSarif } from '../action/check.ts';
import { addSummary, packagesOutput, readInputs, setOutputs } from '../action/runner.ts';
import { readEvent } from '../github/event.ts';

const log = runnerLog(process.stdout);

/** The input, until the settings have been read. An upload step needs the file on status `error` too. */
let sarifFile: string | undefined = core.getInput('sarif-file');

async function main(): Promise<Status> {
	const event = readEvent(process.env);
	const invocation: Invocation = {
		cwd: process.cwd(),
		host: 'action',
		given: readInputs(),
		log,
		trusted: fs.realpathSync.native(process.env.GITHUB_WORKSPACE ?? '.'),
		eventBase: event.base
	};
	const selection = await select(invocation);
	sarifFile = selection.settings.options['sarif-file'];
	if (selection.settings.options.mode === 'check') return runCheck({ invocation, selection, event });

	if (selection.settings.options.mode === 'migration')
		return (await import('../action/migration.ts')).runMigration({ invocation, selection, event });

	const packages = packagesOutput((await membersOf(selection)).map(({ dir }) => dir));
	log.info(`Packages: ${packages}`);
	setOutputs({ status: 'pass', packages });
	return 'pass';
}

function fail(error: unknown): Status {
	const report = failedReport(explain(error));
	process.stdout.write(renderCommands(report));
	// The failure may be a full disk, so each is tried alone, the status first.
	const writes = [
		(): void => setOutputs({ status: report.status, packages: '[]', tarballs: '[]' }),
		(): void => setOutputs(reportOutputs(report)),
		(): void => addSummary(renderMarkdown(report, { bytes: byteLimits.jobSummary })),
		(): void => writeSarif(sarifFile, report)
	];
	for (const write of writes) {
		try {
			write();
		} catch (cause) {
			log.info(explain(cause));
		}
	}
	return report.status;
}

logCleanupFailuresTo(log);
exitOnSignals((signal) => log.info(`Stopped by ${signal}. Nothing was checked to the end.`));
process.exitCode = exitStatus[await main().catch(fail)];
