// Follows a value backwards, to the expressions that it may be or be a part of.
import { closure } from '../../../base/lists.ts';
import { calledExport } from '../../../base/syntax/origins.ts';
import { bare, dottedName, stringOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { globalCalled, isBuiltIn, methodCalled, methods } from './built-ins.ts';
import type { Component, Variable } from './component.ts';
import { callsOf, functionAt, resultsOf } from './functions.ts';
import type { NodeOf } from './nodes.ts';
import { storeOf } from './primitives.ts';

/** What a variable is declared with or assigned, or is destructured from. */
export function valuesOf(component: Component, variable: Variable): Node[] {
	const assigned = variable.writes.flatMap(({ node, depth }) =>
		depth === 0 && node.type === 'AssignmentExpression' ? node.right : []
	);
	const declaration = component.declarationOf(variable);
	if (declaration?.type === 'VariableDeclarator' && declaration.init) return [declaration.init, ...assigned];
	if (declaration?.type === 'EachBlock') return [declaration.expression, ...assigned];
	if (!declaration || !('params' in declaration)) return assigned;
	const position = (declaration.params as Node[]).indexOf(component.patternAround(variable.id!));
	return [
		...(callsOf(component, declaration) ?? []).flatMap((call) => call.arguments[position] ?? []),
		...assigned
	];
}

export const isUnknownCall = (component: Component, node: Node): node is NodeOf<'CallExpression'> =>
	node.type === 'CallExpression' &&
	!functionAt(component, node.callee) &&
	!globalCalled(component, node) &&
	!isBuiltIn(methodCalled(node).name);

/** `value` and all that it may come from, through the variables whose kind matches `through`. */
export function sourcesOf(component: Component, value: Node, through = /^local$/): Node[] {
	const stepBack = (node: Node): Node[] => {
		switch (node.type) {
			case 'AwaitExpression':
				return [node.argument];
			case 'LogicalExpression':
				return node.operator === '&&' ? [node.right] : [node.left, node.right];
			case 'ConditionalExpression':
				return [node.consequent, node.alternate];
			case 'SequenceExpression':
				return node.expressions.slice(-1);
			case 'MemberExpression':
				return [node.object];
			case 'Identifier': {
				const variable = component.variableAt(node);
				if (!variable || !through.test(variable.kind)) return [];
				if (variable.kind !== 'store') return valuesOf(component, variable);
				const store = storeOf(component, variable);
				return store.id ? [store.id] : valuesOf(component, store);
			}
			case 'CallExpression': {
				const callee = functionAt(component, node.callee);
				if (callee) return resultsOf(component, callee);
				if (globalCalled(component, node) === 'Object.assign') return node.arguments.slice(0, 1);
				const { name = '', receiver } = methodCalled(node);
				return methods.picking.has(name) || /^(sort|reverse|fill|add|set|get)$/.test(name) ? [receiver!] : [];
			}
			default:
				return [];
		}
	};
	return [...closure([bare(value)], (node) => stepBack(node).map(bare))];
}

/** The key of a call of `getContext` or `setContext`, as it is written. */
export function contextKeyOf(
	component: Component,
	call: Node,
	name: 'getContext' | 'setContext'
): string | undefined {
	if (call.type !== 'CallExpression' || calledExport(call, [component.root], 'svelte') !== name)
		return undefined;
	const [key] = call.arguments;
	return (key && (stringOf(key) ?? dottedName(key))) ?? '';
}
