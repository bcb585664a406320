// Asks the checker what a type has lost to an error.
import type TypeScript from 'typescript';
import { remember, unique } from '../../base/lists.ts';
import type { ConsumerProgram } from './program.ts';

/** Generic types can expand without end. Beyond this many, a type is taken to have lost something. */
const mostTypes = 20_000;

/** TypeScript keeps the `any` that follows an error apart from one that was written. */
const isErrorType = ({ ts, checker }: ConsumerProgram, type: TypeScript.Type): boolean =>
	Boolean(type.flags & ts.TypeFlags.Any) && type !== checker.getAnyType();

/** Whether a class or interface extends something that was not found. */
export function lacksBase(consumer: ConsumerProgram, type: TypeScript.Type): boolean {
	const { ts, checker } = consumer;
	const types = new Set([type]);
	for (const each of types) {
		for (const declaration of each.getSymbol()?.declarations ?? []) {
			if (!ts.isInterfaceDeclaration(declaration) && !ts.isClassLike(declaration)) continue;
			for (const base of declaration.heritageClauses?.flatMap((clause) => [...clause.types]) ?? [])
				types.add(checker.getTypeAtLocation(base));
		}
	}
	return [...types].some((each) => isErrorType(consumer, each));
}

/**
 * Tells whether a node computes a type, as `Pick<A, 'b'>` and `A['b']` do, in which nothing has become `any`.
 * An error in what it is computed from then reaches no consumer through it.
 */
export function intactTypesOf(consumer: ConsumerProgram): (node: TypeScript.Node) => boolean {
	const { ts, checker } = consumer;
	const known = new Map<TypeScript.Type, TypeScript.Type[] | undefined>();
	const isOwn = (node: TypeScript.Node): boolean =>
		consumer.nameOf(node.getSourceFile().fileName) !== undefined;
	const typesOf = (symbols: readonly TypeScript.Symbol[]): TypeScript.Type[] =>
		symbols.map((symbol) => checker.getTypeOfSymbol(symbol));

	/** The types that a type is made of. Undefined if it is damaged itself, or the checker cannot tell yet. */
	function partsOf(type: TypeScript.Type): TypeScript.Type[] | undefined {
		if (isErrorType(consumer, type)) return undefined;
		// `keyof any` is the union that has `symbol`.
		if (type.isUnionOrIntersection())
			return type.types.some(({ flags }) => flags & ts.TypeFlags.ESSymbol) ? undefined : type.types;
		if (type.flags & ts.TypeFlags.TypeParameter) {
			const declaration = type.getSymbol()?.declarations?.find(ts.isTypeParameterDeclaration);
			return [declaration?.constraint, declaration?.default].flatMap((node) =>
				node ? checker.getTypeFromTypeNode(node) : []
			);
		}
		if (type.flags & ts.TypeFlags.Instantiable) return undefined;
		if (!(type.flags & ts.TypeFlags.Object)) return [];

		const { objectFlags } = type as TypeScript.ObjectType;
		const isNamed = objectFlags & (ts.ObjectFlags.Reference | ts.ObjectFlags.ClassOrInterface);
		// Only its arguments can damage a dependency's class or interface.
		if (isNamed && !type.getSymbol()?.declarations?.some(isOwn))
			return objectFlags & ts.ObjectFlags.Reference
				? [...checker.getTypeArguments(type as TypeScript.TypeReference)]
				: [];
		// A mapped type whose keys are `any` has no properties.
		if (objectFlags & ts.ObjectFlags.Mapped && type.getProperties().length === 0) return undefined;
		// A mapped type lacks what the interfaces that its properties come from lack.
		const origins = type
			.getProperties()
			.flatMap(({ declarations = [] }) => declarations.map(({ parent }) => parent))
			.filter((owner) => (ts.isInterfaceDeclaration(owner) || ts.isClassLike(owner)) && isOwn(owner));
		if (
			[type, ...unique(origins).map((owner) => checker.getTypeAtLocation(owner))].some((each) =>
				lacksBase(consumer, each)
			)
		)
			return undefined;
		return [
			...typesOf(type.getProperties()),
			...checker.getIndexInfosOfType(type).map((index) => index.type),
			...[...type.getCallSignatures(), ...type.getConstructSignatures()].flatMap((signature) => [
				...typesOf(signature.parameters),
				checker.getTypePredicateOfSignature(signature)?.type ?? signature.getReturnType()
			])
		];
	}

	return (node) => {
		const isComputed =
			ts.isIndexedAccessTypeNode(node) ||
			(ts.isTypeNode(node) && 'typeArguments' in node && node.typeArguments);
		if (!isComputed) return false;
		const computed = checker.getTypeAtLocation(node);
		// As from `Exclude<A, any>`.
		if (computed.flags & ts.TypeFlags.Never) return false;
		const types = new Set([computed]);
		for (const type of types) {
			const parts = known.size < mostTypes ? remember(known, type, () => partsOf(type)) : undefined;
			if (!parts) return false;
			for (const part of parts) types.add(part);
		}
		return true;
	};
}
