// How a component uses others and its own props, which decides whether converting those others is safe.
import type { AST } from 'svelte/compiler';
import { unique } from '../../base/lists.ts';
import { originOf, originOfTag } from '../../base/syntax/origins.ts';
import type { Origin } from '../../base/syntax/origins.ts';
import { declarationsIn, isValueReference } from '../../base/syntax/scope.ts';
import { findAttribute, stringOf, textOf, visit } from '../../base/syntax/tree.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { ancestorsOf } from './listeners.ts';
import type { Ancestors } from './listeners.ts';
import { methodCalled } from './values/built-ins.ts';
import type { Component, Variable } from './values/component.ts';
import { sinksOf } from './values/data-flow.ts';
import { variablesReached } from './values/functions.ts';
import { inferAssigned, inferType } from './values/inference.ts';
import { anyDepth, canChange, mutationDepth, refreshOf } from './values/mutations.ts';
import { hasLet, isBlank, isReactiveStatement, isTag } from './values/nodes.ts';
import type { NodeOf } from './values/nodes.ts';
import { hasStatefulCode, outlivesChild } from './values/passed.ts';
import { isSetToUndefined, storeOf } from './values/primitives.ts';
import { contextKeyOf } from './values/sources.ts';

/** The component that a tag renders: an import, the file itself, or one chosen at run time. */
export type Target = Origin | 'self' | 'dynamic';

/** One prop that a caller passes. */
export interface PassedProp {
	/** `*` for a spread. */
	name: string;
	bound: boolean;
	mayBeUndefined: boolean;
	changes: boolean;
	/** It is or contains a function that may read or write the caller's state. */
	hasStatefulCode: boolean;
	/** It may throw or have another value once the child is removed. */
	outlivesChild: boolean;
	/** The import that it is, or the imported store whose value it is. */
	origin?: Origin;
	/** How many members below the value an object may be mutated, or -1. */
	mutationDepth: number;
	/** The caller's own props that it comes from, and how far below them it lies. `*` is the prop of the same name. */
	from: { prop: string; depth: number; isForwarded: boolean }[];
}

/** How a component uses another. */
export interface Usage {
	target: Target;
	/** It passes named slots, takes slot props or listens for events. */
	coupled: boolean;
	passed: PassedProp[];
	hasContent: boolean;
	/** It has `let:` for the default slot. */
	takesSlotProps: boolean;
	ancestors: Ancestors;
}

/**
 * What a component does with a prop. `reads`: reads its members. `mutates`: changes it in place.
 * `keeps`: compares it, stores it or passes it to unknown code. `reacts`: notices when it gets the same value again.
 */
export type PropUse = 'reads' | 'mutates' | 'keeps' | 'reacts';

export interface Relations {
	usages: Usage[];
	/** Imports that it uses as values, and that a dynamic tag may therefore render. */
	importedValues: Origin[];
	/** What it does with each legacy prop. `*` stands for those in `$$props` and `$$restProps`. */
	propUses: Record<string, PropUse[]>;
	usesRunes: boolean;
	/** Where it renders its content. */
	slotAncestors: Ancestors[];
	/** The values of the `slot` attribute that it has a selector for. `*` is any. */
	selectsSlots: string[];
	/** The contexts that it sets. */
	contexts: { key: string; hasStatefulCode: boolean }[];
	/** It uses `import.meta.glob`. */
	globs: boolean;
}

type Tag = AST.Component | AST.SvelteComponent | AST.SvelteSelf;

export function targetOf(component: Component, tag: Tag): Target {
	if (tag.type === 'SvelteSelf') return 'self';
	const variable = component.rootOf(tag.type === 'Component' ? tag : tag.expression);
	if (variable && (variable.writes.length > 0 || variable.kind === 'prop')) return 'dynamic';
	const path = component.pathTo(tag);
	return (
		(tag.type === 'Component' ? originOfTag(tag.name, path) : originOf(tag.expression, path)) ?? 'dynamic'
	);
}

export function relationsOf(component: Component): Relations {
	const tags = component.all('Component', 'SvelteComponent', 'SvelteSelf');
	const passed = passedProps(component, tags);
	const strings = component.all('Literal', 'TemplateLiteral').map(stringOf);
	const propUses = new Map(component.ofKind('prop').map((prop) => [prop.exported!, usesOf(component, prop)]));
	if (component.top.has('$$props') || component.top.has('$$restProps')) propUses.set('*', ['reads', 'keeps']);
	return {
		usages: tags.map((tag) => usageOf(component, tag, passed)),
		importedValues: component
			.ofKind('import')
			.filter(({ references }) => references.some(({ type }) => type === 'Identifier'))
			.flatMap(({ name }) => originOfTag(name, [component.root]) ?? []),
		propUses: Object.fromEntries(propUses),
		usesRunes: component.usesRunes,
		slotAncestors: component.all('SlotElement', 'RenderTag').map((slot) => ancestorsOf(component, slot)),
		selectsSlots: [
			...component
				.all('AttributeSelector')
				.flatMap(({ name, matcher, value }) => (name !== 'slot' ? [] : matcher === '=' ? value! : '*')),
			...strings.flatMap((text = '') =>
				[...text.matchAll(/\[slot\b(?:=['"]?([\w-]+))?/g)].map(([, name = '*']) => name)
			)
		],
		contexts: component.all('CallExpression').flatMap((call) => {
			const key = contextKeyOf(component, call, 'setContext');
			const value = call.arguments[1];
			if (key === undefined || !value) return [];
			const isFromOutside = variablesReached(component, value).some(({ kind }) =>
				/^(prop|import)$/.test(kind)
			);
			return { key, hasStatefulCode: isFromOutside || hasStatefulCode(component, value) };
		}),
		globs: component.all('CallExpression').some((call) => methodCalled(call).name === 'glob')
	};
}

function usesOf(component: Component, prop: Variable): PropUse[] {
	const uses = sinksOf(component, prop).flatMap(({ kind, node, depth }): PropUse[] => {
		if (kind === 'read' || kind === 'key') return ['reads'];
		if (kind === 'mutated' || kind === 'reassigned' || node.type === 'BindDirective') return ['mutates'];
		// Deeper down, what is compared or printed is far more often a field than a row.
		const isOfRow = depth === 0 || (depth === 1 && node.type !== 'MemberExpression');
		return kind === 'called' || kind === 'rendered' ? [] : isOfRow ? ['reads', 'keeps'] : [];
	});
	const isInEffect = (reference: Node): boolean => {
		const statement = component.pathTo(reference)[3];
		return isReactiveStatement(statement) && !isRepeatable(statement);
	};
	if (prop.writes.length > 0 || prop.references.some(isInEffect)) uses.push('reacts');
	if (refreshOf(component, prop)) uses.push('mutates');
	return unique(uses);
}

/** Whether a `$:` only computes a value, so that running it once more changes nothing. */
function isRepeatable(statement: Node): boolean {
	const targets = declarationsIn(statement).map(([name]) => name);
	let mentions = 0;
	let hasEffect = false;
	visit(statement, (node, path) => {
		if (node.type === 'Identifier' && targets.includes(node.name) && isValueReference(node, path)) mentions++;
		hasEffect ||=
			node.type === 'CallExpression' ||
			node.type === 'UpdateExpression' ||
			(node.type === 'AssignmentExpression' && (node.operator !== '=' || path.length > 2));
	});
	return targets.length > 0 && mentions <= targets.length && !hasEffect;
}

function expressionOf(attribute: Node): Node | undefined {
	if (attribute.type === 'BindDirective' || attribute.type === 'SpreadAttribute') return attribute.expression;
	const parts = attribute.type === 'Attribute' && attribute.value !== true ? [attribute.value].flat() : [];
	return parts.length === 1 && parts[0]!.type === 'ExpressionTag' ? parts[0]!.expression : undefined;
}

function passedProps(component: Component, tags: Tag[]): Map<Node, PassedProp> {
	const passed = new Map<Node, PassedProp>();
	for (const attribute of tags.flatMap((tag): Node[] => tag.attributes)) {
		if (!/^(Attribute|SpreadAttribute|BindDirective)$/.test(attribute.type)) continue;
		const name = 'name' in attribute ? (attribute as NodeOf<'Attribute'>).name : '*';
		if (name === 'this') continue;
		const value = expressionOf(attribute);
		const variable = value && component.variableAt(value);
		const isRest = name === '*' && variable?.name.startsWith('$$') === true;
		const isForwarded = isRest || (variable?.kind === 'prop' && variable.writes.length === 0);
		// Spread slot props are as unknown as the props of a caller in another package.
		const isOfSlot =
			name === '*' &&
			variable?.kind === 'markup' &&
			component.pathTo(variable.id ?? component.root).every(({ type }) => type !== 'EachBlock');
		// A variable that starts out undefined, and then only gets values, is never set back.
		const isNeverReset =
			name !== '*' &&
			variable?.kind === 'instance' &&
			!component.usesRunes &&
			variable.writes.every(({ target }) => inferAssigned(component, target).defined > 0);
		passed.set(attribute, {
			name,
			bound: attribute.type === 'BindDirective',
			mayBeUndefined: value !== undefined && (name === '*' || definedLevels(component, value) === 0),
			changes:
				value !== undefined &&
				!isForwarded &&
				!isOfSlot &&
				!isNeverReset &&
				component.variablesIn(value).some((each) => canChange(component, each)),
			hasStatefulCode: value !== undefined && hasStatefulCode(component, value),
			outlivesChild: value !== undefined && outlivesChild(component, attribute, value),
			origin:
				variable?.kind === 'import' ||
				(variable?.kind === 'store' && !isSetToUndefined(component, storeOf(component, variable)))
					? originOfTag(variable.name.replace(/^\$/, ''), [component.root])
					: undefined,
			mutationDepth: -1,
			from: isForwarded ? [{ prop: isRest ? '*' : variable.exported!, depth: 0, isForwarded: true }] : []
		});
	}
	if (passed.size === 0) return passed;
	for (const variable of component.ofKind('prop', 'instance', 'reactive', 'store', 'import')) {
		const passes = sinksOf(component, variable).filter(
			({ kind, node }) => kind === 'passed' && passed.has(node)
		);
		const changed = passes.length > 0 ? mutationDepth(component, variable) : -1;
		for (const { node, depth, wraps } of passes) {
			const prop = passed.get(node)!;
			if (changed >= depth)
				prop.mutationDepth = Math.max(
					prop.mutationDepth,
					changed === anyDepth ? anyDepth : changed - depth + wraps
				);
			if (variable.kind === 'prop')
				prop.from.push({ prop: variable.exported!, depth: depth - wraps, isForwarded: false });
		}
	}
	return passed;
}

function definedLevels(component: Component, value: Node): number {
	const variable = component.variableAt(value);
	const declarator = variable?.id && component.parentOf(variable.id);
	const init = declarator?.type === 'VariableDeclarator' ? declarator.init : undefined;
	// A rune's argument is the first value, and a prop's default replaces a missing one.
	const isState =
		component.usesRunes &&
		init?.type === 'CallExpression' &&
		component.rootOf(init.callee)?.name === '$state';
	const isWrittenProp = variable?.kind === 'prop' && variable.writes.length > 0;
	const first = isState ? init.arguments[0] : isWrittenProp && init;
	if (!first) return inferType(component, value).defined;
	const later = variable!.writes.flatMap(({ node }) =>
		node.type === 'AssignmentExpression' ? node.right : []
	);
	return Math.min(...[first, ...later].map((each) => inferType(component, each).defined));
}

function usageOf(component: Component, tag: Tag, passed: Map<Node, PassedProp>): Usage {
	const isNamed = (node: Node): boolean =>
		isTag(node) && (textOf(findAttribute(node, 'slot')) ?? 'default') !== 'default';
	const content = tag.fragment.nodes.filter(
		(node) => !isNamed(node) && node.type !== 'Comment' && !isBlank(node)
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
		passed: tag.attributes.flatMap((attribute) => passed.get(attribute) ?? []),
		hasContent: content.length > 0,
		takesSlotProps,
		ancestors: ancestorsOf(component, tag)
	};
}
