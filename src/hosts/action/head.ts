import { messageOf } from '../../base/errors.ts';
import { fetchCommit, mergedInto } from '../../base/git/base-commit.ts';
import { Changes } from '../../base/git/changes.ts';
import { changedApis } from '../../report/api/section.ts';
import type { PackageSummary, Report } from '../../report/report.ts';
import type { ActionStep } from './runner.ts';

/**
 * A pull request is checked as merged with its base, but GitHub draws annotations on its head.
 * This gives the report the head's paths and lines. A line that only the base has becomes the file alone.
 */
export async function onHeadCommit(
	report: Report,
	{ event, selection, invocation }: ActionStep
): Promise<Report> {
	const repository = selection.repository.value;
	const head = event.base?.head;
	const hasPlaces = report.findings.length > 0 || changedApis(report).length > 0;
	if (!head || !repository || !hasPlaces) return report;
	try {
		if (!(await mergedInto(repository, head))) return report;
		if (!(await repository.commit(head))) await fetchCommit(repository, head);
		const changes = await Changes.since(repository, head);

		const packages: PackageSummary[] = [];
		for (const { api, ...summary } of report.packages)
			packages.push({ ...summary, api: api && { ...api, changes: await movedBack(api.changes, changes) } });
		return { ...report, packages, findings: await movedBack(report.findings, changes) };
	} catch (error) {
		invocation.log.info(
			`Lines are those of the merge commit, since the head could not be fetched: ${messageOf(error)}`
		);
		return report;
	}
}

/** The items at the places that they had before the changes. */
async function movedBack<Item extends { file: string; line?: number; column?: number }>(
	items: Item[],
	changes: Changes
): Promise<Item[]> {
	const moved: Item[] = [];
	for (const item of items) {
		const file = changes.formerPath(item.file);
		const line = item.line && (await changes.formerLine(item.file, item.line));
		moved.push(file === undefined ? item : { ...item, file, line, column: line && item.column });
	}
	return moved;
}
