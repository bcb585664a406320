// The changes of an API as people read them: one line for each cause, under the components that have it.
import { groupBy, unique } from '../../base/lists.ts';
import { listSome } from '../../base/words.ts';
import type { ApiChange } from '../../collect/api/evidence.ts';
import { factsOf, headings, rankOf } from './facts.ts';
import type { Fact, Heading } from './facts.ts';
import { quote, sentenceKeyOf, sentenceOf } from './sentences.ts';

/** Its texts have code in backticks. */
export interface Group {
	heading: Heading;
	/** The components, other exports or entry points. Empty for the package as a whole, and for its main entry. */
	owners: string[];
	lines: { text: string; changes: ApiChange[] }[];
}

/** In the order in which they are shown. A list of more than `most` names ends in a count. */
export function groupsOf(changes: ApiChange[], most: number): Group[] {
	const facts = factsOf(changes);
	return headings.flatMap((heading) => {
		const causes = groupBy(
			facts.filter((fact) => fact.heading === heading).sort((a, b) => rankOf(a) - rankOf(b)),
			causeOf
		);
		const widestFirst = [...causes.values()].sort(
			(a, b) => rankOf(a[0]!) - rankOf(b[0]!) || widthOf(b) - widthOf(a)
		);
		const byOwners = groupBy(widestFirst, (cause) => {
			const owners = ownersOf(cause);
			// Without an owner there is nothing to gather them under, and their ranks differ.
			return owners.length > 0 ? owners.toSorted().join() : `${rankOf(cause[0]!)} ${cause[0]!.kind}`;
		});
		return [...byOwners.values()].map((group) => {
			const lines = [...groupBy(group.flat(), sentenceKeyOf).values()];
			return {
				heading,
				owners: ownersOf(group[0]!),
				lines: lines.map((line) => ({
					text: sentenceOf(line, most),
					changes: unique(line.map(({ change }) => change))
				}))
			};
		});
	});
}

const widthOf = (cause: Fact[]): number => new Set(cause.map(({ place }) => place?.export)).size;

/** The move to callbacks, or to snippets, is one cause whatever their names. */
const causeOf = ({ kind, member, text }: Fact): string =>
	JSON.stringify(member && kind.endsWith('-replaced') ? [kind] : [kind, member ?? text]);

/** An export of the main entry needs no mention of the other entries that have it. */
function ownersOf(cause: Fact[]): string[] {
	const places = cause.flatMap(({ place }) => place ?? []);
	return [...groupBy(places, (place) => place.export)].flatMap(([name, same]) => {
		const entries = unique(same.map(({ entry }) => entry));
		if (name === undefined) return entries.includes('.') ? [] : entries.map(quote);
		const isKnown = same.some(({ entry, isDefault }) => entry === '.' || isDefault);
		return isKnown ? quote(name) : `${quote(name)} from ${listSome(entries.map(quote))}`;
	});
}

/** The group as items of a list. `render` makes Markdown of a text, and `suffix` may end a line with a link. */
export function listItems(
	{ owners, lines }: Group,
	most: number,
	render: (text: string) => string,
	suffix: (change: ApiChange) => string = () => ''
): string[] {
	const texts = lines.map(({ text, changes }) => render(text) + suffix(changes[0]!));
	if (owners.length === 0) return texts.map((text) => `- ${text}`);
	const title = `- **${render(listSome(owners, most))}**`;
	return texts.map((text, index) =>
		texts.length === 1 ? `${title}: ${text}` : `${index === 0 ? `${title}\n` : ''}  - ${text}`
	);
}
