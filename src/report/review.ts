// The words of a review with suggestions.
import { plural } from '../base/words.ts';
import type { Finding } from '../findings/finding.ts';
import { rules } from '../rules/judge.ts';
import { code, joinBlocks, prose } from './markdown-text.ts';

/** New text for whole lines. Both texts have LF between their lines, and none at the end. */
export interface Suggestion {
	file: string;
	line: number;
	/** The last line that is replaced. */
	endLine: number;
	before: string;
	after: string;
	/** How many edits it makes. */
	edits: number;
	/** The worst finding of each rule that it fixes. */
	findings: Pick<Finding, 'rule' | 'severity'>[];
}

/** A rolled-up finding's message is about its first place alone, so this gives the rule's summary. */
export function renderSuggestion({ findings, after }: Suggestion): string {
	const longest = (after.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
	const fence = '`'.repeat(longest + 1);
	return joinBlocks([
		...findings.map(({ rule, severity }) => [
			`**${prose(rule)}** (${severity}): ${prose(rules.get(rule)!.summary)}`
		]),
		[`${fence}suggestion`, after, fence]
	]);
}

export interface ReviewCounts {
	suggestions: number;
	/** Edits on lines that take no suggestion. */
	outside: number;
	/** Edits that wait for room under the cap. */
	waiting: number;
}

export function describeLeftOut({ outside, waiting }: Omit<ReviewCounts, 'suggestions'>): string[] {
	const reasons = [
		...(outside ? [`${plural(outside, 'edit')} outside the diff, or on lines that take no suggestion`] : []),
		...(waiting ? [`${plural(waiting, 'edit')} past the cap on suggestions`] : [])
	];
	return reasons.length > 0 ? [`Left out: ${reasons.join('; ')}.`] : [];
}

/** `name` tells the jobs of a matrix apart. */
export const renderReview = (name: string, counts: ReviewCounts): string =>
	joinBlocks([
		[`${code(name)} suggests ${plural(counts.suggestions, 'change')}.`],
		describeLeftOut(counts),
		["To make every edit at once, run `svelte-gate --fix`, or `git apply` the action's `patch-file`."]
	]);
