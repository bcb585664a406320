// A name that nothing declares, as of a package that is not installed, casts doubt only on the type that is made of it.
import type TypeScript from 'typescript';
import { closure, unique } from '../../../base/lists.ts';
import { listSome } from '../../../base/words.ts';
import { isLeftByPackager } from '../../types/evidence.ts';
import { asUnsure, isBreak } from '../difference.ts';
import type { Difference } from '../difference.ts';
import type { Declared, Releases } from './releases.ts';

/** The `any` that stands in for a type that was not found. */
export const isUnresolved = (type: TypeScript.Type): boolean =>
	/^(error|unresolved)$/.test((type as { intrinsicName?: string }).intrinsicName ?? '');

export const notResolving = (names: string[]): string =>
	names.length > 0
		? `TypeScript cannot find ${listSome(unique(names))}`
		: 'TypeScript cannot find a type that it relies on';

/** The names that a declaration's type is made of and that nothing declares. Those in its members and signatures do not count. */
function unresolvedIn(releases: Releases, declared: Declared[]): string[] {
	const { ts, checker } = releases;
	const names: string[] = [];
	const ownOf = ({ declarations = [] }: Declared): TypeScript.Node[] =>
		declarations.filter((node) => releases.fileOf(node) && !ts.isSourceFile(node));
	closure(declared.flatMap(ownOf), (declaration) => {
		const next: TypeScript.Node[] = [];
		const visit = (node: TypeScript.Node): void => {
			if (ts.isTypeElement(node) || ts.isClassElement(node) || ts.isParameter(node)) return;
			if (ts.isFunctionLike(node)) return;
			const name = releases.nameUsedBy(node);
			const symbol = name && checker.getSymbolAtLocation(name);
			const target = symbol && releases.resolved(symbol);
			if (target?.declarations?.length) next.push(...ownOf(target));
			else if (name && !isLeftByPackager(node.getSourceFile().fileName, name.getText()))
				names.push(name.getText());
			node.forEachChild(visit);
		};
		declaration.forEachChild(visit);
		return next;
	});
	return names;
}

/** What decides which members a type has. */
function originsOf(type: TypeScript.Type): Declared[] {
	const parts = closure([type], (each) => [
		...(each.isIntersection() ? each.types : []),
		// As of `Omit<Base, 'a'>`.
		...(each.aliasTypeArguments?.slice(0, 1) ?? [])
	]);
	return [...parts].flatMap(({ aliasSymbol, symbol }) => [aliasSymbol ?? [], symbol ?? []].flat());
}

function withDoubt(
	releases: Releases,
	was: Declared[],
	is: Declared[],
	differences: Difference[],
	isAffected: (difference: Difference) => boolean
): Difference[] {
	// In a union or an intersection, the `any` that stands in for a type no longer has its name.
	const lacksName = ({ skipped }: Difference): boolean => skipped === notResolving([]);
	if (!differences.some((each) => (isBreak(each) || lacksName(each)) && isAffected(each))) return differences;
	const [before, now] = [unresolvedIn(releases, was), unresolvedIn(releases, is)];
	const lost = now.filter((name) => !before.includes(name));
	const regained = before.filter((name) => !now.includes(name));
	return differences.map((each) => {
		if (lacksName(each) && isAffected(each)) return { ...each, skipped: notResolving([...before, ...now]) };
		// Only what the current release fails to resolve can make a member look removed.
		const names = each.what === 'removed' ? lost : [...lost, ...regained];
		return isBreak(each) && isAffected(each) && names.length > 0
			? { ...asUnsure(each), skipped: notResolving(names) }
			: each;
	});
}

/** For differences between the types of two declarations. */
export const doubtingType = (
	releases: Releases,
	was: Declared,
	is: Declared,
	differences: Difference[]
): Difference[] =>
	withDoubt(releases, [was], [is], differences, ({ path }) => path.every(({ role }) => role === 'items'));

/** For differences between the members of two types, either of which may inherit from what was not found. */
export const doubtingMembers = (
	releases: Releases,
	was: TypeScript.Type,
	is: TypeScript.Type,
	differences: Difference[]
): Difference[] =>
	withDoubt(
		releases,
		originsOf(was),
		originsOf(is),
		differences,
		({ path, what }) => path.length === 1 && /^(removed|required|optional)$/.test(what)
	);
