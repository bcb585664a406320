import { groupBy } from '../core/lists.ts';
import { plural } from '../core/words.ts';
import { locationOf } from '../findings/finding.ts';
import type { Finding } from '../findings/finding.ts';

/** Up to this many findings of one cause each get their own line. */
const mostApart = (rule: string): number => (rule === 'import-specifier' ? 20 : 3);

/**
 * Replaces many findings of one cause with the first of them, which keeps the others' places.
 * It comes after the settings, so that an ignored file never stands for the rest.
 */
export function rollUp<Item extends Finding>(sorted: Item[]): (Item & { others?: string[] })[] {
	const groups = groupBy(sorted, (finding) =>
		finding.cause === undefined
			? finding
			: [finding.rule, finding.severity, finding.cause, finding.new].join('\0')
	);
	return [...groups.values()]
		.flatMap((group) => {
			const [first, ...rest] = group as [Item, ...Item[]];
			if (group.length <= mostApart(first.rule)) return group;
			return [
				{
					...first,
					message: `${first.message} The same goes for ${plural(rest.length, 'other place')}.`,
					others: rest.map(locationOf)
				}
			];
		})
		.map((finding) => ({ ...finding, cause: undefined }));
}
