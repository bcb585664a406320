// Finds which case of one union stands for a case of another, and what can be said of it for certain.
import type TypeScript from 'typescript';
import { remember } from '../../../base/lists.ts';
import { isBreak } from '../difference.ts';
import type { Difference } from '../difference.ts';
import type { Releases } from './releases.ts';
import { isForbidden, shapeOf } from './shapes.ts';
import { nearestOf } from './walk.ts';
import type { Variance, Walk } from './walk.ts';

type Parts = readonly TypeScript.Type[];

export interface CaseComparison {
	candidate: TypeScript.Type;
	differences: Difference[];
	/** There are further breaks, which hold of this pairing but perhaps not of the union. */
	isVague: boolean;
}

/** `part` is one of the `given` parts, and `alike` are the `taken` parts of its shape. Undefined if none stands for it. */
export function compareCase(
	{ releases }: Walk,
	part: TypeScript.Type,
	{ given, taken, alike }: Record<'given' | 'taken' | 'alike', Parts>,
	variance: Variance,
	compare: (other: TypeScript.Type) => Difference[]
): CaseComparison | undefined {
	const likeliest = alike
		.map((other) => ({ other, score: likeness(releases, part, other) }))
		.toSorted((a, b) => b.score - a.score)
		.slice(0, 4);
	const results = new Map<TypeScript.Type, Difference[]>();
	const compared = (other: TypeScript.Type): Difference[] => remember(results, other, () => compare(other));
	const nearest = nearestOf(
		likeliest.map(({ other }) => other),
		compared
	);
	const objectsOf = (parts: Parts): Parts => parts.filter((each) => shapeOf(releases, each) === 'object');
	const [cases, otherCases] = [objectsOf(given), objectsOf(taken)];
	const isAmongCases = cases.includes(part) && cases.length + otherCases.length > 2;
	if (!nearest) return undefined;
	if (!isAmongCases || !nearest.differences.some(isBreak)) {
		// What is said of one part alone would read as if it were the whole type.
		const isPart =
			[...given, ...taken].filter(({ flags }) => !(flags & releases.ts.TypeFlags.Undefined)).length > 2;
		const isVague = isPart && nearest.differences.some(isRetyping);
		return { candidate: nearest.candidate, differences: isVague ? [] : nearest.differences, isVague };
	}

	// An unrelated case may well have fewer breaks than the one that was changed.
	const best = likeliest.filter(({ score }) => score === likeliest[0]!.score).map(({ other }) => other);
	const { candidate, differences } = nearestOf(best, compared)!;
	const names = part.getProperties().map(({ name }) => name);
	const isRelated =
		names.some((name) => candidate.getProperty(name)) ||
		(names.length === 0 && candidate.getProperties().length === 0);
	if (differences.some(isRetyping) || (!isRelated && cases.length !== otherCases.length)) return undefined;

	const own = likeness(releases, candidate, part);
	const standsForAnother = cases.some((other) => likeness(releases, candidate, other) > own);
	const current = variance === 'in' ? alike : cases;
	const hasGrown = variance === 'in' ? otherCases.length > cases.length : cases.length > otherCases.length;
	const isCertain = (difference: Difference): boolean => {
		const { what, path } = difference;
		const name = path[0]?.name ?? '';
		if (what === 'removed' && path.length === 1 && (variance === 'in' || hasGrown || standsForAnother))
			return !current.some((other) => hasMember(releases, other, name));
		if (standsForAnother) return false;
		// Where one type became several, it must hold of each.
		const breaksIn = (other: TypeScript.Type): boolean =>
			compared(other).some((each) => statementOf(each) === statementOf(difference));
		return variance !== 'in' || !hasGrown || likeliest.every(({ other }) => breaksIn(other));
	};
	const kept = differences.filter((each) => (isBreak(each) ? isCertain(each) : !standsForAnother));
	const isVague = differences.some((each) => isBreak(each) && !kept.includes(each));
	return { candidate, differences: kept, isVague };
}

const isRetyping = (difference: Difference): boolean =>
	isBreak(difference) && difference.path.length === 0 && difference.what === 'retyped';

const statementOf = ({ path, what, description }: Difference): string =>
	JSON.stringify([path.map(({ name }) => name), what, description]);

function hasMember(releases: Releases, type: TypeScript.Type, name: string): boolean {
	const member = type.getProperty(name);
	return member !== undefined && !isForbidden(releases, member);
}

/** Members of the same name count, and those that hold the same literal tell the cases of a union apart. */
function likeness(releases: Releases, a: TypeScript.Type, b: TypeScript.Type): number {
	const { checker } = releases;
	const scores = checker.getPropertiesOfType(a).map((member): number => {
		const other = releases.isOwn(member) ? checker.getPropertyOfType(b, member.name) : undefined;
		if (!other) return 0;
		const type = checker.getTypeOfSymbol(member);
		return type !== checker.getTypeOfSymbol(other) ? 1 : type.isLiteral() ? 100 : 2;
	});
	return scores.reduce((sum, score) => sum + score, a.getSymbol()?.name === b.getSymbol()?.name ? 1 : 0);
}
