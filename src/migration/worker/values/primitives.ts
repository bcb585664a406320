// What is declared as a string, number or boolean is assumed to stay one.
import { originOf } from '../../../base/syntax/origins.ts';
import { keyOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Component, Variable } from './component.ts';
import { initialOf } from './functions.ts';

interface TypeNode {
	type: string;
	types?: TypeNode[];
	typeAnnotation?: TypeNode;
	typeArguments?: { params: TypeNode[] };
}

const annotationOf = ({ id }: Variable): TypeNode | undefined =>
	(id as TypeNode | undefined)?.typeAnnotation?.typeAnnotation;

const alternativesOf = (type: TypeNode): TypeNode[] => (type.type === 'TSUnionType' ? type.types! : [type]);

const isPrimitiveType = (type: TypeNode): boolean =>
	alternativesOf(type).every((each) =>
		/^TS((String|Number|Boolean|Null|Undefined)Keyword|LiteralType)$/.test(each.type)
	);

const isPrimitiveLiteral = (node: Node | undefined): boolean =>
	node?.type === 'Literal' && typeof node.value !== 'object';

export function isDeclaredPrimitive(component: Component, variable: Variable): boolean {
	const annotation = annotationOf(variable);
	if (annotation) return isPrimitiveType(annotation);
	if (isPrimitiveLiteral(initialOf(component, variable))) return true;
	const statement = variable.kind === 'prop' && variable.id ? component.pathTo(variable.id)[3] : undefined;
	const comment = (statement as { leadingComments?: { value: string }[] } | undefined)?.leadingComments?.at(
		-1
	);
	const documented = /@type\s*\{([^{}]+)\}/.exec(comment?.value ?? '')?.[1];
	return (
		documented
			?.split('|')
			.every((each) => /^(string|number|boolean|null|undefined|\d+|'[^']*'|"[^"]*")$/.test(each.trim())) ??
		false
	);
}

/** `name` for `$name`. */
export const storeOf = (component: Component, value: Variable): Variable =>
	component.top.get(value.name.slice(1))!;

/** Whether the component writes a value to a store that names `undefined`. */
export function isSetToUndefined(component: Component, store: Variable): boolean {
	const members = store.references.map((each) => component.parentOf(each));
	return [
		...(component.top.get(`$${store.name}`)?.writes ?? []).map(({ node }) => node),
		...members
			.filter((each) => /^(set|update)$/.test(keyOf(each) ?? ''))
			.map((each) => component.parentOf(each))
	].some((write) => component.variablesIn(write).some(({ name }) => name === 'undefined'));
}

/** Whether a store is declared with a primitive, and is never `undefined`. */
export function isPrimitiveStore(component: Component, store: Variable): boolean {
	if (store.writes.length > 0 || isSetToUndefined(component, store)) return false;
	const made = store.kind === 'prop' ? undefined : initialOf(component, store);
	const isMade =
		made?.type === 'CallExpression' &&
		/^svelte\/(store|motion)$/.test(originOf(made.callee, [component.root])?.specifier ?? '');
	if (isMade && made.arguments.length === 0) return false;
	const typed: TypeNode | undefined = annotationOf(store) ?? (isMade ? made : undefined);
	const held = typed?.typeArguments?.params[0];
	if (!held) return isMade && isPrimitiveLiteral(made.arguments[0]);
	return isPrimitiveType(held) && alternativesOf(held).every(({ type }) => type !== 'TSUndefinedKeyword');
}
