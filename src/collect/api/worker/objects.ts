import type TypeScript from 'typescript';
import { adds, asUnsure, breaks, isBreak, under, unsure } from '../difference.ts';
import type { Difference, Step } from '../difference.ts';
import { compareCalls } from './calls.ts';
import { compareMembers } from './members.ts';
import type { Releases } from './releases.ts';
import { describeRetyping, shapeOf, typeArgumentsOf } from './shapes.ts';
import { doubtingMembers } from './unresolved.ts';
import { pairUp } from './walk.ts';
import type { Variance, Walk } from './walk.ts';

export function compareObjects(
	walk: Walk,
	was: TypeScript.Type,
	is: TypeScript.Type,
	given: Variance
): Difference[] {
	const { releases } = walk;
	const { ts, checker } = releases;
	const isClass = (type: TypeScript.Type): boolean =>
		Boolean((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) &&
		type.getConstructSignatures().length === 0;
	// Instances of the library's class come from the library, also when a consumer passes one back.
	const isOneClass =
		isClass(was) &&
		isClass(is) &&
		(was.symbol.name === is.symbol.name || releases.isRenamed(was.symbol, is.symbol));
	const variance = isOneClass ? 'out' : given;
	const retyped = (): Difference[] => [breaks('retyped', describeRetyping(releases, was, is))];

	if (shapeOf(releases, was) === 'list') return compareLists(walk, was, is, variance) ?? retyped();
	const [before, now] = [typeArgumentsOf(releases, was), typeArgumentsOf(releases, is)];
	// `Promise<T>`, `Set<T>` and the like have the variance of what they hold.
	if (was.getSymbol() === is.getSymbol() && isBuiltIn(releases, was) && before.length > 0)
		return pairUp(before, now).flatMap(([old, current]) => heldBy(was, walk.compare(old, current, variance)));
	if ([was, is].every((type) => isOpaque(releases, type))) {
		const [from, to] = variance === 'in' ? [was, is] : [is, was];
		if (!checker.isTypeAssignableTo(from, to)) return retyped();
		return checker.isTypeAssignableTo(to, from) ? [] : [adds('retyped', describeRetyping(releases, was, is))];
	}

	const calls = compareCalls(walk, was, is, variance);
	if (!calls) return retyped();
	// Only an object literal is refused for a member that nobody asked for.
	const mayHaveMore =
		variance === 'in' && (isClass(was) || isOpaque(releases, was) || shapeOf(releases, was) === 'brand');
	const [oldMembers, newMembers] = [checker.getPropertiesOfType(was), checker.getPropertiesOfType(is)];
	const inMembers = compareMembers(walk, oldMembers, newMembers, variance, 'member');
	const members = doubtingMembers(
		releases,
		was,
		is,
		inMembers.filter((each) => !mayHaveMore || !isRemoval(each))
	).map((each) =>
		isRemoval(each) && (takesAnyName(releases, is) || (variance === 'in' && isEmpty(is)))
			? asUnsure(each, 'is no longer declared, but the type allows any key')
			: each
	);
	// A built-in that was replaced by something else is one change, not one for each of its members.
	if ([was, is].some((type) => isBuiltIn(releases, type)) && members.some(isBreak)) return retyped();
	return [...calls, ...members, ...compareIndexes(walk, was, is, variance)];
}

const items = (): Step => ({ role: 'items', name: '' });

function heldBy({ symbol }: TypeScript.Type, differences: Difference[]): Difference[] {
	if (symbol.name.startsWith('Promise')) return differences;
	return under(
		symbol.name === 'CustomEvent' ? () => ({ role: 'member', name: 'detail' }) : items,
		differences
	);
}

const isRemoval = ({ what, path }: Difference): boolean => what === 'removed' && path.length === 1;

function isBuiltIn({ ts, program }: Releases, type: TypeScript.Type): boolean {
	const symbol = type.getSymbol();
	return (
		Boolean(symbol && symbol.flags & ts.SymbolFlags.Interface) &&
		symbol!.declarations!.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()))
	);
}

/** It holds nothing of the package's, so assignability alone decides. */
function isOpaque(releases: Releases, type: TypeScript.Type): boolean {
	if (type.isIntersection()) return type.types.every((part) => isOpaque(releases, part));
	const isForeign = isBuiltIn(releases, type) || (type.isClass() && !releases.isOwn(type.symbol));
	return isForeign && typeArgumentsOf(releases, type).length === 0;
}

/** TypeScript lets an object literal with any members pass for `{}`. */
const isEmpty = (type: TypeScript.Type): boolean =>
	type.getProperties().length === 0 && type.getStringIndexType() === undefined;

function takesAnyName({ ts, checker }: Releases, type: TypeScript.Type): boolean {
	const values = checker.getIndexInfoOfType(type, ts.IndexKind.String)?.type;
	return values !== undefined && !(values.flags & ts.TypeFlags.Never);
}

/** Undefined if the lists cannot stand for each other, whatever they hold. */
function compareLists(
	walk: Walk,
	was: TypeScript.Type,
	is: TypeScript.Type,
	variance: Variance
): Difference[] | undefined {
	const { releases } = walk;
	const { checker } = releases;
	const [given, taken] = variance === 'in' ? [was, is] : [is, was];
	if (!given.getProperty('push') && taken.getProperty('push')) return undefined;
	if (!checker.isTupleType(taken)) {
		const takesMore = variance === 'in' && given.getProperty('push') && !taken.getProperty('push');
		return [
			...(takesMore ? [adds('widened', 'now also accepts a read-only array')] : []),
			...under(items, walk.compare(was.getNumberIndexType()!, is.getNumberIndexType()!, variance))
		];
	}

	const tupleOf = (type: TypeScript.Type): TypeScript.TupleType =>
		(type as TypeScript.TupleTypeReference).target;
	const [before, now] = [typeArgumentsOf(releases, was), typeArgumentsOf(releases, is)];
	const fits =
		checker.isTupleType(given) &&
		tupleOf(given).minLength >= tupleOf(taken).minLength &&
		(tupleOf(taken).combinedFlags & releases.ts.ElementFlags.Variable ||
			tupleOf(given).elementFlags.length <= tupleOf(taken).elementFlags.length);
	// A constant list of names grows with the library.
	if (!fits) return variance === 'constant' ? [unsure(describeRetyping(releases, was, is))] : undefined;
	return pairUp(before, now).flatMap(([old, current], index) =>
		under(() => ({ role: 'member', name: String(index) }), walk.compare(old, current, variance))
	);
}

function compareIndexes(
	walk: Walk,
	was: TypeScript.Type,
	is: TypeScript.Type,
	variance: Variance
): Difference[] {
	const { ts, checker } = walk.releases;
	const now = checker.getIndexInfosOfType(is);
	return checker.getIndexInfosOfType(was).flatMap(({ keyType, type, declaration }) => {
		const isInherited = declaration !== undefined && !walk.releases.fileOf(declaration);
		// `Record<string, never>` is how a component says that it has no props.
		if (isInherited || type.flags & ts.TypeFlags.Never) return [];
		const current = now.find((info) => checker.isTypeAssignableTo(keyType, info.keyType));
		if (current) return under(items, walk.compare(type, current.type, variance));
		const description = 'lost an index signature';
		return [type.flags & ts.TypeFlags.Any ? unsure(description) : breaks('narrowed', description)];
	});
}
