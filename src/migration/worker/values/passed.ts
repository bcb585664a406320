// What a value does once it has been passed to another component.
import { closure } from '../../../base/lists.ts';
import { isFunction } from '../../../base/syntax/scope.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { methodCalled, methods } from './built-ins.ts';
import type { Component, Variable } from './component.ts';
import { contains, effectsOf, reachableCode, runsWithin, variablesRead } from './functions.ts';
import { canChange } from './mutations.ts';
import { contextKeyOf, sourcesOf, valuesOf } from './sources.ts';

/** Whether a value is or contains a function that may read or write the component's state. */
export function hasStatefulCode(component: Component, value: Node): boolean {
	const sources = sourcesOf(component, value, /^(local|markup|instance|reactive)$/);
	if (sources.some((source) => contextKeyOf(component, source, 'getContext') !== undefined)) return true;
	const functions = component.all('FunctionExpression', 'ArrowFunctionExpression');
	return sources
		.flatMap((source) => [
			...reachableCode(component, source),
			...functions.filter((each) => contains(source, each))
		])
		.filter((code) => isFunction(code) && !methods.iterating.has(methodCalled(component.parentOf(code)).name))
		.some(
			(code) =>
				component.variablesIn(code).some((each) => each.kind !== 'markup' && canChange(component, each)) ||
				effectsOf(component, code).certain.length > 0
		);
}

/** The expression whose change makes a block remove its content. */
function headOf(block: Node): Node[] {
	if (block.type === 'IfBlock') return [block.test];
	return /^((Each|Key|Await)Block|SvelteComponent)$/.test(block.type)
		? [(block as { expression: Node }).expression]
		: [];
}

/** Whether the value of an attribute may throw or change when the component that gets it is removed. */
export function outlivesChild(component: Component, attribute: Node, value: Node): boolean {
	const inputsOf = (node: Node): Variable[] =>
		isFunction(node) ? [] : variablesRead(component, node).filter((each) => canChange(component, each));
	// A removed item of an `{#each}` keeps its last value.
	const isComputed = (variable: Variable): boolean =>
		variable.kind === 'reactive' ||
		(variable.kind === 'markup' && component.declarationOf(variable)?.type === 'VariableDeclarator');
	const stateIn = (nodes: Node[]): Variable[] =>
		[
			...closure(nodes.flatMap(inputsOf), (each) =>
				isComputed(each) ? valuesOf(component, each).flatMap(inputsOf) : []
			)
		].filter(({ kind }) => kind !== 'markup');
	const inputs = stateIn([value]);
	if (inputs.length === 0) return false;
	const heads = stateIn(component.pathTo(attribute).flatMap(headOf));
	const writersOf = ({ writes }: Variable): Node[] =>
		writes.flatMap(({ node }) => component.pathTo(node).findLast(isFunction) ?? []);
	const removers = heads.flatMap(writersOf);
	if (
		inputs.some(
			(input) => heads.includes(input) || writersOf(input).some((writer) => removers.includes(writer))
		)
	)
		return true;
	return component.referencesIn(value).some((reference) => {
		const member = component.parentOf(reference);
		const variable = component.variableAt(reference)!;
		const mayThrow = member.type === 'MemberExpression' && member.object === reference && !member.optional;
		if (!mayThrow || !inputs.includes(variable) || !runsWithin(component, value, reference)) return false;
		// A store also changes after this component itself is removed.
		const isEmptied = valuesOf(component, variable).some((each) =>
			each.type === 'Literal' ? each.value === null : component.variableAt(each)?.name === 'undefined'
		);
		return variable.kind === 'store' || (heads.length > 0 && isEmptied);
	});
}
