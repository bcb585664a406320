// When a variable changes, and when it does so without becoming another object.
import { originOf } from '../../../base/syntax/origins.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import { dottedName, keyOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Component, Variable } from './component.ts';
import { fatesOf } from './flows.ts';
import type { Fate } from './flows.ts';
import { contains, initialOf } from './functions.ts';
import { spanOf } from './nodes.ts';
import { isDeclaredPrimitive, shapeOf } from './shapes.ts';

/** A depth that stands for any. Unlike `Infinity`, it survives the way from the worker. */
export const anyDepth = 99;

/** The variables that legacy mode marks as changed on a write to this one: itself, or those that its list comes from. */
function markedBy(component: Component, variable: Variable | undefined): Variable[] {
	if (variable?.kind !== 'markup' || !variable.id) return variable ? [variable] : [];
	const block = component.parentOf(component.patternAround(variable.id));
	return block.type === 'EachBlock'
		? component.variablesIn(block.expression).flatMap((each) => markedBy(component, each))
		: [];
}

/** Every assignment and binding that legacy mode takes as news of a variable. */
export const announcementsOf = (component: Component, variable: Variable): Variable['writes'] => [
	...variable.writes,
	...component
		.ofKind('markup')
		.filter((row) => row.writes.length > 0 && markedBy(component, row).includes(variable))
		.flatMap(({ writes }) => writes.map((write) => ({ ...write, depth: write.depth + 1 })))
];

/** Whether the function that makes a change in place also tells legacy mode of it. */
export function isAnnounced(component: Component, variable: Variable, change: Node): boolean {
	const path = component.pathTo(change);
	if (!path.some(isFunction) && path[1]?.type === 'Script') return true;
	const follows = (node: Node): boolean => {
		const branch = component
			.pathTo(node)
			.findLast(
				(outer) =>
					isFunction(outer) ||
					/^(BlockStatement|IfStatement|SwitchCase|(Conditional|Logical)Expression)$/.test(outer.type)
			);
		const isAfterPause = component
			.all('AwaitExpression')
			.some(({ start }) => spanOf(change).end <= start && start < spanOf(node).end);
		return branch !== undefined && contains(branch, change) && !isAfterPause;
	};
	return announcementsOf(component, variable).some(({ node, target }) => target === change || follows(node));
}

/** The changes in place that legacy mode shows, and that a test of identity misses. */
export function changesInPlace(component: Component, variable: Variable): Fate[] {
	const announcements = announcementsOf(component, variable);
	if (announcements.length === 0) return [];
	const fates = fatesOf(component, variable);
	const isKept =
		!isDeclaredPrimitive(component, variable) &&
		fates.some(({ kind }) => kind === 'reassigned') &&
		shapeOf(component, variable).nesting > 0;
	return fates.filter(({ kind, node, depth }) => {
		if (kind === 'reassigned')
			return isKept && (depth === 0 || announcements.some(({ target }) => target === node));
		if (kind === 'called') return isKept || (depth > 0 && isAnnounced(component, variable, node));
		return kind === 'changed' && (isKept || depth > 0 || announcements.some(({ target }) => target === node));
	});
}

/** An assignment that can only fetch the same outside object again, and so is there to show that it has changed. */
export function refreshOf(component: Component, variable: Variable): Node | undefined {
	const sourceOf = (value: Node): string | undefined => {
		const chain = value.type === 'CallExpression' && value.arguments.length === 0 ? value.callee : value;
		const root = component.rootOf(chain);
		return root !== variable && /^(import|module|prop|store)$/.test(root?.kind ?? '')
			? dottedName(chain)
			: undefined;
	};
	const assignments = variable.writes.flatMap(({ node, depth }) =>
		depth === 0 && node.type === 'AssignmentExpression' && !component.isWatched(node) ? node : []
	);
	const refresh = assignments.find(({ right }) => sourceOf(right));
	if (!refresh || isDeclaredPrimitive(component, variable)) return undefined;
	const initial = initialOf(component, variable);
	const others = [...assignments.map(({ right }) => right), ...(initial ? [initial] : [])].filter(
		(value) => sourceOf(value) !== sourceOf(refresh.right)
	);
	const isPlaceholder = (value: Node): boolean =>
		component.referencesIn(value).length === 0 || shapeOf(component, value).nesting === 0;
	return others.every(isPlaceholder) ? refresh : undefined;
}

/** How far below a variable an object may change in place, or -1 if none does. */
export function depthChanged(component: Component, variable: Variable): number {
	if (variable.kind === 'store') return storeDepthChanged(component, variable);
	if (component.usesRunes) return -1;
	if (refreshOf(component, variable)) return anyDepth;
	const changes = changesInPlace(component, variable);
	// Given back to itself with no change in sight, it was changed somewhere else.
	if (changes.length > 0 && changes.every(({ kind }) => kind === 'reassigned')) return anyDepth;
	const bindsChild = fatesOf(component, variable).some(
		({ kind, node }) => kind === 'passed' && node.type === 'BindDirective'
	);
	return bindsChild && !isDeclaredPrimitive(component, variable)
		? anyDepth
		: Math.max(-1, ...changes.map(({ depth }) => depth));
}

function storeDepthChanged(component: Component, value: Variable): number {
	const store = component.top.get(value.name.slice(1))!;
	const path = [component.root];
	if (originOf({ type: 'Identifier', name: store.name, start: 0, end: 0 }, path)?.specifier === '$app/stores')
		return -1;
	const made = store.kind === 'own' ? initialOf(component, store) : undefined;
	if (
		made?.type !== 'CallExpression' ||
		!/^svelte\/(store|motion)$/.test(originOf(made.callee, path)?.specifier ?? '')
	)
		return anyDepth;
	if (made.arguments[0]?.type === 'Literal' && made.arguments[0].value !== null) return -1;
	const isOnlyReplaced = store.references.every((reference) => {
		const member = component.parentOf(reference);
		const call = component.parentOf(member);
		if (call.type !== 'CallExpression' || !/^(set|update)$/.test(keyOf(member) ?? '')) return false;
		const [given] = call.arguments;
		const result = given?.type === 'ArrowFunctionExpression' ? given.body : given;
		const changesArgument =
			given &&
			component
				.variablesIn(given)
				.some((each) => fatesOf(component, each).some(({ kind }) => kind === 'changed'));
		return /^(Object|Array)Expression$/.test(result?.type ?? '') && !changesArgument;
	});
	const changes = fatesOf(component, value).filter(({ kind }) => /^(changed|called|reassigned)$/.test(kind));
	return isOnlyReplaced ? Math.max(-1, ...changes.map(({ depth }) => depth)) : anyDepth;
}

/** Whether a variable can have another value later. */
export function canChange(component: Component, variable: Variable): boolean {
	if (/^(prop|store|reactive)$/.test(variable.kind) || variable.name.startsWith('$$')) return true;
	if (variable.kind === 'own')
		return (
			announcementsOf(component, variable).length > 0 ||
			(component.usesRunes && initialOf(component, variable)?.type === 'CallExpression')
		);
	if (variable.kind !== 'markup') return false;
	const block = variable.id && component.parentOf(component.patternAround(variable.id));
	const source =
		block?.type === 'EachBlock'
			? block.expression
			: block?.type === 'VariableDeclarator'
				? block.init
				: undefined;
	return (
		!source || component.variablesIn(source).some((each) => each !== variable && canChange(component, each))
	);
}
