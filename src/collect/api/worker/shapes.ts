// Questions about one type.
import type TypeScript from 'typescript';
import type { Compiler } from '../../typescript/compiler.ts';
import { quoteType } from './releases.ts';
import type { Releases } from './releases.ts';

export const partsOf = (ts: Compiler, type: TypeScript.Type): readonly TypeScript.Type[] =>
	type.isUnion() ? type.types : type.flags & ts.TypeFlags.Never ? [] : [type];

export const objectFlagsOf = (ts: Compiler, type: TypeScript.Type): TypeScript.ObjectFlags =>
	type.flags & ts.TypeFlags.Object ? (type as TypeScript.ObjectType).objectFlags : ts.ObjectFlags.None;

export function typeArgumentsOf(
	{ ts, checker }: Releases,
	type: TypeScript.Type
): readonly TypeScript.Type[] {
	if (!(objectFlagsOf(ts, type) & ts.ObjectFlags.Reference)) return [];
	const reference = type as TypeScript.TypeReference;
	// The type of `this` may follow them.
	return checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
}

/** Whether what it is depends on a type argument. */
export function isGeneric(ts: Compiler, type: TypeScript.Type): boolean {
	if (type.isIntersection() || type.flags & ts.TypeFlags.TemplateLiteral)
		return (type as TypeScript.IntersectionType).types.some((part) => isGeneric(ts, part));
	return Boolean(type.flags & ts.TypeFlags.Instantiable);
}

/**
 * Types of one shape are compared by what they are made of. Undefined for a type that TypeScript compares rightly
 * by itself. Two copies of an enum's member or a unique symbol have a shape of their own.
 */
export function shapeOf({ ts, checker }: Releases, type: TypeScript.Type): string | undefined {
	const { flags } = type;
	if (flags & ts.TypeFlags.UniqueESSymbol) return 'unique symbol';
	if (flags & ts.TypeFlags.EnumLike) return `enum ${type.symbol.name}`;
	if (flags & ts.TypeFlags.TypeParameter) return 'type parameter';
	if (!(flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
		return isGeneric(ts, type) ? 'generic' : undefined;
	if (checker.isArrayType(type) || checker.isTupleType(type)) return 'list';
	const isBrand =
		type.isIntersection() &&
		type.types.some((part) => part.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike));
	return isBrand ? 'brand' : 'object';
}

/** By name or, since one may be renamed, by position. */
export function isSameTypeParameter(ts: Compiler, was: TypeScript.Type, is: TypeScript.Type): boolean {
	const positionOf = ({ symbol }: TypeScript.Type): number | undefined => {
		const node = symbol.declarations?.find(ts.isTypeParameterDeclaration);
		return (
			node && (node.parent as { typeParameters?: readonly TypeScript.Node[] }).typeParameters?.indexOf(node)
		);
	};
	return was.symbol.name === is.symbol.name || positionOf(was) === positionOf(is);
}

export function describeRetyping(
	releases: Releases,
	was: TypeScript.Type,
	is: TypeScript.Type
): string | undefined {
	const isSameName = releases.textOf(was) === releases.textOf(is);
	const [before, now] = [was, is].map((type) =>
		quoteType(releases.textOf(type, isSameName || undefined), 160)
	);
	return before === now ? undefined : `is now ${now} instead of ${before}`;
}

/** `name?: never`, which is there so that nobody passes it. */
export function isForbidden({ ts, checker }: Releases, member: TypeScript.Symbol): boolean {
	return partsOf(ts, checker.getTypeOfSymbol(member)).every(({ flags }) => flags & ts.TypeFlags.Undefined);
}
