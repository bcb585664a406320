import type { AST } from 'svelte/compiler';
import { isValueReference } from '../../../base/syntax/scope.ts';
import type { Node, Path } from '../../../base/syntax/tree.ts';

export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;

export type Span = Record<'start' | 'end', number>;

export const isComponentTag = (
	node: Node | undefined
): node is AST.Component | AST.SvelteComponent | AST.SvelteSelf =>
	/^(Component|SvelteComponent|SvelteSelf)$/.test(node?.type ?? '');
export const isTag = (node: Node): node is AST.ElementLike => 'fragment' in node && 'attributes' in node;
export const isReactiveStatement = (node: Node | undefined): node is NodeOf<'LabeledStatement'> =>
	node?.type === 'LabeledStatement' && node.label.name === '$';
export const isHandler = (node: Node): boolean =>
	node.type === 'OnDirective' || (node.type === 'Attribute' && node.name.startsWith('on'));
export const isBlank = (node: Node): boolean => node.type === 'Text' && !node.data.trim();
export const hasLet = (tag: AST.ElementLike): boolean =>
	tag.attributes.some(({ type }) => type === 'LetDirective');
export const keepsWhitespace = (node: Node): boolean =>
	node.type === 'RegularElement' && /^(pre|textarea)$/.test(node.name);
export const spanOf = (node: Node): Span => node as Span;

const scopeTypes = new Set(
	`BlockStatement StaticBlock SwitchStatement ForStatement ForInStatement ForOfStatement CatchClause ClassExpression
	FunctionDeclaration FunctionExpression ArrowFunctionExpression Fragment EachBlock AwaitBlock SnippetBlock`.split(
		/\s+/
	)
);

/** Below the top level. Leaving out all other nodes makes a look-up several times faster. */
export const opensScope = (node: Node): boolean => scopeTypes.has(node.type) || isTag(node);

const namingTypes = new Set(['Component', 'UseDirective', 'TransitionDirective', 'AnimateDirective']);

export function nameUsedBy(node: Node, path: Path): string | undefined {
	if (node.type === 'Identifier') return isValueReference(node, path) ? node.name : undefined;
	const isNamed = namingTypes.has(node.type) || (node.type === 'StyleDirective' && node.value === true);
	return isNamed ? (node as { name: string }).name.split('.')[0] : undefined;
}
