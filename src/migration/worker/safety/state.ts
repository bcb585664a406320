// A variable is safe as a primitive, as a value that is only replaced, or as plain data that nothing else refers to.
import type { Node } from '../../../base/syntax/tree.ts';
import { methodCalled, methods } from '../values/built-ins.ts';
import type { Component, Variable } from '../values/component.ts';
import { sinksOf } from '../values/data-flow.ts';
import type { Sink } from '../values/data-flow.ts';
import { initialOf } from '../values/functions.ts';
import { inferAssigned, inferType } from '../values/inference.ts';
import type { InferredType } from '../values/inference.ts';
import { invalidationsOf, mutationsOf, isInvalidated, refreshOf } from '../values/mutations.ts';
import { isDeclaredPrimitive } from '../values/primitives.ts';
import { ifChildUses } from './conversion.ts';
import type { Conversion } from './conversion.ts';

const isRendered = (component: Component, variable: Variable): boolean =>
	variable.references.some((reference) => component.isTracked(reference));

/** Checks each variable, and returns the names whose `$state` must be `$state.raw` to behave as before. */
export function checkState(conversion: Conversion): Set<string> {
	const { before, runes, warn, quote } = conversion;
	const raw = new Set<string>();
	for (const variable of before.ofKind('instance', 'reactive', 'import', 'prop')) {
		const { name, kind } = variable;
		const [change] = mutationsOf(before, variable);
		if (runes.get(name) === '$state') {
			if (change && isRendered(before, variable)) checkProxy(conversion, variable);
			else if (inferType(before, variable).nesting > 0) {
				raw.add(name);
				checkRaw(conversion, variable);
				checkSameObject(conversion, variable);
			}
		} else if (change && (kind === 'prop' || isRendered(before, variable))) {
			const what =
				kind === 'prop' ? 'prop' : kind === 'import' ? 'import' : runes.has(name) ? '`$derived`' : 'variable';
			warn(
				change.node,
				`${quote(change.node)} mutates the ${what} \`${name}\`, which no longer updates the view. Assign a new object, or keep the value in \`$state\` where it is created`
			);
		} else if (kind === 'prop' && variable.writes.length > 0) checkBindable(conversion, variable);
		checkSharing(conversion, variable);
		checkRefresh(conversion, variable);
	}

	const followed = new Set(
		before
			.ofKind('instance', 'reactive', 'import', 'prop', 'store')
			.flatMap((each) =>
				invalidationsOf(before, each).length > 0 ? sinksOf(before, each).map(({ node }) => node) : []
			)
	);
	for (const { target, depth } of before.ofKind('markup').flatMap(({ writes }) => writes))
		if (depth > 0 && !followed.has(target))
			warn(
				target,
				`${quote(target)} is written to, but does not come from \`$state\`, so the view may not update. Keep the value in \`$state\``
			);
	return raw;
}

function checkRaw({ before, warn }: Conversion, variable: Variable): void {
	if (isDeclaredPrimitive(before, variable)) return;
	for (const { kind, node } of sinksOf(before, variable))
		if (kind === 'passed' && node.type === 'BindDirective' && node.name !== 'this')
			warn(
				node,
				`The child may mutate \`${variable.name}\` through \`bind:${node.name}\`, which no longer updates this view. Convert both components together, with \`$state\``,
				ifChildUses(before, node, 'mutates')
			);
}

/** In legacy mode, assigning the same object again counts as a change. */
function checkSameObject({ before, warn, quote }: Conversion, variable: Variable): void {
	const mayRepeat = variable.writes.some(({ node }) =>
		node.type === 'AssignmentExpression'
			? !/^(Object|Array|New)Expression$/.test(node.right.type) && inferType(before, node.right).nesting > 0
			: node.type === 'BindDirective' && node.name !== 'this'
	);
	if (!mayRepeat || isDeclaredPrimitive(before, variable)) return;
	for (const { kind, node } of sinksOf(before, variable)) {
		const isNoticed =
			kind === 'key' ||
			(kind === 'escapes' && before.pathTo(node).some(({ type }) => type === 'UseDirective'));
		if (isNoticed || (kind === 'passed' && node.type !== 'BindDirective'))
			warn(
				node,
				`When \`${variable.name}\` is assigned the object that it already holds, ${quote(node)} no longer updates. Assign a copy to make it update`,
				isNoticed ? undefined : ifChildUses(before, node, 'reacts')
			);
	}
}

function checkRefresh({ before, warn, quote }: Conversion, variable: Variable): void {
	const refresh = refreshOf(before, variable);
	const rendersMembers = ({ kind, node }: Sink): boolean =>
		/^(read|passed|escapes|key)$/.test(kind) && before.isTracked(node);
	if (refresh && sinksOf(before, variable).some(rendersMembers))
		warn(
			refresh,
			`${quote(refresh)} may assign the same object again, which no longer updates the view. Assign a copy`
		);
}

/** With runes, an object that is mutated through one variable and assigned to state again triggers no update. */
function checkSharing({ before, runes, warn }: Conversion, variable: Variable): void {
	if (runes.get(variable.name) === '$state' && mutationsOf(before, variable).length > 0) return;
	const sinks = sinksOf(before, variable);
	for (const { kind, node, depth, wraps } of sinks) {
		const target = kind === 'stored' && before.writerOf(node) ? before.rootOf(node) : undefined;
		if (!target || !runes.has(target.name) || isDeclaredPrimitive(before, target)) continue;
		const isChanged = sinks.some(
			(each) =>
				(each.kind === 'mutated' || (each.kind === 'called' && wraps === 0)) &&
				each.depth >= depth &&
				before.rootOf(each.node) !== target
		);
		if (isChanged && inferType(before, target).nesting > 0)
			warn(
				node,
				`\`${target.name}\` is assigned an object from \`${variable.name}\`, which is mutated, and assigning the same object again no longer updates the view. Assign a copy, or declare \`${variable.name}\` with \`$state\``
			);
	}
}

/** A value assigned to a bindable prop is made a proxy too. */
function checkBindable(conversion: Conversion, variable: Variable): void {
	const { before } = conversion;
	const initial = initialOf(before, variable);
	const types = [
		...(initial ? [inferType(before, initial)] : []),
		...variable.writes.map(({ target }) => inferAssigned(before, target))
	];
	const isKnown = ({ nesting }: InferredType): boolean =>
		nesting < Infinity || !isDeclaredPrimitive(before, variable);
	const nesting = Math.max(0, ...types.filter(isKnown).map((inferred) => inferred.nesting));
	checkProxyLeaks(conversion, variable, nesting);
	if (nesting > 0) checkSilentMutation(conversion, variable);
}

function checkSilentMutation({ before, warn, quote }: Conversion, variable: Variable): void {
	const silent = sinksOf(before, variable).find(
		({ kind, node }) => kind === 'mutated' && !isInvalidated(before, variable, node)
	);
	if (!silent) return;
	warn(
		silent.node,
		`${quote(silent.node)} mutated \`${variable.name}\` without updating the view. With \`$state\` the view will update: mutate a copy if it should not`
	);
}

function checkProxy(conversion: Conversion, variable: Variable): void {
	const { before, warn, quote } = conversion;
	const { name } = variable;
	const { plain, nesting } = inferType(before, variable);
	const isNode = variable.writes.some(
		({ node, depth }) => depth === 0 && node.type === 'BindDirective' && node.name === 'this'
	);
	const changes = mutationsOf(before, variable);
	const untracked = changes.find(({ kind, depth }) => isNode || depth >= plain || kind === 'called');
	if (untracked) {
		const made = initialOf(before, variable);
		const className = made?.type === 'NewExpression' ? before.variableAt(made.callee)?.name : undefined;
		const advice = /^(Set|Map|Date|URL|URLSearchParams)$/.test(className ?? '')
			? `Use \`Svelte${className}\` from svelte/reactivity`
			: className
				? `Declare the fields of \`${className}\` with \`$state\``
				: 'Use `$state.raw` and assign a new value, or `SvelteSet` or `SvelteMap` for a collection';
		return warn(
			untracked.node,
			`${quote(untracked.node)} mutates \`${name}\`, which may be a class instance or an object shared with other code. \`$state\` does not track an instance, and does not write through to a shared object. ${advice}`
		);
	}
	if (changes.every(({ kind }) => kind === 'reassigned') && nesting > plain)
		return warn(
			changes[0]!.node,
			`Assigning \`${name}\` to itself no longer updates the view. Keep what changes in \`$state\``
		);
	checkSilentMutation(conversion, variable);
	if (before.patternAround(variable.id!) !== variable.id)
		warn(
			variable.id,
			`\`${name}\` is mutated, and shares one \`$state\` with the other variables of its destructuring. Declare it on its own`
		);
	for (const { kind, node } of sinksOf(before, variable))
		if (kind === 'passed' && node.type !== 'BindDirective')
			warn(
				node,
				`The child that gets ${quote(node)} reran its \`$:\` statements and reset the prop on every change to \`${name}\`. Now it does so only when that value itself changes. Convert both components together`,
				ifChildUses(before, node, 'reacts')
			);
	checkProxyLeaks(conversion, variable, nesting);
}

/** The places where a proxy behaves differently from the original object. */
function checkProxyLeaks({ before, warn, quote }: Conversion, variable: Variable, nesting: number): void {
	const { name } = variable;
	const sinks = sinksOf(before, variable).filter(({ depth }) => depth < nesting);
	const compared = new Set(sinks.flatMap(({ kind, node }) => (kind === 'compared' ? node : [])));
	for (const { kind, node, depth } of sinks) {
		const isMember = depth > 0 && node.type === 'MemberExpression' && kind !== 'stored';
		if (isMember && inferType(before, node).nesting === 0) continue;
		if (kind === 'compared' && !isComparedSafely(before, node, compared))
			warn(
				node,
				`\`${name}\` becomes a proxy, which is never identical to the original object, and ${quote(node)} is compared by identity. Compare ids, or use \`$state.raw\` and assign new values`
			);
		if (kind === 'escapes' || kind === 'stored')
			warn(
				node,
				`\`${name}\` becomes a proxy, and is passed to other code at ${quote(node)}. A proxy cannot be cloned, and mutating it does not change the original object. Pass \`$state.snapshot(...)\``
			);
		if (kind === 'key')
			warn(
				node,
				`\`{#key}\` no longer recreates its content when \`${name}\` is mutated. Use the fields that matter as the key`
			);
		if (kind === 'passed')
			warn(
				node,
				`\`${name}\` becomes a proxy, and the child that gets ${quote(node)} may mutate, compare or clone it. Convert both components together, or pass \`$state.snapshot(...)\``,
				ifChildUses(before, node, 'mutates', 'keeps')
			);
	}
}

/** Whether the other side of a comparison or a search is a primitive, or a part of the same state. */
function isComparedSafely(component: Component, node: Node, compared: Set<Node>): boolean {
	const isSafe = (other: Node | null | undefined): boolean =>
		!other || compared.has(other) || inferType(component, other).nesting === 0;
	const parent = component.parentOf(node);
	if (node.type === 'CallExpression' && methods.searching.has(methodCalled(node).name))
		return isSafe(node.arguments[0]);
	if (parent.type === 'BinaryExpression') return isSafe(parent.left === node ? parent.right : parent.left);
	if (parent.type === 'SwitchStatement') return parent.cases.every(({ test }) => isSafe(test));
	const { receiver } = methodCalled(parent);
	return receiver !== undefined && (compared.has(parent) || inferType(component, receiver).nesting <= 1);
}
