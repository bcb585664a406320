// Release notes: the changes of the public API as Markdown for a changeset or a release.
import { unique } from '../../base/lists.ts';
import { listSome, plural, shorten } from '../../base/words.ts';
import type { ApiChange } from '../../collect/api/evidence.ts';
import { codeSpan, joinBlocks, prose } from '../markdown-text.ts';
import { printable } from '../plain.ts';
import type { Report } from '../report.ts';
import { headings } from './facts.ts';
import type { Heading } from './facts.ts';
import { groupsOf, listItems } from './groups.ts';
import type { Group } from './groups.ts';
import { shortLabel } from './section.ts';
import { quote } from './sentences.ts';

const titles: Record<Heading, string> = {
	Breaking: 'Breaking changes',
	Changed: 'Other changes',
	Added: 'Additions'
};

/** Two screens for each package, less the headings. Breaking changes may take all but what is kept for each later section, and those take 20 rows at most. */
const room = { rows: 80, columns: 120, kept: 6, most: 20 };
const mostNames = 12;

const render = (text: string): string => prose(printable(shorten(text, 1000)), codeSpan);

export function renderNotes({ packages, status, skipped }: Report): string {
	const blocks = packages.flatMap(({ name, api }) => [
		packages.length > 1 ? [`## ${render(quote(name))}`] : [],
		...(api?.changes.length
			? sectionsOf(api.changes)
			: [[render(api ? `The public API is that of ${shortLabel(api.against)}.` : notCompared)]])
	]);
	const gaps = skipped
		.filter(({ check }) => /\bcomparison of (?!the sizes)/.test(check))
		.map(({ check, reason }) => `> ${render(`Skipped ${check}: ${reason}.`)}`);
	const failure =
		status === 'error' ? ['> The check could not finish, so these notes may be incomplete.'] : [];
	return joinBlocks([...blocks, ...unique(gaps).map((gap) => [gap]), failure]);
}

const notCompared = 'The public API was not compared.';

const rowsOf = (items: string[]): number =>
	items
		.flatMap((item) => item.split('\n'))
		.reduce((sum, { length }) => sum + Math.ceil(length / room.columns), 0);

function sectionsOf(changes: ApiChange[]): string[][] {
	// Whoever upgrades needs each name that is gone, and only some of the rest.
	const groups = [
		...groupsOf(changes, mostNames * 3).filter(({ heading }) => heading === 'Breaking'),
		...groupsOf(changes, mostNames).filter(({ heading }) => heading !== 'Breaking')
	];
	const present = headings.filter((heading) => groups.some((group) => group.heading === heading));
	let left = room.rows;
	return present.map((heading, index) => {
		const own = groups.filter((group) => group.heading === heading);
		const later = present.length - 1 - index;
		// Other changes and additions share what the breaking changes leave.
		const items = within(
			own,
			heading === 'Breaking' ? left - later * room.kept : Math.min(left / (later + 1), room.most)
		);
		left -= rowsOf(items);
		return [`### ${titles[heading]}`, '', ...items];
	});
}

/** Shortens the longest groups first, then counts the last ones, until the rest fits. */
function within(groups: Group[], rows: number): string[] {
	const itemsOf = (group: Group): string[] => listItems(group, mostNames / 2, render);
	const longest = Math.max(...groups.map(({ lines }) => lines.length));
	let shown = groups;
	for (let most = Math.min(longest, rows); most >= 3 && rowsOf(shown.flatMap(itemsOf)) > rows; most--)
		shown = groups.map((group) => shortened(group, Math.floor(most)));
	const all = shown.map(itemsOf);
	if (rowsOf(all.flat()) <= rows) return all.flat();
	let used = 2;
	const count = Math.max(
		1,
		all.findIndex((items) => (used += rowsOf(items)) > rows)
	);
	const rest = groups.slice(count);
	const names = unique(rest.flatMap(({ owners, lines }) => (owners.length > 0 ? owners : namesOf(lines))));
	const lines = rest.flatMap((group) => group.lines);
	return [...all.slice(0, count).flat(), ...(rest.length > 0 ? [`- ${render(more(lines, names))}`] : [])];
}

/** What is listed by name, such as removals, is kept before what takes a sentence each. */
function shortened(group: Group, most: number): Group {
	if (group.lines.length <= most) return group;
	const isListed = ({ changes }: Group['lines'][number]): number => Number(Boolean(changes[0]!.members));
	const lines = group.lines.toSorted((a, b) => isListed(b) - isListed(a));
	const rest = lines.splice(most - 1);
	const changes = rest.flatMap((line) => line.changes);
	return { ...group, lines: [...lines, { text: more(rest, namesOf(rest)), changes }] };
}

const namesOf = (lines: Group['lines']): string[] =>
	unique(
		lines
			.flatMap(({ changes }) => changes)
			.flatMap(({ members, name, places }) => {
				// The first part of the name of what is in an export is that export.
				const own = places?.[0]?.export
					? (/^(?:\.\/.*\.svelte|[^.]+)\.([^.]+)/.exec(name)?.[1] ?? name)
					: name;
				return members?.map((member) => member.name) ?? [own];
			})
	).map(quote);

const more = (lines: Group['lines'], names: string[]): string =>
	`${plural(lines.length, 'more change')}, to ${listSome(names, mostNames)} (see \`svelte-gate --format json\`).`;
