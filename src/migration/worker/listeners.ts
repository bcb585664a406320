// Listeners that Svelte did not add, which receive an event before a delegated handler does.
import { originOfTag } from '../../base/syntax/origins.ts';
import type { Origin } from '../../base/syntax/origins.ts';
import { stringOf } from '../../base/syntax/tree.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { globalCalled, methodCalled } from './values/built-ins.ts';
import type { Component } from './values/component.ts';
import { sinksOf } from './values/data-flow.ts';
import { contains, functionAt, reachableCode } from './values/functions.ts';
import { isTag } from './values/nodes.ts';
import type { NodeOf } from './values/nodes.ts';

/** The elements and components that enclose a node of the markup. */
export interface Ancestors {
	/** The events that such listeners receive there. `*` is any. */
	events: string[];
	/** The components whose content it is. */
	wrappers: Origin[];
}

/** The events of the `addEventListener` calls that `includes` accepts, other than on `window` and `document`. */
function eventsListenedTo(component: Component, includes: (call: Node) => boolean): string[] {
	return component
		.all('CallExpression')
		.filter((call) => methodCalled(call).name === 'addEventListener' && includes(call))
		.filter((call) => !/^(window|document)\.addEventListener$/.test(globalCalled(component, call)))
		.map((call) => stringOf(call.arguments[0]) ?? '*');
}

export function eventsOfAction(component: Component, directive: NodeOf<'UseDirective'>): string[] {
	if (originOfTag(directive.name, component.pathTo(directive))?.specifier === '$app/forms') return ['submit'];
	const action = functionAt(component, directive);
	if (!action) return ['*'];
	const element = action.params[0] && component.variableAt(action.params[0]);
	const escapes =
		element && sinksOf(component, element).some(({ kind, depth }) => kind === 'escapes' && depth === 0);
	if (escapes) return ['*'];
	const code = reachableCode(component, action);
	return eventsListenedTo(component, (call) => code.some((outer) => contains(outer, call)));
}

/** The listeners of a node and of the elements around it. */
export function ancestorsOf(component: Component, node: Node): Ancestors {
	const path = component.pathTo(node);
	const tags = [...path, node].filter(isTag);
	const actions = tags.flatMap(({ attributes }) => attributes.filter((each) => each.type === 'UseDirective'));
	// A listener that the script adds outside any action may be on any element.
	const allActions = component
		.all('UseDirective')
		.flatMap((each) => (functionAt(component, each) as Node | undefined) ?? []);
	const ofScript = eventsListenedTo(
		component,
		(call) => !allActions.some((action) => contains(action, call))
	);
	return {
		events: [...actions.flatMap((action) => eventsOfAction(component, action)), ...ofScript],
		wrappers: path.flatMap((outer) => (outer.type === 'Component' && originOfTag(outer.name, path)) || [])
	};
}
