// When a variable is reassigned, and when its object is mutated.
import { originOf, originOfTag } from '../../../base/syntax/origins.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import { dottedName, keyOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Component, Variable } from './component.ts';
import { sinksOf } from './data-flow.ts';
import type { Sink } from './data-flow.ts';
import { contains, initialOf } from './functions.ts';
import { inferType } from './inference.ts';
import { spanOf } from './nodes.ts';
import { isDeclaredPrimitive, isPrimitiveStore, storeOf } from './primitives.ts';

/** A depth that stands for any. Unlike `Infinity`, it survives JSON from the worker. */
export const anyDepth = 99;

/** The variables that legacy mode invalidates on a write to this one: itself, or those that its list comes from. */
function invalidatedBy(component: Component, variable: Variable): Variable[] {
	if (variable.kind !== 'markup' || !variable.id) return [variable];
	const block = component.declarationOf(variable);
	return block?.type === 'EachBlock'
		? component.variablesIn(block.expression).flatMap((each) => invalidatedBy(component, each))
		: [];
}

/** Every assignment and binding that invalidates a variable in legacy mode. */
export const invalidationsOf = (component: Component, variable: Variable): Variable['writes'] => [
	...variable.writes,
	...component
		.ofKind('markup')
		.filter((row) => row.writes.length > 0 && invalidatedBy(component, row).includes(variable))
		.flatMap(({ writes }) => writes.map((write) => ({ ...write, depth: write.depth + 1 })))
];

const branches = /^(BlockStatement|IfStatement|SwitchCase|(Conditional|Logical)Expression)$/;

/** Whether the function that makes a mutation also invalidates the variable, so that legacy mode renders it. */
export function isInvalidated(component: Component, variable: Variable, change: Node): boolean {
	const path = component.pathTo(change);
	if (!path.some(isFunction) && path[1]?.type === 'Script') return true;
	const follows = (node: Node): boolean => {
		const branch = component.pathTo(node).findLast((outer) => isFunction(outer) || branches.test(outer.type));
		const isAfterAwait = component
			.all('AwaitExpression')
			.some(({ start }) => spanOf(change).end <= start && start < spanOf(node).end);
		return branch !== undefined && contains(branch, change) && !isAfterAwait;
	};
	return invalidationsOf(component, variable).some(({ node, target }) => target === change || follows(node));
}

/** The mutations that legacy mode renders, and that a comparison by identity misses. */
export function mutationsOf(component: Component, variable: Variable): Sink[] {
	const invalidations = invalidationsOf(component, variable);
	if (invalidations.length === 0) return [];
	const sinks = sinksOf(component, variable);
	const isSelfAssigned =
		!isDeclaredPrimitive(component, variable) &&
		sinks.some(({ kind }) => kind === 'reassigned') &&
		inferType(component, variable).nesting > 0;
	return sinks.filter(({ kind, node, depth }) => {
		if (kind === 'reassigned')
			return isSelfAssigned && (depth === 0 || invalidations.some(({ target }) => target === node));
		if (kind === 'called') return isSelfAssigned || (depth > 0 && isInvalidated(component, variable, node));
		return (
			kind === 'mutated' &&
			(isSelfAssigned || depth > 0 || invalidations.some(({ target }) => target === node))
		);
	});
}

/** An assignment that can only get the same outside object again, so its purpose is to force an update. */
export function refreshOf(component: Component, variable: Variable): Node | undefined {
	const sourceOf = (value: Node): string | undefined => {
		const chain = value.type === 'CallExpression' && value.arguments.length === 0 ? value.callee : value;
		const root = component.rootOf(chain);
		return root !== variable && /^(import|module|prop|store)$/.test(root?.kind ?? '')
			? dottedName(chain)
			: undefined;
	};
	const assignments = variable.writes.flatMap(({ node, depth }) =>
		depth === 0 && node.type === 'AssignmentExpression' && !component.isTracked(node) ? node : []
	);
	const refresh = assignments.find(({ right }) => sourceOf(right));
	if (!refresh || isDeclaredPrimitive(component, variable)) return undefined;
	const initial = initialOf(component, variable);
	const others = [...assignments.map(({ right }) => right), ...(initial ? [initial] : [])].filter(
		(value) => sourceOf(value) !== sourceOf(refresh.right)
	);
	const isPlaceholder = (value: Node): boolean =>
		component.referencesIn(value).length === 0 || inferType(component, value).nesting === 0;
	return others.every(isPlaceholder) ? refresh : undefined;
}

/** How many members below a variable an object may be mutated, or -1 if none is. */
export function mutationDepth(component: Component, variable: Variable): number {
	if (variable.kind === 'store') return storeDepthChanged(component, storeOf(component, variable));
	if (component.usesRunes) return -1;
	if (refreshOf(component, variable)) return anyDepth;
	const changes = mutationsOf(component, variable);
	// If it is assigned to itself with no mutation here, it was mutated elsewhere.
	if (changes.length > 0 && changes.every(({ kind }) => kind === 'reassigned')) return anyDepth;
	const bindsChild = sinksOf(component, variable).some(
		({ kind, node }) => kind === 'passed' && node.type === 'BindDirective'
	);
	return bindsChild && !isDeclaredPrimitive(component, variable)
		? anyDepth
		: Math.max(-1, ...changes.map(({ depth }) => depth));
}

/** The same for the value of a store. */
export function storeDepthChanged(component: Component, store: Variable): number {
	if (isPrimitiveStore(component, store)) return -1;
	const path = [component.root];
	if (originOfTag(store.name, path)?.specifier === '$app/stores') return -1;
	const made = store.kind === 'instance' ? initialOf(component, store) : undefined;
	if (made?.type !== 'CallExpression') return anyDepth;
	if (!/^svelte\/(store|motion)$/.test(originOf(made.callee, path)?.specifier ?? '')) return anyDepth;
	if (made.arguments[0]?.type === 'Literal' && made.arguments[0].value !== null) return -1;
	const isOnlyReplaced = store.references.every((reference) => {
		const member = component.parentOf(reference);
		const call = component.parentOf(member);
		if (keyOf(member) === 'subscribe') return true;
		if (call.type !== 'CallExpression' || !/^(set|update)$/.test(keyOf(member) ?? '')) return false;
		const [passed] = call.arguments;
		const result = passed?.type === 'ArrowFunctionExpression' ? passed.body : passed;
		const changesArgument =
			passed && component.variablesIn(passed).some((each) => isMutated(component, each));
		return /^(Object|Array)Expression$/.test(result?.type ?? '') && !changesArgument;
	});
	const value = component.top.get(`$${store.name}`);
	const changes = (value ? sinksOf(component, value) : []).filter(({ kind }) =>
		/^(mutated|called|reassigned)$/.test(kind)
	);
	return isOnlyReplaced ? Math.max(-1, ...changes.map(({ depth }) => depth)) : anyDepth;
}

export const isMutated = (component: Component, variable: Variable): boolean =>
	sinksOf(component, variable).some(({ kind }) => kind === 'mutated');

/** Whether a variable can have another value later. */
export function canChange(component: Component, variable: Variable): boolean {
	if (/^(prop|store|reactive)$/.test(variable.kind) || variable.name.startsWith('$$')) return true;
	if (variable.kind === 'instance')
		return (
			invalidationsOf(component, variable).length > 0 ||
			(component.usesRunes && initialOf(component, variable)?.type === 'CallExpression')
		);
	if (variable.kind !== 'markup') return false;
	const block = component.declarationOf(variable);
	const init = block?.type === 'VariableDeclarator' ? block.init : undefined;
	const source = block?.type === 'EachBlock' ? block.expression : init;
	return (
		!source || component.variablesIn(source).some((each) => each !== variable && canChange(component, each))
	);
}
