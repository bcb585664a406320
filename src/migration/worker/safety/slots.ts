// Slots: the default one, a test of it, and content for a child whose slots are known.
import { findAttribute, keyOf, textOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import { targetOf } from '../relations.ts';
import type { Component } from '../values/component.ts';
import { contains } from '../values/functions.ts';
import { isTag } from '../values/nodes.ts';
import type { Conversion } from './doubt.ts';

/** Whether only the truth of a value matters. */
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

export function checkOwnSlots({ before, doubt, quote }: Conversion): void {
	const slots = before.all('SlotElement');
	const names = slots.map((slot) => textOf(findAttribute(slot, 'name')) ?? 'default');
	for (const reference of before.top.get('$$slots')?.references ?? []) {
		const member = before.parentOf(reference);
		const name = keyOf(member);
		if (name === undefined)
			doubt(reference, '`$$slots` has no counterpart as a whole. Test each snippet prop by its name');
		else if (name !== 'default' && !names.includes(name))
			doubt(
				member,
				`${quote(member)} becomes a snippet prop, which a caller's \`slot="${name}"\` does not set. Have callers pass \`{#snippet ${name}()}\``
			);
		else if (!isTested(before, member))
			doubt(
				member,
				`${quote(member)} was a boolean, and becomes the snippet or \`undefined\`. Write \`!!${name === 'default' ? 'children' : name}\``
			);
	}
	const slot = slots[names.indexOf('default')];
	if (!slot) return;
	if (slot.attributes.length === 0)
		doubt(
			slot,
			'A caller has `let:` on its content, which throws once the slot is a snippet. Remove the `let:`',
			{ is: 'given-let' }
		);
	doubt(
		slot,
		'A caller gives a prop named `children`, which will be rendered as the content. Rename that prop',
		{ is: 'given', prop: 'children' }
	);
}

export function checkFilledSlots({ before, doubt }: Conversion): void {
	for (const tag of before.all('Component', 'SvelteComponent')) {
		const { nodes } = tag.fragment;
		const fills = nodes.filter((node) => slotNameOf(node) !== undefined || node.type === 'SvelteFragment');
		const hasLet =
			tag.attributes.some(({ type }) => type === 'LetDirective') && slotNameOf(tag) === undefined;
		if (fills.length === 0 && !hasLet) continue;
		const keepsSpace =
			(before.root.options?.preserveWhitespace ?? false) ||
			before
				.pathTo(tag)
				.some((outer) => outer.type === 'RegularElement' && /^(pre|textarea)$/.test(outer.name));
		if (keepsSpace)
			doubt(
				tag,
				'The snippets bring line breaks of their own, where white space is kept. Write them without any'
			);

		const content = nodes.filter(
			(node) => !fills.includes(node) && (node.type !== 'Text' || node.data.trim())
		);
		if (
			hasLet &&
			fills.some(
				({ start }) =>
					content.some((node) => node.start < start) && content.some((node) => node.start > start)
			)
		)
			doubt(
				tag,
				'The default content is split by a named slot, and loses its spacing when it is joined. Write it in one piece'
			);

		for (const fill of [...fills, ...(hasLet ? [tag] : [])]) {
			const written = fill === tag ? 'default' : (slotNameOf(fill) ?? 'default');
			const name = written === 'default' ? 'children' : written;
			if (
				before
					.variablesIn(tag)
					.some(
						(variable) =>
							variable.name === name &&
							!(variable.kind === 'inner' && variable.id && contains(tag, variable.id))
					)
			)
				doubt(
					fill,
					`The snippet \`${name}\` hides the variable of that name within \`<${tag.name}>\`. Rename the variable`
				);
			doubt(
				fill,
				`The content becomes the snippet prop \`${name}\`, and \`<${tag.name}>\` is not known to take that as its slot: it may have a prop of that name, or pass on its props. Convert the two together`,
				{ is: 'snippet-clashes', target: targetOf(before, tag), name }
			);
			if (fill !== tag && /^(Regular|Svelte)Element$/.test(fill.type))
				doubt(
					fill,
					`\`slot="${written}"\` leaves the DOM, and the package has a selector for that attribute. Select by a class`,
					{ is: 'slot-selected', name: written }
				);
		}
	}
}
