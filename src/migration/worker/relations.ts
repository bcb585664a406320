// What one component does to others, which decides whether converting those is safe.
import type { AST } from 'svelte/compiler';
import { originOf, originOfTag } from '../../base/syntax/origins.ts';
import type { Origin } from '../../base/syntax/origins.ts';
import { declarationsIn, isValueReference } from '../../base/syntax/scope.ts';
import { findAttribute, stringOf, textOf, visit } from '../../base/syntax/tree.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { surroundingsOf } from './listeners.ts';
import type { Surroundings } from './listeners.ts';
import { methodCalled } from './values/built-ins.ts';
import { anyDepth, canChange, depthChanged, refreshOf } from './values/changes.ts';
import type { Component, Variable } from './values/component.ts';
import { fatesOf } from './values/flows.ts';
import { functionAt, variablesReached } from './values/functions.ts';
import { isReactiveStatement, isTag } from './values/nodes.ts';
import type { NodeOf } from './values/nodes.ts';
import { shapeGiven, shapeOf } from './values/shapes.ts';

/** The component that a tag renders: an import, the file itself, or one chosen at run time. */
export type Target = Origin | 'self' | 'dynamic';

/** One prop that a caller gives. */
export interface Given {
	/** `*` for a spread. */
	name: string;
	bound: boolean;
	mayBeUndefined: boolean;
	changes: boolean;
	/** It is a function that reads the caller's state. */
	readsState: boolean;
	/** How far below the value an object may change in place, or -1. */
	depthChanged: number;
	/** The caller's own props that it comes from, and how far below them it lies. `*` is the prop of the same name. */
	from: { prop: string; depth: number; isWhole: boolean }[];
}

/** How a component uses another. */
export interface Usage {
	target: Target;
	/** It passes named slots, takes slot props or listens for events. */
	coupled: boolean;
	given: Given[];
	hasContent: boolean;
	/** It has `let:` for the default slot. */
	takesSlotProps: boolean;
	around: Surroundings;
}

/**
 * `opens`: reads its members. `changes`: in place. `keeps`: compares it, stores it or lets it out of sight.
 * `reacts`: can tell when it is given the same value again.
 */
export type Treatment = 'opens' | 'changes' | 'keeps' | 'reacts';

export interface Relations {
	usages: Usage[];
	/** Imports that it takes as values, which a dynamic tag may come to render. */
	loose: Origin[];
	/** What it does with each legacy prop. `*` is any other, where it takes those. */
	treats: Record<string, Treatment[]>;
	usesRunes: boolean;
	/** Where it renders its content. */
	aroundSlots: Surroundings[];
	/** The values of the `slot` attribute that it has a selector for. `*` is any. */
	selectsSlots: string[];
	/** It imports files by a pattern. */
	globs: boolean;
}

type Tag = AST.Component | AST.SvelteComponent | AST.SvelteSelf;

export function targetOf(component: Component, tag: Tag): Target {
	if (tag.type === 'SvelteSelf') return 'self';
	if (component.rootOf(tag.type === 'Component' ? tag : tag.expression)?.writes.length) return 'dynamic';
	if (component.rootOf(tag.type === 'Component' ? tag : tag.expression)?.kind === 'prop') return 'dynamic';
	const path = component.pathTo(tag);
	return (
		(tag.type === 'Component' ? originOfTag(tag.name, path) : originOf(tag.expression, path)) ?? 'dynamic'
	);
}

export function relationsOf(component: Component): Relations {
	const tags = component.all('Component', 'SvelteComponent', 'SvelteSelf');
	const given = givenProps(component, tags);
	const strings = component.all('Literal', 'TemplateLiteral').map(stringOf);
	return {
		usages: tags.map((tag) => usageOf(component, tag, given)),
		loose: component
			.ofKind('import')
			.filter(({ references }) => references.some(({ type }) => type === 'Identifier'))
			.flatMap(({ name }) => originOfTag(name, [component.root]) ?? []),
		treats: Object.fromEntries([
			...component
				.ofKind('prop')
				.map((prop): [string, Treatment[]] => [prop.exported!, treatmentOf(component, prop)]),
			...(['$$props', '$$restProps'].some((name) => component.top.has(name))
				? [['*', ['opens', 'keeps']] as [string, Treatment[]]]
				: [])
		]),
		usesRunes: component.usesRunes,
		aroundSlots: component.all('SlotElement', 'RenderTag').map((slot) => surroundingsOf(component, slot)),
		selectsSlots: [
			...component
				.all('AttributeSelector')
				.flatMap(({ name, matcher, value }) => (name !== 'slot' ? [] : matcher === '=' ? value! : '*')),
			...strings.flatMap((text = '') =>
				[...text.matchAll(/\[slot\b(?:=['"]?([\w-]+))?/g)].map(([, name = '*']) => name)
			)
		],
		globs: component.all('CallExpression').some((call) => methodCalled(call).name === 'glob')
	};
}

function treatmentOf(component: Component, prop: Variable): Treatment[] {
	const treatments = fatesOf(component, prop).flatMap(({ kind, node, depth }): Treatment[] => {
		if (kind === 'opened' || kind === 'key') return ['opens'];
		if (kind === 'changed' || kind === 'reassigned' || node.type === 'BindDirective') return ['changes'];
		// Deeper down, what is compared or printed is far more often a field than a row.
		const isOfRow = depth === 0 || (depth === 1 && node.type !== 'MemberExpression');
		return kind === 'called' || kind === 'printed' ? [] : isOfRow ? ['opens', 'keeps'] : [];
	});
	const isInEffect = (reference: Node): boolean => {
		const statement = component.pathTo(reference)[3];
		return isReactiveStatement(statement) && !isRepeatable(statement);
	};
	if (prop.writes.length > 0 || prop.references.some(isInEffect)) treatments.push('reacts');
	if (refreshOf(component, prop)) treatments.push('changes');
	return [...new Set(treatments)];
}

/** Whether a `$:` only works out a value, so that running it once more changes nothing. */
function isRepeatable(statement: Node): boolean {
	const targets = declarationsIn(statement).map(([name]) => name);
	let mentions = 0;
	let acts = false;
	visit(statement, (node, path) => {
		if (node.type === 'Identifier' && targets.includes(node.name) && isValueReference(node, path)) mentions++;
		acts ||=
			node.type === 'CallExpression' ||
			node.type === 'UpdateExpression' ||
			(node.type === 'AssignmentExpression' && (node.operator !== '=' || path.length > 2));
	});
	return targets.length > 0 && mentions <= targets.length && !acts;
}

function expressionOf(attribute: Node): Node | undefined {
	if (attribute.type === 'BindDirective' || attribute.type === 'SpreadAttribute') return attribute.expression;
	const parts = attribute.type === 'Attribute' && attribute.value !== true ? [attribute.value].flat() : [];
	return parts.length === 1 && parts[0]!.type === 'ExpressionTag' ? parts[0]!.expression : undefined;
}

function givenProps(component: Component, tags: Tag[]): Map<Node, Given> {
	const given = new Map<Node, Given>();
	for (const attribute of tags.flatMap((tag): Node[] => tag.attributes)) {
		if (!/^(Attribute|SpreadAttribute|BindDirective)$/.test(attribute.type)) continue;
		const name = 'name' in attribute ? (attribute as NodeOf<'Attribute'>).name : '*';
		if (name === 'this') continue;
		const value = expressionOf(attribute);
		const variable = value && component.variableAt(value);
		const isRest = name === '*' && variable?.name.startsWith('$$') === true;
		const isForwarded = isRest || (variable?.kind === 'prop' && variable.writes.length === 0);
		// What a slot's owner spreads is as far out of sight as a caller in another package.
		const isOfSlot =
			name === '*' &&
			variable?.kind === 'markup' &&
			component.pathTo(variable.id ?? component.root).every(({ type }) => type !== 'EachBlock');
		const code = value && functionAt(component, value);
		// A variable that starts out undefined, and then only gets values, is never set back.
		const isNeverReset =
			name !== '*' &&
			variable?.kind === 'own' &&
			!component.usesRunes &&
			variable.writes.every(({ target }) => shapeGiven(component, target).defined > 0);
		given.set(attribute, {
			name,
			bound: attribute.type === 'BindDirective',
			mayBeUndefined: value !== undefined && (name === '*' || definedLevels(component, value) === 0),
			changes:
				value !== undefined &&
				!isForwarded &&
				!isOfSlot &&
				!isNeverReset &&
				component.variablesIn(value).some((each) => canChange(component, each)),
			readsState:
				code !== undefined &&
				variablesReached(component, code).some(
					(each) => each.kind !== 'markup' && canChange(component, each)
				),
			depthChanged: -1,
			from: isForwarded ? [{ prop: isRest ? '*' : variable.exported!, depth: 0, isWhole: true }] : []
		});
	}
	if (given.size === 0) return given;
	for (const variable of component.ofKind('prop', 'own', 'reactive', 'store', 'import')) {
		const passes = fatesOf(component, variable).filter(
			({ kind, node }) => kind === 'passed' && given.has(node)
		);
		const changed = passes.length > 0 ? depthChanged(component, variable) : -1;
		for (const { node, depth, wraps } of passes) {
			const prop = given.get(node)!;
			if (changed >= depth)
				prop.depthChanged = Math.max(
					prop.depthChanged,
					changed === anyDepth ? anyDepth : changed - depth + wraps
				);
			if (variable.kind === 'prop')
				prop.from.push({ prop: variable.exported!, depth: depth - wraps, isWhole: false });
		}
	}
	return given;
}

function definedLevels(component: Component, value: Node): number {
	const variable = component.variableAt(value);
	const declarator = variable?.id && component.parentOf(variable.id);
	const init = declarator?.type === 'VariableDeclarator' ? declarator.init : undefined;
	// A rune's argument is the first value, and a prop's default stands in for a missing one.
	const first =
		component.usesRunes && init?.type === 'CallExpression' && component.rootOf(init.callee)?.name === '$state'
			? init.arguments[0]
			: variable?.kind === 'prop' && variable.writes.length > 0
				? init
				: undefined;
	if (!first) return shapeOf(component, value).defined;
	const later = variable!.writes.flatMap(({ node }) =>
		node.type === 'AssignmentExpression' ? node.right : []
	);
	return Math.min(...[first, ...later].map((each) => shapeOf(component, each).defined));
}

function usageOf(component: Component, tag: Tag, given: Map<Node, Given>): Usage {
	const hasLet = (node: AST.ElementLike): boolean =>
		node.attributes.some(({ type }) => type === 'LetDirective');
	const isNamed = (node: Node): boolean =>
		isTag(node) && (textOf(findAttribute(node, 'slot')) ?? 'default') !== 'default';
	const content = tag.fragment.nodes.filter(
		(node) => !isNamed(node) && node.type !== 'Comment' && (node.type !== 'Text' || node.data.trim())
	);
	const takesSlotProps =
		(hasLet(tag) && !isNamed(tag)) ||
		content.some((node) => isTag(node) && node.type === 'SvelteFragment' && hasLet(node));
	return {
		target: targetOf(component, tag),
		coupled:
			takesSlotProps ||
			tag.fragment.nodes.some(isNamed) ||
			tag.attributes.some(({ type }) => type === 'OnDirective'),
		given: tag.attributes.flatMap((attribute) => given.get(attribute) ?? []),
		hasContent: content.length > 0,
		takesSlotProps,
		around: surroundingsOf(component, tag)
	};
}
