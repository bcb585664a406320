import { randomUUID } from 'node:crypto';
import { GateError } from '../../base/errors.ts';
import { digest } from '../../base/hash.ts';
import { renderSuggestion } from '../../report/review.ts';
import type { Suggestion } from '../../report/review.ts';
import type { GitHub } from './client.ts';

const markerStart = '<!-- svelte-gate suggestion ';

/** By content alone: a push may shift the line, and two jobs of a matrix may find the same edit. */
const markerOf = ({ file, before, after }: Suggestion): string =>
	`${markerStart}${digest([file, before, after])} -->`;

export const commentFor = (suggestion: Suggestion): string =>
	`${markerOf(suggestion)}\n${renderSuggestion(suggestion)}`;

export interface Posted {
	body: string;
	/** Null once the comment is outdated. */
	line?: number | null;
}

/** The suggestions that this token has made on the pull request. */
export async function postedSuggestions(github: GitHub, pull_number: number): Promise<Posted[]> {
	const { rest, repository } = github;
	const posted: Posted[] = [];
	for await (const comment of github.list((paging) =>
		rest.pulls.listReviewComments({ ...repository, pull_number, ...paging })
	)) {
		if (comment.body.startsWith(markerStart) && (await github.isAuthor(comment.user))) posted.push(comment);
	}
	return posted;
}

/** A file may have one line twice, so each comment stands for one suggestion: that on its own line, or else any like it. */
export function notYetPosted(suggestions: Suggestion[], posted: Posted[]): Suggestion[] {
	const unmatched = [...posted];
	const claim = (suggestion: Suggestion, anywhere: boolean): boolean => {
		const marker = markerOf(suggestion);
		const index = unmatched.findIndex(
			({ body, line }) => body.startsWith(marker) && (anywhere || line === suggestion.endLine)
		);
		if (index >= 0) unmatched.splice(index, 1);
		return index >= 0;
	};
	return suggestions.filter((each) => !claim(each, false)).filter((each) => !claim(each, true));
}

/** GitHub gives the diff of the newest head only. Asked after the diff was read, this shows that it was ours. */
export async function requireHead(github: GitHub, pull_number: number, sha: string): Promise<void> {
	const { head } = await github.call(() => github.rest.pulls.get({ ...github.repository, pull_number }));
	if (head.sha !== sha)
		throw new GateError('the pull request has a newer commit than the one that was checked');
}

export interface Review {
	pullRequest: number;
	/** The commit that the lines are counted in. */
	head: string;
	body: string;
	suggestions: Suggestion[];
}

export async function createReview(
	github: GitHub,
	{ pullRequest: pull_number, head, body, suggestions }: Review
): Promise<void> {
	const { rest, repository } = github;
	// Neither an earlier run's review nor another job's is taken for this one.
	const marker = `<!-- svelte-gate review ${randomUUID()} -->`;
	const comments = suggestions.map((suggestion) => ({
		path: suggestion.file,
		body: commentFor(suggestion),
		line: suggestion.endLine,
		side: 'RIGHT',
		// GitHub refuses a range that starts on its last line.
		...(suggestion.line < suggestion.endLine && { start_line: suggestion.line, start_side: 'RIGHT' })
	}));
	await github.call<{ id: number }>(
		() =>
			rest.pulls.createReview({
				...repository,
				pull_number,
				commit_id: head,
				event: 'COMMENT',
				body: `${marker}\n${body}`,
				comments
			}),
		async () => {
			for await (const review of github.list((paging) =>
				rest.pulls.listReviews({ ...repository, pull_number, ...paging })
			)) {
				if (review.body.startsWith(marker)) return review;
			}
			return undefined;
		}
	);
}
