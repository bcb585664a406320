// `suggest`: the findings' edits as one review on the pull request.
import { GateError } from '../../base/errors.ts';
import { fetchCommit, mergedInto } from '../../base/git/base-commit.ts';
import { Changes } from '../../base/git/changes.ts';
import type { Repository } from '../../base/git/repository.ts';
import { plural } from '../../base/words.ts';
import { joinAutofixes } from '../../findings/edits.ts';
import type { Finding } from '../../findings/finding.ts';
import { planRewrites } from '../../findings/fix/rewrites.ts';
import { byteLimits } from '../../report/markdown-text.ts';
import { describeLeftOut, renderReview } from '../../report/review.ts';
import type { Suggestion } from '../../report/review.ts';
import type { GitHub } from '../github/client.ts';
import { readDiff, textInDiff } from '../github/diff.ts';
import { commentFor, createReview, notYetPosted, postedSuggestions, requireHead } from '../github/review.ts';
import type { ActionStep } from './runner.ts';
import { suggestionsFor } from './suggestions.ts';

/** Well below the 80 pieces of content a minute at which GitHub's secondary rate limit starts. */
const mostSuggestions = 30;

export interface Suggesting {
	pullRequest: number;
	/** The job's. */
	name: string;
	/** At the checkout's lines. */
	findings: Finding[];
}

const editsIn = (suggestions: Suggestion[]): number => suggestions.reduce((sum, { edits }) => sum + edits, 0);

/** Posts what has not been suggested before, and returns a line for the log. */
export async function suggest(
	github: GitHub,
	{ pullRequest, name, findings }: Suggesting,
	{ event: { sha: head }, selection: { repository, root } }: ActionStep
): Promise<string> {
	if (!repository.ok) throw new GateError(repository.reason);
	const inCheckout = suggestionsFor(planRewrites(findings, root).rewrites, findings);
	const onHead = await movedToHead(inCheckout, repository.value, head);

	const diff = await readDiff(
		github,
		pullRequest,
		onHead.map(({ file }) => file)
	);
	await requireHead(github, pullRequest, head);
	// One comment that GitHub refuses would take the whole review with it.
	const possible = onHead.filter(
		(each) =>
			textInDiff(diff.get(each.file) ?? [], each.line, each.endLine) === each.before &&
			Buffer.byteLength(commentFor(each)) <= byteLimits.body
	);

	const unposted =
		possible.length > 0 ? notYetPosted(possible, await postedSuggestions(github, pullRequest)) : [];
	// Those posted before count towards the cap, or each re-run would add another batch.
	const waits = (each: Suggestion): boolean => possible.indexOf(each) >= mostSuggestions;
	const suggestions = unposted.filter((each) => !waits(each));
	const counts = {
		suggestions: suggestions.length,
		outside: (joinAutofixes(findings).edits?.length ?? 0) - editsIn(possible),
		waiting: editsIn(unposted.filter(waits))
	};
	if (suggestions.length > 0)
		await createReview(github, { pullRequest, head, body: renderReview(name, counts), suggestions });
	const done =
		suggestions.length > 0
			? `Posted a review with ${plural(suggestions.length, 'suggestion')}.`
			: 'There is nothing new to suggest.';
	return [done, ...describeLeftOut(counts)].join(' ');
}

/** At the head's paths and lines, less those on lines that only the checkout has. */
async function movedToHead(
	suggestions: Suggestion[],
	repository: Repository,
	head: string
): Promise<Suggestion[]> {
	if ((await repository.commit('HEAD')) !== head && !(await mergedInto(repository, head)))
		throw new GateError("the checkout is neither the pull request's head nor its merge");
	if (!(await repository.commit(head))) await fetchCommit(repository, head);
	const changes = await Changes.since(repository, head);

	const moved: Suggestion[] = [];
	for (const each of suggestions) {
		const file = changes.formerPath(each.file);
		const line = await changes.formerLine(each.file, each.line);
		const endLine = await changes.formerLine(each.file, each.endLine);
		if (file && line && endLine) moved.push({ ...each, file, line, endLine });
	}
	return moved;
}
