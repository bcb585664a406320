import { GateError } from '../../base/errors.ts';
import type { GitHub } from './client.ts';
import { jobAccount } from './event.ts';

export interface IssueUpdate {
	/** Our part of the body, without the markers. */
	text: string;
	/** What the next run gets back. It stands in a comment, so it may not hold `--`. */
	stored: string;
	/** Absent to leave it as it is. An issue that would start closed is not created. */
	state?: 'open' | 'closed';
}

export interface TrackingIssue {
	key: string;
	title: string;
	/** `bytes` is the room that people's own text leaves. */
	update: (stored: string | undefined, bytes: number) => IssueUpdate;
}

const bodyBytes = 65_000;

interface Issue {
	number: number;
	state: string;
	body?: string | null;
}

/** Keeps one issue up to date, and returns its number. Text outside our two markers is never touched. */
export async function keepTrackingIssue(
	github: GitHub,
	{ key, title, update }: TrackingIssue
): Promise<number | undefined> {
	const { rest, repository } = github;
	const start = `<!-- svelte-gate migration ${key} -->`;
	const block = ({ text, stored }: IssueUpdate): string =>
		`${start}\n${text}\n<!-- svelte-gate history ${stored} -->`;
	const find = async (): Promise<Issue | undefined> => {
		// Asking for the usual author first spares a large repository a scan of all its issues.
		for (const filter of [{ creator: jobAccount }, {}]) {
			for await (const issue of github.list((paging) =>
				rest.issues.listForRepo({ ...repository, state: 'all', ...filter, ...paging })
			)) {
				if (!issue.pull_request && issue.body?.includes(start) && (await github.isAuthor(issue.user)))
					return issue;
			}
		}
		return undefined;
	};

	const issue = await find();
	if (!issue) {
		const first = update(undefined, bodyBytes);
		if (first.state === 'closed') return undefined;
		return (
			await github.call<Issue>(() => rest.issues.create({ ...repository, title, body: block(first) }), find)
		).number;
	}

	const body = issue.body!;
	const before = body.slice(0, body.indexOf(start));
	const end = /<!-- svelte-gate history (.*?) -->/s.exec(body.slice(before.length));
	if (!end)
		throw new GateError(
			`issue ${issue.number} has lost its closing marker; restore it from the issue's edit history`
		);
	const after = body.slice(before.length + end.index + end[0].length);

	const next = update(end[1], bodyBytes - Buffer.byteLength(before + after));
	const state =
		next.state && next.state !== issue.state
			? {
					state: next.state,
					state_reason: next.state === 'closed' ? ('completed' as const) : ('reopened' as const)
				}
			: {};
	await github.call(() =>
		rest.issues.update({
			...repository,
			issue_number: issue.number,
			body: before + block(next) + after,
			...state
		})
	);
	return issue.number;
}
