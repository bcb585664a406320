export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
	const groups = new Map<Key, Item[]>();
	for (const item of items) {
		const key = keyOf(item);
		const group = groups.get(key);
		if (group) group.push(item);
		else groups.set(key, [item]);
	}
	return groups;
}

/** Keeps the first item of each key. */
export function uniqueBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[] {
	return [...groupBy(items, keyOf).values()].map((group) => group[0]!);
}

export const unique = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];

export function chunks<Item>(items: readonly Item[], size: number): Item[][] {
	const count = Math.ceil(items.length / size);
	return Array.from({ length: count }, (_, index) => items.slice(index * size, (index + 1) * size));
}

/** The starting items and all that `next` leads to from them, nearest first. Cycles are fine. */
export function closure<Item>(start: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
	const seen = new Set(start);
	for (const item of seen) for (const other of next(item)) seen.add(other);
	return seen;
}

/** The starting items and all that they need, each after its needs. A cycle is cut where it closes. */
export function dependenciesFirst<Item>(
	start: Iterable<Item>,
	needsOf: (item: Item) => Iterable<Item>
): Item[] {
	const seen = new Set<Item>();
	const ordered: Item[] = [];
	const visit = (item: Item): void => {
		if (seen.has(item)) return;
		seen.add(item);
		for (const need of needsOf(item)) visit(need);
		ordered.push(item);
	};
	for (const item of start) visit(item);
	return ordered;
}

/** A `Map` or a `WeakMap`. */
type Memory<Key, Value> = Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown };

/** The map's value for a key, which is made the first time that it is asked for. */
export function remember<Key, Value>(map: Memory<Key, Value>, key: Key, make: () => Value): Value {
	if (!map.has(key)) map.set(key, make());
	return map.get(key)!;
}
