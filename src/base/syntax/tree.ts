import type { Program, PropertyDefinition } from 'estree';
import type { AST } from 'svelte/compiler';
import { walk } from 'zimmerframe';

export type Node = AST.SvelteNode;
export type Tree = AST.Root | Program;

/** The nodes above one node, outermost first. It is reused as the walk moves on: copy it to keep it. */
export type Path = readonly Node[];

/** What acorn-typescript adds to ESTree, as far as we read it. */
interface TypeScriptNode {
	type: string;
	start: number;
	importKind?: string;
	exportKind?: string;
	declare?: boolean;
	id?: Node;
	argument?: Node;
	expression?: Node;
	parameter?: Node;
	qualifier?: Node;
}

export const asTypeScript = (node: Node): TypeScriptNode => node as TypeScriptNode;

/** An import or export, or one name in it, that is erased before the code runs. */
export function isTypeOnly(node: Node): boolean {
	const { importKind, exportKind } = asTypeScript(node);
	return importKind === 'type' || exportKind === 'type';
}

/** Calls each visitor on every node, parents first. */
export function visit(tree: Node, ...visitors: ((node: Node, path: Path) => void)[]): void {
	walk(tree, null, {
		_(node, { path, next }) {
			for (const visitor of visitors) visitor(node, path);
			next();
		}
	});
}

export const startOf = (node: Node): number => ('start' in node ? node.start : 0);

/** The text of a string literal, or of a template literal without holes. */
export function stringOf(node: Node | null | undefined): string | undefined {
	if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
	return node?.type === 'TemplateLiteral' && node.expressions.length === 0
		? (node.quasis[0]?.value.cooked ?? undefined)
		: undefined;
}

/** An identifier's name or a string's text, as in `import { a, "b" as c }`. */
export const nameOf = (node: Node): string | undefined =>
	node.type === 'Identifier' ? node.name : stringOf(node);

/** `b` of `a.b`, `a['b']` and `{ b: 1 }`. */
export function keyOf(node: Node): string | undefined {
	if (node.type === 'MemberExpression')
		return node.computed ? stringOf(node.property) : nameOf(node.property);
	if (node.type !== 'Property' && node.type !== 'PropertyDefinition') return undefined;
	return node.computed ? stringOf(node.key) : nameOf(node.key);
}

/** The node without TypeScript's `as`, `!` and `satisfies`, and the wrapper of an optional chain. */
export function bare(node: Node): Node {
	const wraps = /^(ChainExpression|TS(As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion)$/.test(
		node.type
	);
	return wraps ? bare(asTypeScript(node).expression!) : node;
}

/** `a` or `#a` of a member or a class field. */
export function fieldNameOf(node: Node): string | undefined {
	const key = node.type === 'MemberExpression' ? node.property : (node as PropertyDefinition).key;
	return key.type === 'PrivateIdentifier' ? `#${key.name}` : keyOf(node);
}

/** Whether `parent` calls `node`, and not with `?.()`. */
export const isCalledBy = (node: Node | undefined, parent: Node | undefined): boolean =>
	parent?.type === 'CallExpression' && parent.callee === node && !parent.optional;

/** Whether `parent` calls `node` or reads a member of it, and so throws if it is undefined. */
export const isDereferenced = (node: Node, parent: Node | undefined): boolean =>
	isCalledBy(node, parent) ||
	(parent?.type === 'MemberExpression' && parent.object === node && !parent.optional);

/** `a.b.c` for a chain of plain names. */
export function dottedName(wrapped: Node): string | undefined {
	const node = bare(wrapped);
	if (node.type === 'Identifier') return node.name;
	if (node.type === 'ThisExpression') return 'this';
	if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
	if (node.type !== 'MemberExpression') return undefined;
	const object = dottedName(node.object);
	const key = fieldNameOf(node);
	return object && key ? `${object}.${key}` : undefined;
}

export function findAttribute(
	element: { attributes: readonly Node[] },
	name: string
): AST.Attribute | undefined {
	return element.attributes.find(
		(node): node is AST.Attribute => node.type === 'Attribute' && node.name === name
	);
}

/** An attribute's value where it is plain text. */
export function textOf(attribute: AST.Attribute | undefined): string | undefined {
	const parts = attribute?.value;
	return Array.isArray(parts) && parts.length === 1 && parts[0]?.type === 'Text' ? parts[0].data : undefined;
}
