// What children and actions can notice of the values that they are given.
import type { Node } from '../../../base/syntax/tree.ts';
import { targetOf } from '../relations.ts';
import type { Treatment } from '../relations.ts';
import type { Component, Variable } from '../values/component.ts';
import { fatesOf } from '../values/flows.ts';
import { isComponentTag } from '../values/nodes.ts';
import { isDeclaredPrimitive, shapeOf } from '../values/shapes.ts';
import type { Condition, Conversion } from './doubt.ts';

/** The condition that the child which gets a prop does one of these things with it. */
export function childTreats(
	component: Component,
	attribute: Node,
	...treatments: Treatment[]
): Condition | undefined {
	const tag = component.parentOf(attribute);
	const prop = attribute.type === 'Attribute' || attribute.type === 'BindDirective' ? attribute.name : '*';
	return isComponentTag(tag)
		? { is: 'child-treats', target: targetOf(component, tag), prop, treatments }
		: undefined;
}

/** Legacy mode takes the same object, assigned again, for a change. */
export function checkRepeats({ before, doubt, quote }: Conversion, variable: Variable): void {
	const mayRepeat = variable.writes.some(({ node }) =>
		node.type === 'AssignmentExpression'
			? !/^(Object|Array|New)Expression$/.test(node.right.type) && shapeOf(before, node.right).nesting > 0
			: node.type === 'BindDirective' && node.name !== 'this'
	);
	if (!mayRepeat || isDeclaredPrimitive(before, variable)) return;
	for (const { kind, node } of fatesOf(before, variable)) {
		const isNoticed =
			kind === 'key' ||
			(kind === 'escapes' && before.pathTo(node).some(({ type }) => type === 'UseDirective'));
		if (isNoticed || (kind === 'passed' && node.type !== 'BindDirective'))
			doubt(
				node,
				`When \`${variable.name}\` is given the object that it already holds, ${quote(node)} no longer hears of it. Assign a copy if it must`,
				isNoticed ? undefined : childTreats(before, node, 'reacts')
			);
	}
}
