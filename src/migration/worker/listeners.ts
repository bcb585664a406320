// Listeners that Svelte did not add, which hear an event before a delegated handler does.
import { originOfTag } from '../../base/syntax/origins.ts';
import type { Origin } from '../../base/syntax/origins.ts';
import { stringOf } from '../../base/syntax/tree.ts';
import type { Node } from '../../base/syntax/tree.ts';
import { globalCalled, methodCalled } from './values/built-ins.ts';
import type { Component } from './values/component.ts';
import { fatesOf } from './values/flows.ts';
import { contains, functionAt, reachOf } from './values/functions.ts';
import { isTag } from './values/nodes.ts';
import type { NodeOf } from './values/nodes.ts';

/** What lies around a place in the markup. */
export interface Surroundings {
	/** The events that such listeners hear there. `*` is any. */
	events: string[];
	/** The components whose content it is. */
	wrappers: Origin[];
}

function eventsListenedTo(component: Component, within: Node[]): string[] {
	return component
		.all('CallExpression')
		.filter(
			(call) =>
				methodCalled(call).name === 'addEventListener' && within.some((outer) => contains(outer, call))
		)
		.filter((call) => !/^(window|document)\.addEventListener$/.test(globalCalled(component, call)))
		.map((call) => stringOf(call.arguments[0]) ?? '*');
}

export function eventsOfAction(component: Component, directive: NodeOf<'UseDirective'>): string[] {
	if (originOfTag(directive.name, component.pathTo(directive))?.specifier === '$app/forms') return ['submit'];
	const action = functionAt(component, directive);
	if (!action) return ['*'];
	const element = action.params[0] && component.variableAt(action.params[0]);
	const isHandedOn =
		element && fatesOf(component, element).some(({ kind, depth }) => kind === 'escapes' && depth === 0);
	return isHandedOn ? ['*'] : eventsListenedTo(component, reachOf(component, action));
}

/** The listeners of a node and of the elements around it. */
export function surroundingsOf(component: Component, node: Node): Surroundings {
	const path = component.pathTo(node);
	const tags = [...path, node].filter(isTag);
	const actions = tags.flatMap(({ attributes }) => attributes.filter((each) => each.type === 'UseDirective'));
	// A listener that the script adds outside any action may be on any element.
	const allActions = component
		.all('UseDirective')
		.flatMap((each) => (functionAt(component, each) as Node | undefined) ?? []);
	const loose = component
		.all('CallExpression')
		.filter(
			(call) =>
				methodCalled(call).name === 'addEventListener' && !allActions.some((action) => contains(action, call))
		);
	return {
		events: [
			...actions.flatMap((action) => eventsOfAction(component, action)),
			...(loose.length ? eventsListenedTo(component, loose) : [])
		],
		wrappers: path.flatMap((outer) => (outer.type === 'Component' && originOfTag(outer.name, path)) || [])
	};
}
