// A subscriber or a function can deliver the same object again, mutated. With runes that is no change.
import { calledExport } from '../../../base/syntax/origins.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Returned } from '../export-effects.ts';
import { methodCalled } from '../values/built-ins.ts';
import type { Component, Variable } from '../values/component.ts';
import { sinksOf } from '../values/data-flow.ts';
import type { Sink } from '../values/data-flow.ts';
import { contains, functionAt, reachableCode } from '../values/functions.ts';
import { inferType } from '../values/inference.ts';
import {
	anyDepth,
	canChange,
	isMutated,
	mutationDepth,
	mutationsOf,
	storeDepthChanged
} from '../values/mutations.ts';
import { isDeclaredPrimitive } from '../values/primitives.ts';
import { isUnknownCall, sourcesOf, valuesOf } from '../values/sources.ts';
import { allOf, ifChildUses, ifHoldsObjects } from './conversion.ts';
import type { Condition, Conversion } from './conversion.ts';
import { originCalled } from './expressions.ts';

/** For each place that renders the members of an object, what else must be true for it to do so. */
function viewsAmong(component: Component, sinks: Sink[]): (Condition | undefined)[] {
	return sinks
		.filter(({ kind, node }) => /^(read|passed|escapes|key)$/.test(kind) && component.isTracked(node))
		.map(({ kind, node }) => (kind === 'passed' ? ifChildUses(component, node, 'reads') : undefined));
}

export function checkSameObjects(conversion: Conversion): void {
	const { before, runes } = conversion;
	for (const call of before.all('CallExpression'))
		if (methodCalled(call).name === 'subscribe' && call.arguments[0])
			checkSubscriber(conversion, call, call.arguments[0]);
	for (const variable of before.ofKind('instance', 'reactive', 'prop', 'markup')) {
		const isConst =
			variable.kind === 'markup' && before.declarationOf(variable)?.type === 'VariableDeclarator';
		if (!isConst && (variable.kind === 'markup' || !runes.has(variable.name))) continue;
		if (isDeclaredPrimitive(before, variable) || mutationsOf(before, variable).length > 0) continue;
		for (const value of valuesOf(before, variable))
			if (isConst || variable.writes.some(({ node }) => contains(node, value)))
				checkResult(conversion, variable, value);
	}
}

function checkSubscriber({ before, warn, quote }: Conversion, call: Node, subscriber: Node): void {
	const parameter = functionAt(before, subscriber)?.params[0];
	if (!parameter) return;
	const receiver = methodCalled(call).receiver!;
	const store = before.variableAt(receiver);
	const changed = store ? storeDepthChanged(before, store) : anyDepth;
	for (const variable of before.ofKind('local').filter(({ id }) => id && contains(parameter, id))) {
		const sinks = sinksOf(before, variable);
		const targets = sinks.flatMap(({ kind, node }) => (kind === 'stored' && before.rootOf(node)) || []);
		if (targets.every((target) => isDeclaredPrimitive(before, target))) continue;
		// Of a copy, only the items that a block memoizes go stale.
		const isCopied = sinks.every(({ kind, wraps }) => kind !== 'stored' || wraps > 0);
		const stale = sinks.filter(
			({ memo, depth, wraps }) =>
				wraps === 0 && (memo ?? !isCopied) && changed >= (memo?.depth ?? Math.min(depth, 0))
		);
		for (const view of viewsAmong(before, stale))
			warn(
				call,
				`If an update mutates the value of ${quote(receiver)}, \`${targets[0]!.name}\` gets the same objects again, which no longer updates the view. Read the store with \`$\` where it is rendered, or assign a deep copy`,
				allOf(view, store && ifHoldsObjects(before, store))
			);
	}
}

function checkResult({ before, warn, quote }: Conversion, variable: Variable, value: Node): void {
	const views = viewsAmong(
		before,
		sinksOf(before, variable).filter(({ wraps }) => wraps === 0)
	);
	if (views.length === 0) return;
	const report = (call: Node, ...conditions: (Condition | undefined)[]): void => {
		for (const view of views)
			warn(
				value,
				`${quote(call)} may return the same object again after it was mutated, and then \`${variable.name}\` no longer updates the view. Assign a copy of the result`,
				allOf(view, ...conditions)
			);
	};
	const objectsAmong = (nodes: Node[]): Variable[] =>
		nodes
			.flatMap((node) => before.variableAt(node) ?? [])
			.filter(
				(each) =>
					!/^(local|global)$/.test(each.kind) &&
					!isDeclaredPrimitive(before, each) &&
					inferType(before, each).nesting > 0
			);
	const isDerived = before.isTracked(value);
	const sources = sourcesOf(before, value);
	const helpers = isDerived ? reachableCode(before, value).slice(1) : [];
	const isMutatedByHelper = (each: Variable): boolean =>
		sinksOf(before, each).some(
			({ kind, node }) => kind === 'mutated' && helpers.some((code) => contains(code, node))
		);
	if (objectsAmong(sources).some(isMutatedByHelper)) report(value);

	for (const call of sources.filter((source) => isUnknownCall(before, source))) {
		const origin = originCalled(before, call);
		const ifReturns = (...results: Returned[]): Condition | undefined =>
			origin && { is: 'call-returns', origin, results: [...results, 'mutated-argument', 'unknown'] };
		const passed = call.arguments.filter((each) => inferType(before, each).nesting > 0);
		for (const object of objectsAmong(passed.flatMap((each) => sourcesOf(before, each)))) {
			if (calledExport(call, [before.root], 'svelte/store') === 'get') {
				if (storeDepthChanged(before, object) >= 0) report(call, ifHoldsObjects(before, object));
				continue;
			}
			// A `$derived` gets the same argument again only if another of its dependencies changes.
			if (!isDerived || before.variablesIn(value).some((each) => each !== object && canChange(before, each)))
				report(call, ifReturns());
			if (object.kind === 'prop')
				report(call, ifReturns('argument'), {
					is: 'mutated',
					prop: object.exported!,
					depth: 0,
					ifCertain: false,
					orExternal: false
				});
			else if (mutationDepth(before, object) >= 0 || isMutated(before, object))
				report(call, ifReturns('argument'));
		}
	}
}
