// A handler is safe as an attribute where neither delegation nor the order of listeners can be noticed.
import { findAttribute, keyOf, stringOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { eventsOfAction, surroundingsOf } from '../listeners.ts';
import { methodCalled } from '../values/built-ins.ts';
import type { Component } from '../values/component.ts';
import { fatesOf } from '../values/flows.ts';
import { contains, functionAt } from '../values/functions.ts';
import { isComponentTag, isTag } from '../values/nodes.ts';
import type { NodeOf } from '../values/nodes.ts';
import type { Conversion } from './doubt.ts';

/** The events that Svelte hears at the root when they are written as attributes. */
const delegated =
	/^((dbl)?click|contextmenu|(before)?input|change|focus(in|out)|key(down|up)|(mouse|pointer)(down|up|move|over|out)|touch(start|move|end))$/;

/** The events by which each binding learns of a change. Any other is of a medium, and hears most of its events. */
function isHeardBy(binding: string, event: string): boolean {
	if (/^(value|checked|group|files|indeterminate|innerHTML|innerText|textContent)$/.test(binding))
		return /^(input|change)$/.test(event);
	if (/^(this|(client|offset)(Width|Height)|content\w+|\w+BoxSize)$/.test(binding)) return false;
	return !delegated.test(event);
}

function mayPreventDefault(component: Component, handler: Node): boolean {
	const code = functionAt(component, handler);
	if (!code) return true;
	const event = code.params[0] && component.variableAt(code.params[0]);
	return (event ? fatesOf(component, event) : []).some(
		({ kind, node, depth }) =>
			depth === 0 && (kind === 'escapes' || methodCalled(node).name === 'preventDefault')
	);
}

export function checkEvents(conversion: Conversion): void {
	const { before, doubt } = conversion;
	const made = before
		.all('NewExpression')
		.filter(({ callee }) => before.variableAt(callee)?.name.endsWith('Event'));
	for (const directive of before.all('OnDirective')) {
		const tag = before.parentOf(directive);
		// What stays a directive, or needs a shim, is a reason of its own.
		if (isComponentTag(tag) || !isTag(tag) || !directive.expression) continue;
		const { name } = directive;
		const listen = `Listen with \`on(node, '${name}', ...)\` from svelte/events`;
		if (name.endsWith('capture') && !/^(got|lost)pointercapture$/.test(name))
			doubt(directive, `\`on${name}\` is read as the capture phase of another event. ${listen}`);
		if (
			/^touch(start|move)$/.test(name) &&
			!directive.modifiers.includes('nonpassive') &&
			mayPreventDefault(before, directive.expression)
		)
			doubt(
				directive,
				`\`on${name}\` is passive, so \`preventDefault()\` has no effect. ${listen}, with \`passive: false\``
			);

		const isDelegated =
			delegated.test(name) &&
			/^(Regular|Svelte)Element$/.test(tag.type) &&
			!directive.modifiers.includes('capture');
		for (const other of tag.attributes) checkNeighbour(conversion, directive, other, isDelegated);
		if (!isDelegated) continue;
		const hasInner = before
			.all('OnDirective')
			.some((other) => other.name === name && before.parentOf(other) !== tag && contains(tag, other));
		if (findAttribute(tag, 'disabled') && (hasInner || tag.name === 'fieldset'))
			doubt(
				directive,
				`\`on${name}\` is delegated, and no longer hears its content while the element is disabled. ${listen}`
			);
		if (made.some((event) => (stringOf(event.arguments[0]) ?? name) === name && !bubbles(event)))
			doubt(
				directive,
				`\`on${name}\` is delegated, and misses the \`${name}\` event that this file makes, which does not bubble. Give that \`bubbles: true\``
			);
		doubt(
			directive,
			`\`on${name}\` is delegated, so an action or a listener on or around this element now hears the event first, and can stop it. ${listen}`,
			{ is: 'intercepted', event: name, around: surroundingsOf(before, tag) }
		);
	}
}

function bubbles({ arguments: [, options] }: NodeOf<'NewExpression'>): boolean {
	return (
		options?.type === 'ObjectExpression' &&
		options.properties.some(
			(each) =>
				each.type === 'Property' &&
				keyOf(each) === 'bubbles' &&
				each.value.type === 'Literal' &&
				each.value.value === true
		)
	);
}

/** Directives listen in the order in which they are written. An attribute is first or, if delegated, last. */
function checkNeighbour(
	{ before, doubt, quote }: Conversion,
	directive: NodeOf<'OnDirective'>,
	other: Node,
	isDelegated: boolean
): void {
	const { name } = directive;
	if (other.type === 'SpreadAttribute') {
		const isOfProps = before.variableAt(other.expression)?.name.startsWith('$$');
		doubt(
			directive,
			`\`on${name}\` and one in ${quote(other)} both ran, and now the later replaces the earlier. Call the one from the other`,
			isOfProps ? { is: 'given', prop: `on${name}`, orUnseen: true } : undefined
		);
	}
	if (other.type !== 'BindDirective' && other.type !== 'UseDirective') return;
	const listens =
		other.type === 'BindDirective'
			? isHeardBy(other.name, name)
			: eventsOfAction(before, other).includes(name);
	if (listens && directive.start < other.start === isDelegated)
		doubt(
			directive,
			`\`on${name}\` will run ${isDelegated ? 'after' : 'before'} the listener of ${quote(other)}, and no longer ${isDelegated ? 'before' : 'after'} it. Check what it reads, or listen with \`on\` from svelte/events`
		);
}
