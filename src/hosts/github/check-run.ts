import { randomUUID } from 'node:crypto';
import { chunks } from '../../base/lists.ts';
import { shorten } from '../../base/words.ts';
import type { ReportedFinding } from '../../findings/finding.ts';
import { titleOf } from '../../report/commands.ts';
import { tally, verdictWords, whyClause } from '../../report/report.ts';
import type { Report } from '../../report/report.ts';
import type { GitHub } from './client.ts';

/** On top of the workflow commands. At 50 a request, it keeps a run well within GitHub's rate limits. */
export const mostAnnotations = 1000;

export interface CheckRun {
	name: string;
	sha: string;
	report: Report;
	summary: string;
	findings: ReportedFinding[];
}

/** Annotates the findings on a new check run, each exactly once. */
export async function createCheckRun(
	github: GitHub,
	{ name, sha, report, summary, findings }: CheckRun
): Promise<void> {
	const { rest, repository } = github;
	const output = {
		title: `${verdictWords[report.status]}: ${tally(report.findings)}${whyClause(report)}`,
		summary
	};
	const external_id = randomUUID();

	// Complete from the start, so that a failure below leaves no run spinning for ever.
	const { id: check_run_id } = await github.call<{ id: number }>(
		() =>
			rest.checks.create({
				...repository,
				name,
				head_sha: sha,
				external_id,
				status: 'completed',
				conclusion: report.status === 'pass' ? 'success' : 'failure',
				output
			}),
		async () => {
			const { data } = await rest.checks.listForRef({
				...repository,
				ref: sha,
				check_name: name,
				filter: 'all',
				per_page: 100
			});
			return data.check_runs.find((run) => run.external_id === external_id);
		}
	);

	let sent = 0;
	for (const batch of chunks(findings, 50)) {
		sent += batch.length;
		await github.call(
			() =>
				rest.checks.update({
					...repository,
					check_run_id,
					output: { ...output, annotations: batch.map(annotationOf) }
				}),
			async () => {
				const { data } = await rest.checks.get({ ...repository, check_run_id });
				return data.output.annotations_count >= sent ? data : undefined;
			}
		);
	}
}

interface Annotation {
	path: string;
	start_line: number;
	end_line: number;
	start_column?: number;
	end_column?: number;
	annotation_level: 'failure' | 'warning' | 'notice';
	title: string;
	message: string;
}

function annotationOf(finding: ReportedFinding): Annotation {
	// The API has no way to annotate a file as a whole.
	const { file, line = 1, column, severity, message, fix } = finding;
	return {
		path: file,
		start_line: line,
		end_line: line,
		start_column: column,
		end_column: column,
		annotation_level: severity === 'error' ? 'failure' : severity,
		title: titleOf(finding),
		message: shorten(`${message}\nFix: ${fix}`, 4000)
	};
}
