// A component's props, and what its own code does with them.
import { remember } from '../lists.ts';
import { isUnconditional } from './guards.ts';
import { runeOf } from './runes.ts';
import { findBinding, isFunction, isValueReference, namesInPattern } from './scope.ts';
import { bare, nameOf, startOf, visit } from './tree.ts';
import type { Node, Path } from './tree.ts';

export interface Prop {
	name: string;
	declarator: Node;
	fallback?: Node;
}

export function propsOf(root: Node | undefined): Prop[] {
	if (root?.type !== 'Root') return [];
	return (root.instance?.content.body ?? []).flatMap((statement): Prop[] => {
		const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
		if (declaration?.type !== 'VariableDeclaration') return [];
		return declaration.declarations.flatMap((declarator): Prop[] => {
			const { id, init } = declarator;
			if (isExportLet(statement) && id.type === 'Identifier')
				return [{ name: id.name, declarator, fallback: init ?? undefined }];
			if (id.type !== 'ObjectPattern' || runeOf(init, [root]) !== '$props') return [];
			return id.properties.flatMap((property) => {
				if (property.type !== 'Property') return [];
				const { value } = property;
				const [target, fallback] = value.type === 'AssignmentPattern' ? [value.left, value.right] : [value];
				return target.type === 'Identifier' ? [{ name: target.name, declarator, fallback }] : [];
			});
		});
	});
}

export const isExportLet = (node: Node | undefined): boolean =>
	node?.type === 'ExportNamedDeclaration' &&
	node.declaration?.type === 'VariableDeclaration' &&
	node.declaration.kind === 'let';

/** The prop that an expression names. */
export function propAt(node: Node, path: Path): Prop | undefined {
	if (node.type !== 'Identifier') return undefined;
	const prop = propsOf(path[0]).find(({ name }) => name === node.name);
	return prop && findBinding(node.name, path)?.node === prop.declarator ? prop : undefined;
}

/** Where each default that runs any code starts and ends. */
export const propDefaultsOf = (root: Node): [number, number][] =>
	propsOf(root).flatMap(({ fallback }): [number, number][] =>
		fallback && fallback.type !== 'Literal'
			? [[startOf(fallback), (fallback as Node & { end: number }).end]]
			: []
	);

/** Whether its type or its default shows that it is a boolean, a number or a string, and so no element. */
export function isPrimitive({ name, fallback }: Prop, path: Path): boolean {
	if (usageIn(path[0]!).typedAsPrimitive.has(name)) return true;
	const given = fallback && bare(fallback);
	const value =
		given?.type === 'CallExpression' && runeOf(given, path) === '$bindable' ? given.arguments[0] : given;
	return value?.type === 'Literal' && typeof value.value !== 'object';
}

/** By name alone, whatever the scope. */
export interface Usage {
	written: Set<string>;
	askedForType: Set<string>;
	alwaysShown: Set<string>;
	typedAsPrimitive: Set<string>;
}

const usages = new WeakMap<Node, Usage>();

export const usageIn = (root: Node): Usage => remember(usages, root, () => readUsage(root));

function readUsage(root: Node): Usage {
	const usage: Usage = {
		written: new Set(),
		askedForType: new Set(),
		alwaysShown: new Set(),
		typedAsPrimitive: new Set()
	};
	visit(root, (node, path) => {
		for (const name of namesInPattern(writtenBy(node))) usage.written.add(name);
		if (node.type === 'UnaryExpression' && node.operator === 'typeof')
			usage.askedForType.add(nameOf(node.argument) ?? '');
		const { key, typeAnnotation } = node as Annotated;
		if (typeAnnotation?.type === 'TSTypeAnnotation' && isPrimitiveType(typeAnnotation.typeAnnotation))
			usage.typedAsPrimitive.add(nameOf(key ?? node) ?? '');
		const inMarkup = node.type === 'Identifier' && path[1]?.type === 'Fragment' && !path.some(isFunction);
		if (inMarkup && isValueReference(node, path) && isUnconditional(node, path))
			usage.alwaysShown.add(node.name);
	});
	return usage;
}

interface TypeNode {
	type: string;
	types?: TypeNode[];
}

/** A variable, or a member of a type. */
interface Annotated {
	key?: Node;
	typeAnnotation?: TypeNode & { typeAnnotation: TypeNode };
}

const isPrimitiveType = ({ type, types = [] }: TypeNode): boolean =>
	/^TS((Boolean|Number|String|Null|Undefined)Keyword|LiteralType)$/.test(type) ||
	(type === 'TSUnionType' && types.every(isPrimitiveType));

/** The target of an assignment, an update or a binding. */
export function writtenBy(node: Node): Node | undefined {
	if (node.type === 'AssignmentExpression') return node.left;
	if (node.type === 'UpdateExpression') return node.argument;
	return node.type === 'BindDirective' ? node.expression : undefined;
}
