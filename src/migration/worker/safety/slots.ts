// Slots are safe as the default slot, as a condition on it, and as content for a child whose slots are known.
import { findAttribute, keyOf, textOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { targetOf } from '../relations.ts';
import type { Component } from '../values/component.ts';
import { contains } from '../values/functions.ts';
import { hasLet, isBlank, isTag, keepsWhitespace } from '../values/nodes.ts';
import type { Span } from '../values/nodes.ts';
import type { Conversion } from './conversion.ts';

/** Whether only the truthiness of a value matters. */
function isTested(component: Component, node: Node): boolean {
	const parent = component.parentOf(node);
	if (parent.type === 'LogicalExpression') return parent.operator !== '??' && isTested(component, parent);
	return (
		parent.type === 'ClassDirective' ||
		(parent.type === 'UnaryExpression' && parent.operator === '!') ||
		('test' in parent && parent.test === node)
	);
}

const slotNameOf = (node: Node): string | undefined =>
	isTag(node) ? textOf(findAttribute(node, 'slot')) : undefined;

export function checkOwnSlots({ before, warn, quote }: Conversion): void {
	const slots = before.all('SlotElement');
	const names = slots.map((slot) => textOf(findAttribute(slot, 'name')) ?? 'default');
	for (const reference of before.top.get('$$slots')?.references ?? []) {
		const member = before.parentOf(reference);
		const name = keyOf(member);
		if (name === undefined)
			warn(reference, '`$$slots` has no equivalent object in runes mode. Check each snippet prop by name');
		else if (name !== 'default' && !names.includes(name))
			warn(
				member,
				`${quote(member)} becomes a snippet prop, which a caller's \`slot="${name}"\` does not set. Have callers pass \`{#snippet ${name}()}\``
			);
		else if (!isTested(before, member))
			warn(
				member,
				`${quote(member)} was a boolean, and becomes the snippet or \`undefined\`. Write \`!!${name === 'default' ? 'children' : name}\``
			);
	}
	const slot = slots[names.indexOf('default')];
	if (!slot) return;
	if (slot.attributes.length === 0)
		warn(
			slot,
			'A caller uses `let:` on its content, which throws once the slot is a snippet. Remove the `let:`',
			{ is: 'passed-let' }
		);
	warn(
		slot,
		'A caller passes a prop named `children`, which will be rendered as the content. Rename that prop',
		{ is: 'passed', prop: 'children' }
	);
}

export function checkFilledSlots({ before, warn }: Conversion): void {
	for (const tag of before.all('Component', 'SvelteComponent')) {
		const { nodes } = tag.fragment;
		const fills = nodes.filter((node) => slotNameOf(node) !== undefined || node.type === 'SvelteFragment');
		const takesProps = hasLet(tag) && slotNameOf(tag) === undefined;
		if (fills.length === 0 && !takesProps) continue;
		if (before.root.options?.preserveWhitespace === true || before.pathTo(tag).some(keepsWhitespace))
			warn(
				tag,
				'The generated snippets add line breaks where whitespace is preserved. Remove those line breaks'
			);

		const content = nodes.filter((node) => !fills.includes(node) && !isBlank(node));
		const splitsContent = ({ start }: Span): boolean =>
			content.some((node) => node.start < start) && content.some((node) => node.start > start);
		if (takesProps && fills.some(splitsContent))
			warn(
				tag,
				'The default content is split by a named slot, and loses its spacing when the parts are joined. Put the default content together'
			);

		const outerVariables = before
			.variablesIn(tag)
			.filter(({ kind, id }) => !(kind === 'local' && id && contains(tag, id)));
		for (const fill of [...fills, ...(takesProps ? [tag] : [])]) {
			const written = fill === tag ? 'default' : (slotNameOf(fill) ?? 'default');
			const name = written === 'default' ? 'children' : written;
			if (outerVariables.some((variable) => variable.name === name))
				warn(
					fill,
					`The snippet \`${name}\` shadows the variable of that name inside \`<${tag.name}>\`. Rename the variable`
				);
			warn(
				fill,
				`The content becomes the snippet prop \`${name}\`, but \`<${tag.name}>\` may not render it as a slot: it may have a prop of that name, or forward its props. Convert both components together`,
				{ is: 'snippet-clashes', target: targetOf(before, tag), name }
			);
			if (fill !== tag && /^(Regular|Svelte)Element$/.test(fill.type))
				warn(
					fill,
					`\`slot="${written}"\` is no longer an attribute in the DOM, but the package has a selector for it. Select by a class instead`,
					{ is: 'slot-selected', name: written }
				);
		}
	}
}
