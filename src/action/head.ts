import { fetchCommit, mergedInto } from '../compare/base.ts';
import { Changes } from '../compare/changes.ts';
import { messageOf } from '../core/errors.ts';
import type { ReportedFinding } from '../findings/finding.ts';
import { Repository } from '../git/repository.ts';
import type { Report } from '../report/report.ts';
import type { ActionStep } from './runner.ts';

/**
 * A pull request is checked as merged with its base, but GitHub draws annotations on its head.
 * This gives the report the head's paths and lines. A line that only the base has becomes the file alone.
 */
export async function onHeadCommit(
	report: Report,
	{ event, selection: { repository }, invocation }: ActionStep
): Promise<Report> {
	const head = event.base?.head;
	if (!head || !(repository instanceof Repository) || report.findings.length === 0) return report;
	try {
		if (!(await mergedInto(repository, head))) return report;
		if (!(await repository.commit(head))) await fetchCommit(repository, head);
		const changes = await Changes.since(repository, head);

		const findings: ReportedFinding[] = [];
		for (const finding of report.findings) {
			const file = changes.formerPath(finding.file);
			const line = finding.line && (await changes.formerLine(finding.file, finding.line));
			findings.push(
				file === undefined ? finding : { ...finding, file, line, column: line && finding.column }
			);
		}
		return { ...report, findings };
	} catch (error) {
		invocation.log.info(
			`Lines are those of the merge commit, since the head could not be had: ${messageOf(error)}`
		);
		return report;
	}
}
