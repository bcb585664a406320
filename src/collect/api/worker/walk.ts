import type TypeScript from 'typescript';
import { isBreak } from '../difference.ts';
import type { Difference } from '../difference.ts';
import type { Releases } from './releases.ts';

/** Who makes a value of a type: the consumer (`in`), or the library. A `constant` is the library's, and was reached through no call. */
export type Variance = 'in' | 'out' | 'constant';

/** What each part of the comparison of two types gets from the whole. */
export interface Walk {
	releases: Releases;
	compare(was: TypeScript.Type, is: TypeScript.Type, variance: Variance): Difference[];
}

export const pairUp = <Item>(was: readonly Item[], is: readonly Item[]): [Item, Item][] =>
	was.slice(0, is.length).map((item, index) => [item, is[index]!]);

/** Of the candidates, the comparison that has the fewest breaks, and then the fewest differences. */
export function nearestOf<Candidate>(
	candidates: readonly Candidate[],
	compare: (candidate: Candidate) => Difference[]
): { candidate: Candidate; differences: Difference[] } | undefined {
	const weightOf = (differences: Difference[]): number =>
		differences.filter(isBreak).length * 1e4 + differences.length;
	let best: { candidate: Candidate; differences: Difference[] } | undefined;
	for (const candidate of candidates) {
		const differences = compare(candidate);
		if (!best || weightOf(differences) < weightOf(best.differences)) best = { candidate, differences };
		if (differences.length === 0) break;
	}
	return best;
}
