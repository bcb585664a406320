import { runeOf } from '../../../base/syntax/runes.ts';
import { declarationsIn } from '../../../base/syntax/scope.ts';
import { startOf } from '../../../base/syntax/tree.ts';
import { Lines } from '../../../base/text.ts';
import { shorten } from '../../../base/words.ts';
import { applyEdits } from '../repairs/edits.ts';
import { repairOrder } from '../repairs/order.ts';
import { repairRawState, repairStyle, repairWhiteSpace } from '../repairs/text.ts';
import { repairTypes } from '../repairs/types.ts';
import type { Component } from '../values/component.ts';
import { spanOf } from '../values/nodes.ts';
import { checkReactiveStatements } from './derived.ts';
import type { Conversion, Doubt } from './doubt.ts';
import { checkEvents } from './events.ts';
import { checkMarkupExpressions } from './expressions.ts';
import { checkHeldValues } from './held.ts';
import { checkProps } from './props.ts';
import { checkFilledSlots, checkOwnSlots } from './slots.ts';
import { checkState } from './state.ts';

/** Holds each thing that the migration did against the safe shapes, and repairs what is certain. */
export function judge(
	before: Component,
	text: string,
	after: Component,
	code: string
): { code: string; doubts: Doubt[] } {
	const lines = new Lines(text);
	const doubts = new Map<string, Doubt>();
	const conversion: Conversion = {
		before,
		after,
		runes: runesOf(after),
		doubt(at, message, when) {
			const doubt = { line: at && lines.positionAt(startOf(at)).line, text: message, when };
			doubts.set(JSON.stringify(doubt), doubt);
		},
		quote: (node) =>
			`\`${shorten(text.slice(spanOf(node).start, spanOf(node).end).replace(/[\s`]+/g, ' '), 48)}\``
	};

	let raw = new Set<string>();
	// Values follow other rules only where the file goes from one mode to the other.
	if (after.usesRunes && !before.usesRunes) {
		raw = checkState(conversion);
		checkHeldValues(conversion);
		checkReactiveStatements(conversion);
		checkMarkupExpressions(conversion);
		checkProps(conversion);
	}
	checkEvents(conversion);
	checkOwnSlots(conversion);
	checkFilledSlots(conversion);
	checkNames(conversion);
	const custom = before.root.options?.attributes.find(({ name }) => name === 'customElement');
	if (custom)
		conversion.doubt(
			custom,
			'The props of a custom element are its public properties and attributes. Check them in a page'
		);

	const edits = [
		...repairRawState(conversion, raw),
		...repairStyle(conversion, text, code),
		...repairWhiteSpace(conversion, text, code),
		...repairTypes(conversion, text, code)
	];
	return { code: applyEdits(code, edits, repairOrder(conversion, code)), doubts: [...doubts.values()] };
}

function runesOf({ root }: Component): Map<string, string> {
	const runes = new Map<string, string>();
	for (const [name, { node }] of (root.instance?.content.body ?? []).flatMap(declarationsIn)) {
		const rune = node.type === 'VariableDeclarator' ? runeOf(node.init, [root]) : undefined;
		if (rune) runes.set(name, rune);
	}
	return runes;
}

/** The migration renames by position, and can miss a use or move one out of its scope. */
function checkNames({ before, after, doubt }: Conversion): void {
	for (const { name } of after.ofKind('global')) {
		const original = before.top.get(name);
		if (
			/^\$(state|derived|props|bindable)$/.test(name) ||
			(original?.kind === 'global' && !name.startsWith('$$'))
		)
			continue;
		const at =
			original?.references[0] ??
			before.ofKind('markup').find((each) => each.name === name)?.references[0] ??
			before.all('SlotElement')[0];
		doubt(
			at,
			`The result uses \`${name}\` where it is not declared, and throws. Take it from \`$props()\`, or declare it`
		);
	}
	for (const { name, references } of before.ofKind('global'))
		if (after.top.has(name) && after.top.get(name)!.kind !== 'global')
			doubt(
				references[0],
				`The result declares \`${name}\`, which hides the global of that name. Write \`globalThis.${name}\``
			);
	const all = before.top.get('$$props');
	if (all && before.ofKind('prop').length > 0)
		doubt(
			all.references[0],
			'Beside `$$props`, each named prop is rewritten as a member of one object, which misses some uses. Write `let props = $props()`, and derive the named ones'
		);
}
