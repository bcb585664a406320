import { closure } from '../../base/lists.ts';
import { declarationsIn, findBinding } from '../../base/syntax/scope.ts';
import type { Binding } from '../../base/syntax/scope.ts';
import type { Node } from '../../base/syntax/tree.ts';
import type { Component, Variable } from './values/component.ts';
import { isReactiveStatement } from './values/nodes.ts';

/** Legacy mode makes state of each top-level variable that is written to, and read by the markup or a `$:`. */
export function reactiveVariablesOf(component: Component): [string, Binding][] {
	const isWritten = ({ writes }: Variable): boolean =>
		writes.some(
			({ node, target, depth }) =>
				!node.type.startsWith('For') && (depth === 0 || component.patternAround(target) === target)
		);
	// A write to an item of an `{#each}` is a write to its list.
	const written = closure(component.ofKind('instance', 'markup').filter(isWritten), (variable) => {
		const block = component.declarationOf(variable);
		if (block?.type !== 'EachBlock') return [];
		const lists =
			block.expression.type === 'ArrayExpression' ? block.expression.elements : [block.expression];
		return lists.flatMap((list) => (list && component.rootOf(list)) ?? []);
	});
	const isRendered = (reference: Node): boolean => {
		const path = component.pathTo(reference);
		return (
			!reference.type.endsWith('Directive') && (path[1]?.type === 'Fragment' || isReactiveStatement(path[3]))
		);
	};
	const declared = component.script
		.filter(({ type }) => type === 'VariableDeclaration')
		.flatMap(declarationsIn);
	return declared.filter(([name, { node }]) => {
		// After `let a; $: a = b`, the name belongs to the `$:`, which is counted as a use of its own.
		if (findBinding(name, [component.root])?.node !== node) return false;
		const variable = component.top.get(name)!;
		return variable.kind === 'instance' && written.has(variable) && variable.references.some(isRendered);
	});
}
