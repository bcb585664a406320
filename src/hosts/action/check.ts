import path from 'node:path';
import { writeFile } from '../../base/paths.ts';
import { bundleIdentity } from '../../base/process/bundle.ts';
import { renderNotes } from '../../report/api/notes.ts';
import { neededBump } from '../../report/api/section.ts';
import { byteLimits } from '../../report/markdown-text.ts';
import { countOf, renderJson } from '../../report/report.ts';
import type { Report, Status } from '../../report/report.ts';
import { renderSarif } from '../../report/sarif.ts';
import { run } from '../../run.ts';
import { publish } from './publish.ts';
import { addSummary, keepFile, packagesOutput, setOutputs } from './runner.ts';
import type { ActionStep } from './runner.ts';

const targetCaution =
	"This runs on pull_request_target, which either checks the base instead of the pull request, or runs a fork's build with your secrets. Use pull_request.";

export async function runCheck(step: ActionStep): Promise<Status> {
	const { invocation, selection, event } = step;
	const report: Report = {
		...(await run(invocation, selection)),
		cautions: event.name === 'pull_request_target' ? [targetCaution] : []
	};
	addSummary(await publish(report, step, byteLimits.jobSummary));

	writeSarif(selection.settings.options['sarif-file'], report);
	const tarballs = report.status === 'pass' ? report.packages.flatMap(({ tarball }) => tarball ?? []) : [];
	setOutputs({
		...reportOutputs(report),
		'patch-file': await keepPatch(report, step),
		tarballs: JSON.stringify(tarballs.map((file) => path.resolve(selection.root, file))),
		packages: packagesOutput(report.packages.map(({ dir }) => path.join(selection.root, dir)))
	});
	return report.status;
}

/** The path of a patch with the findings' edits, or nothing if there are none. */
async function keepPatch({ findings }: Report, { invocation, selection }: ActionStep): Promise<string> {
	if (!findings.some(({ edits }) => edits)) return '';
	const { patchFor, planRewrites } = await import('../../findings/fix/rewrites.ts');
	const { rewrites, skipped } = planRewrites(findings, selection.root);
	for (const { check, reason } of skipped) invocation.log.info(`The patch lacks ${check}: ${reason}.`);
	return rewrites.length > 0 ? keepFile('fixes.patch', patchFor(rewrites)) : '';
}

export function writeSarif(file: string | undefined, report: Report): void {
	if (file) writeFile(file, renderSarif(report, bundleIdentity().version, { lineHashes: false }));
}

export function reportOutputs(report: Report): Record<string, string | number | boolean> {
	return {
		status: report.status,
		errors: countOf(report.findings, 'error'),
		warnings: countOf(report.findings, 'warning'),
		'cache-hit': report.packages.length > 0 && report.packages.every(({ cache }) => cache === 'hit'),
		'api-needs': neededBump(report) ?? '',
		'notes-file': neededBump(report) ? keepFile('notes.md', renderNotes(report)) : '',
		'report-file': keepFile('report.json', renderJson(report))
	};
}
