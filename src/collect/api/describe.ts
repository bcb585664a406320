// Turns differences into messages, one for each cause.
import { groupBy, unique, uniqueBy } from '../../base/lists.ts';
import { listSome, plural } from '../../base/words.ts';
import type { Skip } from '../collector.ts';
import { causeOf, isUnstable } from './difference.ts';
import type { Difference, Step, ChangeKind } from './difference.ts';
import type { ApiChange } from './evidence.ts';

import { defaultNameOf, memberOf, placeOf } from './scope.ts';

export type Described = Omit<ApiChange, 'file' | 'line' | 'column'> & { path: Step[] };

/** Up to this many members of one owner that changed in the same way are listed separately. */
const maxListed = { inherited: 3, own: 20 };

const defaultDescriptions: Record<ChangeKind, string> = {
	removed: 'was removed',
	added: 'was added',
	required: 'is now required',
	optional: 'is now optional',
	narrowed: 'was narrowed',
	widened: 'was widened',
	retyped: 'has a different type',
	readonly: 'is now read-only',
	'type-only': 'is now only a type',
	replaced: 'was replaced',
	unbound: 'can no longer be bound',
	bindable: 'can now be bound',
	changed: 'changed'
};

export function describeDifferences(differences: Difference[]): Described[] {
	const items = [...groupBy(withoutRepeats(differences), groupKeyOf).values()].flatMap((group): Item[] => {
		const [first] = group as [Difference];
		const at = groupingIndexOf(first);
		const names = unique(group.map(({ path }) => path[at]!.name));
		const step = first.path[at]!;
		// Each of a component's own props and events that comes or goes is a change of its own.
		const isKept =
			step.role !== 'member' &&
			!step.inherited &&
			(first.mayBeRemoved || !/^(retyped|changed)$/.test(summaryKindOf(first)));
		const isSummarised =
			!isKept &&
			/^(member|prop|event)$/.test(step.role) &&
			names.length > maxListed[step.inherited ? 'inherited' : 'own'];
		if (!isSummarised) return group.map(singleItem);
		const members = group.flatMap((each) => memberOf(each) ?? []);
		return [
			{ ...summaryItem(first, at, names), members: members.length === group.length ? members : undefined }
		];
	});
	return [...groupBy(items, ({ cause }) => cause).values()].map((group) => {
		// The root entry's name is the one that most consumers know.
		const rankOf = ({ path }: Item): number =>
			(path[0]!.name === '.' && path[1]?.name !== 'default' ? 0 : 100) + path.length;
		const [best, ...rest] = group.toSorted((a, b) => rankOf(a) - rankOf(b)) as [Item, ...Item[]];
		const { needs, kind, name, message, path, brief, members } = best;
		const reached = [best, ...rest].flatMap(({ places }) => places ?? []);
		const places = reached.length > 0 ? uniqueBy(reached, (place) => JSON.stringify(place)) : undefined;
		const first: Described = { needs, kind, name, message, path, places, brief, members };
		const others = unique(rest.map(({ path }) => ownerOf(path))).filter(
			(owner) => owner !== ownerOf(first.path)
		);
		return others.length > 0
			? { ...first, message: `${first.message} This also affects ${listSome(others)}.` }
			: first;
	});
}

/** Names what could not be compared, once for each reason. */
export function describeSkipped(differences: Difference[]): Skip[] {
	const uncompared = differences.filter(({ skipped }) => skipped);
	return [...groupBy(uncompared, ({ skipped }) => skipped!)].map(([reason, group]) => ({
		check: `the comparison of ${listSome(unique(group.map(({ path }) => nameOf(path))), 5)}`,
		reason
	}));
}

/** Deep in one export, the same thing may happen to members of one name many times over. Only the shortest path is reported. */
function withoutRepeats(differences: Difference[]): Difference[] {
	const groups = groupBy(differences, (difference) => {
		const { path, what, description } = difference;
		const inner = path.filter(({ role }) => role !== 'entry' && role !== 'export');
		const isDeep = inner.length > 1 && path.at(-1)!.role === 'member';
		return isDeep
			? JSON.stringify([ownerOf(path), path.at(-1)!.name, what, description, isUnstable(difference)])
			: difference;
	});
	return [...groups.values()].map((group) => {
		const first = group.toSorted((a, b) => a.path.length - b.path.length)[0]!;
		const description = `${first.description ?? defaultDescriptions[first.what]}, as in ${plural(group.length - 1, 'other place')}`;
		return group.length > 1 ? { ...first, description } : first;
	});
}

type Item = Described & { cause: string };

/** The step at which many differences may be one: the first that is inherited, or else the last. */
function groupingIndexOf({ path }: Difference): number {
	const inherited = path.findIndex((step) => step.inherited && /^(member|prop|event)$/.test(step.role));
	return inherited < 0 ? path.length - 1 : inherited;
}

function groupKeyOf(difference: Difference): string {
	const at = groupingIndexOf(difference);
	const { path, effect } = difference;
	const { role, inherited } = path[at]!;
	const owner = path.slice(0, at).map(({ name }) => name);
	return JSON.stringify([owner, role, inherited, summaryKindOf(difference), effect, isUnstable(difference)]);
}

function summaryKindOf(difference: Difference): ChangeKind {
	const { path, what } = difference;
	if (what === 'changed') return what;
	const isOfType = groupingIndexOf(difference) < path.length - 1 || /^(narrowed|widened)$/.test(what);
	return isOfType ? 'retyped' : what;
}

function summaryItem(first: Difference, at: number, names: string[]): Item {
	const { role, inherited } = first.path[at]!;
	const owner = first.path.slice(0, at);
	const what = summaryKindOf(first);
	const verb =
		what === 'retyped'
			? 'changed their types'
			: defaultDescriptions[what].replace(/^was/, 'were').replace(/^is/, 'are');
	const text = `${names.length} ${inherited ? 'inherited ' : ''}${role}s of ${phraseOf(owner)} ${verb}: ${listSome(names.map(quote), 5)}`;
	const item = itemOf({ ...first, what, path: first.path.slice(0, at + 1) }, text);
	return { ...item, name: nameOf(owner), path: owner, cause: JSON.stringify([item.needs, what, names]) };
}

function singleItem(difference: Difference): Item {
	const { path, description, what } = difference;
	// Its component's name alone would pass for a named export.
	const isDefault = path[1]?.name === 'default' && path.length === 2 && !placeOf(difference).export;
	const subject = isDefault
		? `the default export${path[0]!.name === '.' ? '' : ` from ${quote(path[0]!.name)}`}`
		: phraseOf(path);
	return itemOf(difference, `${subject} ${description ?? defaultDescriptions[what]}`);
}

function itemOf(difference: Difference, text: string): Item {
	const { path, effect } = difference;
	const isAllowed = effect === 'breaks' && isUnstable(difference);
	const sentence = (words: string): string =>
		`${words[0]!.toUpperCase()}${words.slice(1)}.${isAllowed ? ' It was marked as unstable.' : ''}`;
	const member = isAllowed ? undefined : memberOf(difference);
	return {
		needs: effect === 'unsure' ? 'patch' : effect === 'adds' || isAllowed ? 'minor' : 'major',
		kind: kindOfDifference(difference),
		name: nameOf(path),
		message: sentence(text),
		places: path.length > 1 ? [placeOf(difference)] : undefined,
		brief: sentence(withoutOwner(text, difference)),
		members: member && [member],
		path,
		cause: causeOf(difference)
	};
}

function withoutOwner(text: string, difference: Difference): string {
	const { path } = difference;
	const inner = path.filter(({ role }) => role !== 'entry' && role !== 'export');
	if (inner.length === 0)
		return placeOf(difference).export
			? text.slice(text.indexOf(ownerOf(path)) + ownerOf(path).length + 1)
			: text.replace(` from ${quote(path[0]!.name)}`, '');
	const count = inner.findIndex(({ role }) => role !== 'member');
	const members = count < 0 ? inner : inner.slice(0, count);
	const dotted = phraseOf(path.slice(0, path.length - inner.length + members.length));
	return members.length > 0 && text.includes(dotted)
		? text.replace(dotted, () => quote(members.map(({ name }) => name).join('.')))
		: text.replace(` of ${ownerOf(path)}`, '');
}

function kindOfDifference({ path, what, effect }: Difference): string {
	if (effect === 'unsure') return 'changed';
	if (what === 'unbound' || what === 'bindable') return `binding-${what === 'unbound' ? 'removed' : 'added'}`;
	return `${path.findLast(({ role }) => role !== 'items')!.role.replace(' ', '-')}-${what}`;
}

const quote = (name: string): string => `\`${name}\``;

/** A default export goes by its entry's name. */
function nameOf(path: Step[]): string {
	const [entry, ...rest] = path as [Step, ...Step[]];
	const names = rest.map(({ name }) => name).filter(Boolean);
	if (names.length === 0) return entry.name;
	return (names[0] === 'default' && entry.name !== '.' ? [entry.name, ...names.slice(1)] : names).join('.');
}

const ownerOf = (path: Step[]): string =>
	phraseOf(path.filter(({ role }) => role === 'entry' || role === 'export'));

function phraseOf(path: Step[]): string {
	const [entry, first] = path as [Step, Step?];
	if (!first) return `the entry point ${quote(entry.name)}`;
	if (path.every(({ role }) => /^(entry|export|member)$/.test(role))) {
		const name = nameOf(path).replace(/^default(?=\.|$)/, () => defaultNameOf(path));
		return entry.name === '.' || name.startsWith(entry.name)
			? quote(name)
			: `${quote(name)} from ${quote(entry.name)}`;
	}
	const { role, name } = path.at(-1)!;
	const owner = phraseOf(path.slice(0, -1));
	if (role === 'member') return `${quote(name)} in ${owner}`;
	if (role === 'items') return `each item of ${owner}`;
	if (name === '' && role === 'event') return `the untyped events of ${owner}`;
	if (name === '') return `the ${role === 'prop' ? 'props type' : role} of ${owner}`;
	return /^\d+$/.test(name) ? `${role} ${name} of ${owner}` : `the ${quote(name)} ${role} of ${owner}`;
}
