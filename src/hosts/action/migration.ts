import { digest } from '../../base/hash.ts';
import { relativePath } from '../../base/paths.ts';
import { listSome } from '../../base/words.ts';
import { parseHistory, printHistory, stateAfter, withPoint } from '../../migration/history.ts';
import type { Point } from '../../migration/history.ts';
import { migrate } from '../../migration/migrate.ts';
import { renderPatch } from '../../migration/patch.ts';
import { renderMigrationHtml } from '../../migration/render/html.ts';
import { renderMigrationMarkdown } from '../../migration/render/markdown.ts';
import { renderMigrationText } from '../../migration/render/text.ts';
import type { MigrationReport } from '../../migration/report.ts';
import { byteLimits } from '../../report/markdown-text.ts';
import { fenced } from '../../report/plain.ts';
import { countOf, renderJson } from '../../report/report.ts';
import type { Status } from '../../report/report.ts';
import { keepTrackingIssue } from '../github/tracking-issue.ts';
import { ApiCalls } from './api-calls.ts';
import { publish } from './publish.ts';
import { addSummary, keepFile, setOutputs } from './runner.ts';
import type { ActionStep } from './runner.ts';

export async function runMigration(step: ActionStep): Promise<Status> {
	const { invocation, selection, event } = step;
	const migration = await migrate(invocation, selection);
	const { report, added } = migration;
	process.stdout.write(fenced(renderMigrationText({ ...report, findings: [] }, false)));

	const blobUrl = `${event.url}/blob/${event.sha}`;
	const addedSummary = added ? `${await publish(added, step, byteLimits.jobSummary / 2)}\n` : '';
	const history =
		event.name === 'schedule' || event.name === 'workflow_dispatch' ? await track(report, step, blobUrl) : [];
	addSummary(
		addedSummary + renderMigrationMarkdown(report, { bytes: byteLimits.jobSummary / 2, blobUrl }, history)
	);

	setOutputs({
		status: report.status,
		errors: countOf(report.findings, 'error'),
		warnings: countOf(report.findings, 'warning'),
		'migration-percent': report.percent,
		'report-file': keepFile('report.json', renderJson(report)),
		'patch-file': keepFile('migration.patch', renderPatch(migration)),
		'html-file': keepFile('migration.html', renderMigrationHtml(migration))
	});
	return report.status;
}

/** Adds this run to the tracking issue, and returns the history with it. */
async function track(
	report: MigrationReport,
	{ event, invocation, selection }: ActionStep,
	blobUrl: string
): Promise<Point[]> {
	// By folders alone, so that renaming the workflow starts no second issue.
	const folders = [...selection.folders, ...selection.files]
		.map((dir) => relativePath(selection.root, dir))
		.sort();
	const title = `Svelte 5 migration${folders.join() === '.' ? '' : `: ${listSome(folders)}`}`.slice(0, 250);
	let points: Point[] = [];

	await new ApiCalls(invocation.log).attempt(
		'keep the tracking issue, so the job summary holds the report',
		'issues',
		async (github) => {
			const number = await keepTrackingIssue(github, {
				key: digest(folders).slice(0, 12),
				title,
				update(stored, bytes) {
					points = withPoint(stored === undefined ? [] : parseHistory(stored), {
						...report.counts,
						date: new Date().toISOString().slice(0, 10)
					});
					const history = printHistory(points);
					return {
						text: renderMigrationMarkdown(report, { bytes: bytes - history.length - 100, blobUrl }, points),
						stored: history,
						state: stateAfter(points)
					};
				}
			});
			invocation.log.info(
				number
					? `The tracking issue is ${event.url}/issues/${number}`
					: 'Nothing is left to migrate, so no issue was opened.'
			);
		}
	);
	return points;
}
