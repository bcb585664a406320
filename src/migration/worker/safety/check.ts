import { spliced } from '../../../base/splice.ts';
import { runeOf } from '../../../base/syntax/runes.ts';
import { declarationsIn } from '../../../base/syntax/scope.ts';
import { startOf } from '../../../base/syntax/tree.ts';
import { Lines } from '../../../base/text.ts';
import { shorten } from '../../../base/words.ts';
import { repairOrder } from '../repairs/order.ts';
import { repairRawState, repairStyle, repairWhitespace } from '../repairs/text.ts';
import { repairTypes } from '../repairs/types.ts';
import type { Component } from '../values/component.ts';
import { spanOf } from '../values/nodes.ts';
import type { Conversion, Risk } from './conversion.ts';
import { checkReactiveStatements } from './derived.ts';
import { checkEvents } from './events.ts';
import { checkMarkupExpressions } from './expressions.ts';
import { checkLateReads } from './late-reads.ts';
import { checkMemoizedValues } from './memoized.ts';
import { checkProps } from './props.ts';
import { checkSameObjects } from './same-object.ts';
import { checkFilledSlots, checkOwnSlots } from './slots.ts';
import { checkState } from './state.ts';

/** Lists the changes of a migration that are not known to be safe, and repairs those that have one sure fix. */
export function checkConversion(
	before: Component,
	text: string,
	after: Component,
	code: string
): { code: string; risks: Risk[] } {
	const lines = new Lines(text);
	const risks = new Map<string, Risk>();
	const conversion: Conversion = {
		before,
		after,
		runes: runesOf(after),
		warn(at, message, when) {
			const risk = { line: at && lines.positionAt(startOf(at)).line, text: message, when };
			risks.set(JSON.stringify(risk), risk);
		},
		quote: (node) =>
			`\`${shorten(text.slice(spanOf(node).start, spanOf(node).end).replace(/[\s`]+/g, ' '), 48)}\``
	};

	let raw = new Set<string>();
	// Reactivity changes only if the file goes from legacy mode to runes mode.
	if (after.usesRunes && !before.usesRunes) {
		raw = checkState(conversion);
		checkMemoizedValues(conversion);
		checkReactiveStatements(conversion);
		checkMarkupExpressions(conversion);
		checkProps(conversion);
		checkLateReads(conversion);
		checkSameObjects(conversion);
	}
	checkEvents(conversion);
	checkOwnSlots(conversion);
	checkFilledSlots(conversion);
	checkNames(conversion);
	const custom = before.root.options?.attributes.find(({ name }) => name === 'customElement');
	if (custom)
		conversion.warn(
			custom,
			'This is a custom element, so its props are its public properties and attributes. Test them in a browser after converting'
		);

	const repaired = spliced(code, [
		...repairRawState(conversion, raw),
		...repairStyle(conversion, text, code),
		...repairWhitespace(conversion, text, code),
		...repairTypes(conversion, text, code)
	]);
	// Cut and pasted, since `move` rejects a statement that is already at its target.
	const moves = repairOrder(conversion, code).map((move) => ({
		...move,
		text: repaired.slice(move.start, move.end)
	}));
	for (const { start, end } of moves) repaired.remove(start, end);
	for (const { to, text: statement } of moves) repaired.appendRight(to, statement);
	return { code: repaired.toString(), risks: [...risks.values()] };
}

function runesOf({ root, script }: Component): Map<string, string> {
	const runes = new Map<string, string>();
	for (const [name, { node }] of script.flatMap(declarationsIn)) {
		const rune = node.type === 'VariableDeclarator' ? runeOf(node.init, [root]) : undefined;
		if (rune) runes.set(name, rune);
	}
	return runes;
}

/** The migration renames by position, and can miss a use or move one out of its scope. */
function checkNames({ before, after, warn }: Conversion): void {
	for (const { name } of after.ofKind('global')) {
		const original = before.top.get(name);
		const wasGlobal = original?.kind === 'global' && !name.startsWith('$$');
		if (wasGlobal || /^\$(state|derived|props|bindable)$/.test(name)) continue;
		const at =
			original?.references[0] ??
			before.ofKind('markup').find((each) => each.name === name)?.references[0] ??
			before.all('SlotElement')[0];
		warn(
			at,
			`The converted code uses \`${name}\` without declaring it, which throws. Get it from \`$props()\`, or declare it`
		);
	}
	for (const { name, references } of before.ofKind('global'))
		if (after.top.has(name) && after.top.get(name)!.kind !== 'global')
			warn(
				references[0],
				`The converted code declares \`${name}\`, which shadows the global of that name. Write \`globalThis.${name}\``
			);
	const all = before.top.get('$$props');
	if (all && before.ofKind('prop').length > 0)
		warn(
			all.references[0],
			"Because the component uses `$$props`, Svelte's migration rewrites each named prop as `props.name`, and misses some uses. Write `let props = $props()`, and derive the named ones"
		);
}
