// A handler is safe as an attribute where neither delegation nor the order of listeners can be noticed.
import { findAttribute, keyOf, stringOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { eventsOfAction, ancestorsOf } from '../listeners.ts';
import { methodCalled } from '../values/built-ins.ts';
import type { Component } from '../values/component.ts';
import { sinksOf } from '../values/data-flow.ts';
import { contains, functionAt } from '../values/functions.ts';
import { isComponentTag, isTag } from '../values/nodes.ts';
import type { NodeOf } from '../values/nodes.ts';
import type { Conversion } from './conversion.ts';

/** The events that Svelte delegates to the root when they are written as attributes. */
const delegated =
	/^((dbl)?click|contextmenu|(before)?input|change|focus(in|out)|key(down|up)|(mouse|pointer)(down|up|move|over|out)|touch(start|move|end))$/;

/** Whether a binding listens to an event. The remaining bindings are of media elements, and listen to most of their events. */
function bindingListensTo(binding: string, event: string): boolean {
	if (/^(value|checked|group|files|indeterminate|innerHTML|innerText|textContent)$/.test(binding))
		return /^(input|change)$/.test(event);
	if (/^(this|(client|offset)(Width|Height)|content\w+|\w+BoxSize)$/.test(binding)) return false;
	return !delegated.test(event);
}

function mayPreventDefault(component: Component, handler: Node): boolean {
	const code = functionAt(component, handler);
	if (!code) return true;
	const event = code.params[0] && component.variableAt(code.params[0]);
	return (event ? sinksOf(component, event) : []).some(
		({ kind, node, depth }) =>
			depth === 0 && (kind === 'escapes' || methodCalled(node).name === 'preventDefault')
	);
}

export function checkEvents(conversion: Conversion): void {
	const { before, warn } = conversion;
	const made = before
		.all('NewExpression')
		.filter(({ callee }) => before.variableAt(callee)?.name.endsWith('Event'));
	for (const directive of before.all('OnDirective')) {
		const tag = before.parentOf(directive);
		// What stays a directive, or needs a shim, is reported separately.
		if (isComponentTag(tag) || !isTag(tag) || !directive.expression) continue;
		const { name } = directive;
		const listen = `Listen with \`on(node, '${name}', ...)\` from svelte/events`;
		if (name.endsWith('capture') && !/^(got|lost)pointercapture$/.test(name))
			warn(directive, `\`on${name}\` is treated as the capture phase of another event. ${listen}`);
		if (
			/^touch(start|move)$/.test(name) &&
			!directive.modifiers.includes('nonpassive') &&
			mayPreventDefault(before, directive.expression)
		)
			warn(
				directive,
				`\`on${name}\` is passive, so \`preventDefault()\` has no effect. ${listen}, with \`passive: false\``
			);

		const isDelegated =
			delegated.test(name) &&
			/^(Regular|Svelte)Element$/.test(tag.type) &&
			!directive.modifiers.includes('capture');
		for (const other of tag.attributes) checkListenerOrder(conversion, directive, other, isDelegated);
		if (!isDelegated) continue;
		const hasInner = before
			.all('OnDirective')
			.some((other) => other.name === name && before.parentOf(other) !== tag && contains(tag, other));
		if (findAttribute(tag, 'disabled') && (hasInner || tag.name === 'fieldset'))
			warn(
				directive,
				`\`on${name}\` is delegated, so it does not run for events from the element's children while the element is disabled. ${listen}`
			);
		if (made.some((event) => (stringOf(event.arguments[0]) ?? name) === name && !bubbles(event)))
			warn(
				directive,
				`\`on${name}\` is delegated, so it misses the \`${name}\` event that this file creates, which does not bubble. Create the event with \`bubbles: true\``
			);
		warn(
			directive,
			`\`on${name}\` is delegated, so an action or a listener on this element or an ancestor now receives the event first, and can stop it. ${listen}`,
			{ is: 'intercepted', event: name, ancestors: ancestorsOf(before, tag) }
		);
	}
}

function bubbles({ arguments: [, options] }: NodeOf<'NewExpression'>): boolean {
	const properties = options?.type === 'ObjectExpression' ? options.properties : [];
	return properties.some(
		(each) =>
			each.type === 'Property' &&
			keyOf(each) === 'bubbles' &&
			each.value.type === 'Literal' &&
			each.value.value === true
	);
}

/** Directives listen in the order in which they are written. An attribute is first or, if delegated, last. */
function checkListenerOrder(
	{ before, warn, quote }: Conversion,
	directive: NodeOf<'OnDirective'>,
	other: Node,
	isDelegated: boolean
): void {
	const { name } = directive;
	if (other.type === 'SpreadAttribute') {
		const isOfProps = before.variableAt(other.expression)?.name.startsWith('$$');
		warn(
			directive,
			`\`on:${name}\` and an \`on${name}\` in ${quote(other)} both ran, but as attributes the later one replaces the earlier. Call both from one handler`,
			isOfProps ? { is: 'passed', prop: `on${name}`, orExternal: true } : undefined
		);
	}
	if (other.type !== 'BindDirective' && other.type !== 'UseDirective') return;
	const listens =
		other.type === 'BindDirective'
			? bindingListensTo(other.name, name)
			: eventsOfAction(before, other).includes(name);
	if (listens && directive.start < other.start === isDelegated)
		warn(
			directive,
			`\`on${name}\` will run ${isDelegated ? 'after' : 'before'} the listener of ${quote(other)}, instead of ${isDelegated ? 'before' : 'after'} it. Check that it does not rely on the order, or listen with \`on\` from svelte/events`
		);
}
