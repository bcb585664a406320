// Variables: a primitive, a value that is only replaced, or plain data that nothing else holds.
import type { Node } from '../../../base/syntax/tree.ts';
import { methodCalled, methods } from '../values/built-ins.ts';
import { announcementsOf, changesInPlace, isAnnounced, refreshOf } from '../values/changes.ts';
import type { Component, Variable } from '../values/component.ts';
import { fatesOf } from '../values/flows.ts';
import type { Fate } from '../values/flows.ts';
import { initialOf } from '../values/functions.ts';
import { isDeclaredPrimitive, shapeGiven, shapeOf } from '../values/shapes.ts';
import type { Shape } from '../values/shapes.ts';
import { checkRepeats, childTreats } from './children.ts';
import type { Conversion } from './doubt.ts';

const isShown = (component: Component, variable: Variable): boolean =>
	variable.references.some((reference) => component.isWatched(reference));

/** Checks each variable, and returns the names whose `$state` must be `$state.raw` to behave as before. */
export function checkState(conversion: Conversion): Set<string> {
	const { before, runes, doubt, quote } = conversion;
	const raw = new Set<string>();
	for (const variable of before.ofKind('own', 'reactive', 'import', 'prop')) {
		const { name, kind } = variable;
		const [change] = changesInPlace(before, variable);
		if (runes.get(name) === '$state') {
			if (change && isShown(before, variable)) checkProxy(conversion, variable);
			else if (shapeOf(before, variable).nesting > 0) {
				raw.add(name);
				checkRaw(conversion, variable);
				checkRepeats(conversion, variable);
			}
		} else if (change && (kind === 'prop' || isShown(before, variable))) {
			const what =
				kind === 'prop' ? 'prop' : kind === 'import' ? 'import' : runes.has(name) ? '`$derived`' : 'variable';
			doubt(
				change.node,
				`${quote(change.node)} changes the ${what} \`${name}\` in place, which no longer updates the view. Assign a new object, or keep the value in \`$state\` where it is made`
			);
		} else if (kind === 'prop' && variable.writes.length > 0) checkBindable(conversion, variable);
		checkSharing(conversion, variable);
		checkRefresh(conversion, variable);
	}

	const followed = new Set(
		before
			.ofKind('own', 'reactive', 'import', 'prop', 'store')
			.flatMap((each) =>
				announcementsOf(before, each).length > 0 ? fatesOf(before, each).map(({ node }) => node) : []
			)
	);
	for (const { target, depth } of before.ofKind('markup').flatMap(({ writes }) => writes))
		if (depth > 0 && !followed.has(target))
			doubt(
				target,
				`${quote(target)} is written to, but does not come from \`$state\`, so the view may not follow. Keep the value in \`$state\``
			);
	return raw;
}

function checkRaw({ before, doubt }: Conversion, variable: Variable): void {
	if (isDeclaredPrimitive(before, variable)) return;
	for (const { kind, node } of fatesOf(before, variable))
		if (kind === 'passed' && node.type === 'BindDirective' && node.name !== 'this')
			doubt(
				node,
				`The child may change \`${variable.name}\` in place through \`bind:${node.name}\`, which no longer updates this view. Convert the two together, with \`$state\``,
				childTreats(before, node, 'changes')
			);
}

function checkRefresh({ before, doubt, quote }: Conversion, variable: Variable): void {
	const refresh = refreshOf(before, variable);
	const isShownInside = ({ kind, node }: Fate): boolean =>
		/^(opened|passed|escapes|key)$/.test(kind) && before.isWatched(node);
	if (refresh && fatesOf(before, variable).some(isShownInside))
		doubt(
			refresh,
			`${quote(refresh)} may assign the same object again, which no longer updates the view. Assign a copy`
		);
}

/** An object that is changed under one name and then assigned to state again is no news to runes. */
function checkSharing({ before, runes, doubt }: Conversion, variable: Variable): void {
	if (runes.get(variable.name) === '$state' && changesInPlace(before, variable).length > 0) return;
	const fates = fatesOf(before, variable);
	for (const { kind, node, depth, wraps } of fates) {
		const holder = kind === 'stored' && before.writerOf(node) ? before.rootOf(node) : undefined;
		if (!holder || !runes.has(holder.name) || isDeclaredPrimitive(before, holder)) continue;
		const isChanged = fates.some(
			(each) =>
				(each.kind === 'changed' || (each.kind === 'called' && wraps === 0)) &&
				each.depth >= depth &&
				before.rootOf(each.node) !== holder
		);
		if (isChanged && shapeOf(before, holder).nesting > 0)
			doubt(
				node,
				`\`${holder.name}\` is given an object of \`${variable.name}\`, which is changed in place, and the same object again no longer updates the view. Assign a copy, or make \`${variable.name}\` \`$state\``
			);
	}
}

/** A value assigned to a bindable prop is made a proxy too. */
function checkBindable(conversion: Conversion, variable: Variable): void {
	const { before } = conversion;
	const initial = initialOf(before, variable);
	const shapes = [
		...(initial ? [shapeOf(before, initial)] : []),
		...variable.writes.map(({ target }) => shapeGiven(before, target))
	];
	const isKnown = ({ nesting }: Shape): boolean =>
		nesting < Infinity || !isDeclaredPrimitive(before, variable);
	const nesting = Math.max(0, ...shapes.filter(isKnown).map((shape) => shape.nesting));
	checkExposure(conversion, variable, nesting);
	const silent = fatesOf(before, variable).find(
		({ kind, node }) => kind === 'changed' && !isAnnounced(before, variable, node)
	);
	if (silent && nesting > 0) doubtSilent(conversion, variable, silent);
}

function doubtSilent({ doubt, quote }: Conversion, { name }: Variable, { node }: Fate): void {
	doubt(
		node,
		`${quote(node)} changes \`${name}\` without updating the view, and with \`$state\` it will. Work on a copy if that is not wanted`
	);
}

function checkProxy(conversion: Conversion, variable: Variable): void {
	const { before, doubt, quote } = conversion;
	const { name } = variable;
	const { plain, nesting } = shapeOf(before, variable);
	const isNode = variable.writes.some(
		({ node, depth }) => depth === 0 && node.type === 'BindDirective' && node.name === 'this'
	);
	const changes = changesInPlace(before, variable);
	const unseen = changes.find(({ kind, depth }) => isNode || depth >= plain || kind === 'called');
	if (unseen) {
		const made = initialOf(before, variable);
		const className = made?.type === 'NewExpression' ? before.variableAt(made.callee)?.name : undefined;
		const advice = /^(Set|Map|Date|URL|URLSearchParams)$/.test(className ?? '')
			? `Use \`Svelte${className}\` from svelte/reactivity`
			: className
				? `Declare the fields of \`${className}\` with \`$state\``
				: 'Use `$state.raw` and assign a new value, or `SvelteSet` and its kin for a collection';
		return doubt(
			unseen.node,
			`${quote(unseen.node)} changes \`${name}\` in place, and it is not known to be plain data of this component: \`$state\` does not see into an instance, and does not write through to a shared object. ${advice}`
		);
	}
	if (changes.every(({ kind }) => kind === 'reassigned') && nesting > plain)
		return doubt(
			changes[0]!.node,
			`Assigning \`${name}\` to itself no longer updates the view. Keep what changes in \`$state\``
		);
	const silent = fatesOf(before, variable).find(
		({ kind, node }) => kind === 'changed' && !isAnnounced(before, variable, node)
	);
	if (silent) doubtSilent(conversion, variable, silent);
	if (before.patternAround(variable.id!) !== variable.id)
		doubt(
			variable.id,
			`\`${name}\` is changed in place, and shares one \`$state\` with the rest of its pattern. Declare it on its own`
		);
	for (const { kind, node } of fatesOf(before, variable))
		if (kind === 'passed' && node.type !== 'BindDirective')
			doubt(
				node,
				`The child that gets ${quote(node)} ran its \`$:\` and took the value anew on every change to \`${name}\`, and now only on a change to that part. Convert the two together`,
				childTreats(before, node, 'reacts')
			);
	checkExposure(conversion, variable, nesting);
}

/** Where a proxy can be told from the object that it stands for. */
function checkExposure({ before, doubt, quote }: Conversion, variable: Variable, nesting: number): void {
	const { name } = variable;
	const fates = fatesOf(before, variable).filter(({ depth }) => depth < nesting);
	const compared = new Set(fates.flatMap(({ kind, node }) => (kind === 'compared' ? node : [])));
	for (const { kind, node, depth } of fates) {
		if (
			depth > 0 &&
			node.type === 'MemberExpression' &&
			kind !== 'stored' &&
			shapeOf(before, node).nesting === 0
		)
			continue;
		if (kind === 'compared') {
			if (!isComparedSafely(before, node, compared))
				doubt(
					node,
					`\`${name}\` becomes a proxy, which is never identical to the original object, and ${quote(node)} is compared by identity. Compare ids, or use \`$state.raw\` and assign new values`
				);
		}
		if (kind === 'escapes' || kind === 'stored')
			doubt(
				node,
				`\`${name}\` becomes a proxy, and is handed on at ${quote(node)}: there it cannot be cloned, and changes to it are seen differently. Hand on \`$state.snapshot(...)\``
			);
		if (kind === 'key')
			doubt(
				node,
				`\`{#key}\` no longer starts again when \`${name}\` changes in place. Use the fields that matter as the key`
			);
		if (kind === 'passed')
			doubt(
				node,
				`\`${name}\` becomes a proxy, and the child that gets ${quote(node)} may change, compare or clone it. Convert the two together, or pass \`$state.snapshot(...)\``,
				childTreats(before, node, 'changes', 'keeps')
			);
	}
}

/** Whether the other side of a comparison or a search is a primitive, or a part of the same state. */
function isComparedSafely(component: Component, node: Node, compared: Set<Node>): boolean {
	const isSafe = (other: Node | null | undefined): boolean =>
		!other || compared.has(other) || shapeOf(component, other).nesting === 0;
	const parent = component.parentOf(node);
	if (node.type === 'CallExpression' && methods.searching.has(methodCalled(node).name))
		return isSafe(node.arguments[0]);
	if (parent.type === 'BinaryExpression') return isSafe(parent.left === node ? parent.right : parent.left);
	if (parent.type === 'SwitchStatement') return parent.cases.every(({ test }) => isSafe(test));
	const { receiver } = methodCalled(parent);
	return receiver !== undefined && (compared.has(parent) || shapeOf(component, receiver).nesting <= 1);
}
