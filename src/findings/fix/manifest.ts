// Changes to package.json that leave the rest of its text alone. jsonc-parser's own `modify` would reformat the lines around them.
import { isDeepStrictEqual } from 'node:util';
import { getNodeValue } from 'jsonc-parser';
import type { Node } from 'jsonc-parser';
import { isRecord, valueAt } from '../../base/json.ts';
import type { JsonDocument } from '../../base/json.ts';
import type { Splice } from '../../base/splice.ts';
import type { ManifestChange } from '../../rules/rule.ts';

const endOf = ({ offset, length }: Node): number => offset + length;
const keyOf = (property: Node): unknown => property.children?.[0]?.value;
const insertion = (at: number, text: string): Splice => ({ start: at, end: at, text });
const replacement = (node: Node, text: string): Splice => ({ start: node.offset, end: endOf(node), text });

function printed(value: unknown): string {
	if (Array.isArray(value)) return `[${value.map(printed).join(', ')}]`;
	if (!isRecord(value)) return JSON.stringify(value);
	const members = Object.entries(value).map(([key, each]) => `${printed(key)}: ${printed(each)}`);
	return `{ ${members.join(', ')} }`;
}

/** Undefined where the file does not have the shape that the change expects. */
export function spliceFor(document: JsonDocument, change: ManifestChange): Splice | undefined {
	const { text } = document.lines;
	const node = document.nodeAt(change.key);
	// Of two equal keys, the last counts and the first is found.
	if (!node || !isDeepStrictEqual(getNodeValue(node), valueAt(document.value, change.key))) return undefined;
	if ('set' in change) return replacement(node, printed(change.set));
	if ('moveTo' in change) return move(text, node.parent!, change.moveTo);

	const last = node.children?.at(-1);
	if ('append' in change) {
		if (node.type !== 'array') return undefined;
		return last
			? insertion(endOf(last), separatorIn(text, node) + printed(change.append))
			: replacement(node, printed([change.append]));
	}
	if (node.type !== 'object' || !last) return undefined;
	const [key, value] = last.children as [Node, Node];
	const member = change.add.map(printed).join(text.slice(endOf(key), value.offset));
	const next = node.children!.find((property) => keyOf(property) === change.before);
	return next
		? insertion(next.offset, member + separatorIn(text, node))
		: insertion(endOf(last), separatorIn(text, node) + member);
}

/** What stands between the items of a list or an object, or would if it had two. */
function separatorIn(text: string, { offset, children = [] }: Node): string {
	const [first, second] = children.slice(-2) as [Node, Node?];
	if (second) return text.slice(endOf(first), second.offset);
	const margin = text.slice(offset + 1, first.offset);
	return margin.includes('\n') ? `,${margin}` : ', ';
}

/** The properties change places, and what stands between them stays. */
function move(text: string, property: Node, to: 'top' | 'end'): Splice | undefined {
	if (property.type !== 'property') return undefined;
	const siblings = property.parent!.children!;
	const index = siblings.indexOf(property);
	const passed = to === 'top' ? siblings.slice(0, index + 1) : siblings.slice(index);
	const others = passed.filter((each) => each !== property);
	// TypeScript takes the first that fits, so a condition for some of its versions stays ahead.
	if (to === 'top') {
		const versioned = others.filter((each) => String(keyOf(each)).startsWith('types'));
		return reordered(text, passed, [
			...versioned,
			property,
			...others.filter((each) => !versioned.includes(each))
		]);
	}
	return reordered(text, passed, [...others, property]);
}

function reordered(text: string, places: Node[], order: Node[]): Splice | undefined {
	if (order.every((node, index) => node === places[index])) return undefined;
	const parts = order.map(
		(node, index) =>
			text.slice(node.offset, endOf(node)) + text.slice(endOf(places[index]!), places[index + 1]?.offset ?? 0)
	);
	return { start: places[0]!.offset, end: endOf(places.at(-1)!), text: parts.join('') };
}
