import { plural } from '../../base/words.ts';
import { changedApis } from '../../report/api/section.ts';
import { renderCommands, splitAtCap } from '../../report/commands.ts';
import { byteLimits } from '../../report/markdown-text.ts';
import { renderMarkdown } from '../../report/markdown.ts';
import type { Report } from '../../report/report.ts';
import { createCheckRun, mostAnnotations } from '../github/check-run.ts';
import { keepComment } from '../github/comment.ts';
import { ApiCalls } from './api-calls.ts';
import { onHeadCommit } from './head.ts';
import { identify } from './identity.ts';
import type { ActionStep } from './runner.ts';

/** Annotates every finding once, keeps the comment and suggests the edits. Returns the report as a job summary. */
export async function publish(checked: Report, step: ActionStep, summaryBytes: number): Promise<string> {
	const { event, invocation, selection } = step;
	const report = await onHeadCommit(checked, step);
	// First, so that they stand whatever the API does.
	process.stdout.write(renderCommands(report));

	// On pull_request_target the head is not what was checked out.
	const sha = event.name === 'pull_request_target' ? (process.env.GITHUB_SHA ?? event.sha) : event.sha;
	const blobUrl = `${event.url}/blob/${sha}`;
	const body = renderMarkdown(report, { bytes: byteLimits.body, blobUrl });
	const api = new ApiCalls(invocation.log);
	const { name, key } = identify(step, report);

	const { rest } = splitAtCap(report);
	const findings = rest.slice(0, mostAnnotations);
	if (findings.length > 0) {
		await api.attempt(`annotate ${plural(findings.length, 'more finding')}`, 'checks', async (github) => {
			await createCheckRun(github, { name, sha, report, summary: body, findings });
			const cut =
				rest.length > findings.length
					? ` The last ${rest.length - findings.length} are past the cap of ${mostAnnotations}, and are in this log only.`
					: '';
			invocation.log.info(
				`The check run "${name}" annotates ${plural(findings.length, 'more finding')}.${cut}`
			);
		});
	}

	const { pullRequest } = event;
	if (selection.settings.options.comment && pullRequest) {
		const clean =
			report.status === 'pass' &&
			changedApis(report).length === 0 &&
			!report.findings.some((finding) => finding.new !== false && finding.severity !== 'notice');
		await api.attempt('comment', 'pull-requests', (github) =>
			keepComment(github, { pullRequest, key, body, clean })
		);
	}
	if (selection.settings.options.suggest && pullRequest && checked.findings.some(({ edits }) => edits)) {
		await api.attempt('suggest the edits', 'pull-requests', async (github) => {
			const { suggest } = await import('./suggest.ts');
			invocation.log.info(await suggest(github, { pullRequest, name, findings: checked.findings }, step));
		});
	}
	return renderMarkdown(report, { bytes: summaryBytes, blobUrl });
}
