// Takes the changes of an API apart into single facts, with each rename as one.
import { groupBy, unique } from '../../base/lists.ts';
import { isManifestChange, isUntypedChange } from '../../collect/api/evidence.ts';
import type { ApiChange, ApiMember, ApiPlace } from '../../collect/api/evidence.ts';

export const headings = ['Breaking', 'Changed', 'Added'] as const;
export type Heading = (typeof headings)[number];

/** Not all that needs a minor is an addition: an unstable name may have gone. */
export const headingOf = ({ needs, kind }: ApiChange): Heading =>
	needs === 'major' ? 'Breaking' : needs === 'minor' && kind.endsWith('-added') ? 'Added' : 'Changed';

export interface Fact {
	heading: Heading;
	/** The change's kind, or one that ends in `-renamed`, or `types-removed`. */
	kind: string;
	place?: ApiPlace;
	/** Absent where only `text` says what happened. */
	member?: ApiMember;
	text: string;
	change: ApiChange;
}

/** The kinds whose members can be listed in one sentence. */
const listable = /^(entry|export|prop|event|slot|member|binding)-(removed|added|replaced)$|^prop-required$/;

export function factsOf(changes: ApiChange[]): Fact[] {
	const facts = changes.flatMap((change) => {
		const { kind, places, members, brief, message } = change;
		return (places ?? [undefined]).flatMap((place) =>
			((listable.test(kind) && members) || [undefined]).map((member): Fact => {
				const text = (place && brief) ?? message;
				return { heading: headingOf(change), kind, place, member, text, change };
			})
		);
	});
	const siblings = groupBy(withComponentTypes(facts), ({ place }) => JSON.stringify(place));
	return [...siblings.values()].flatMap(withPairs);
}

const componentType = /^([A-Z].*)(Props|Events|Slots)$/;

/** The types that go with a component are one cause, and what changed inside them is told of the component. */
function withComponentTypes(facts: Fact[]): Fact[] {
	const removed = facts.flatMap(({ kind, member }) => (kind === 'export-removed' && member?.name) || []);
	// The packager wrote all three for each component, whereas a few lone ones were written by hand.
	const byStem = groupBy(unique(removed), (name) => componentType.exec(name)?.[1]);
	byStem.delete(undefined);
	const generated = new Set(
		[...byStem.values()].filter(({ length }) => length > 1 || byStem.size > 10).flat()
	);
	const keyOf = ({ change, kind, member }: Fact, owner?: string): string =>
		JSON.stringify([owner, member?.name ?? change.name.split('.').at(-1), kind.split('-').at(-1)]);
	const told = new Set(facts.flatMap((fact) => (fact.place?.export ? keyOf(fact, fact.place.export) : [])));
	return facts
		.filter((fact) => !told.has(keyOf(fact, componentType.exec(fact.place?.export ?? '')?.[1])))
		.map((fact) =>
			fact.kind === 'export-removed' && generated.has(fact.member?.name ?? '')
				? { ...fact, kind: 'types-removed', place: undefined }
				: fact
		);
}

const isCapitalised = (name: string): boolean => /(^|\.)[A-Z][^.]*$/.test(name);

/** Names are paired only if nothing but case and separators tells them apart, and no third one is alike. */
function withPairs(siblings: Fact[]): Fact[] {
	const roleOf = ({ kind }: Fact): string => kind.split('-')[0]!;
	const spelling = (role: string, name: string): string =>
		`${role} ${name.replace(/\.(svelte|js)$|[-_:]/g, '').toLowerCase()}`;
	const named = siblings.filter(({ member }) => member);
	const added = groupBy(
		named.filter(({ kind, member }) => kind.endsWith('-added') || member!.isNew),
		(fact) => spelling(roleOf(fact), fact.member!.name)
	);
	const paired = new Map<Fact, Fact[]>();
	for (const fact of named.filter(({ kind }) => /^(?!binding|types).*-removed$/.test(kind))) {
		const [role, { name }] = [roleOf(fact), fact.member!];
		const asProp = { event: `on${name}`, slot: name }[role];
		const renamed = added.get(spelling(role, name));
		const [next, ...others] = renamed ?? (asProp ? added.get(spelling('prop', asProp)) : []) ?? [];
		if (!next || others.length > 0 || paired.has(next)) continue;
		// `mapContext` is a function, and `MapContext` a class or a type.
		if (role === 'export' && isCapitalised(name) !== isCapitalised(next.member!.name)) continue;
		const kind = `${role}-${renamed ? 'renamed' : 'replaced'}`;
		paired.set(fact, [{ ...fact, kind, member: { name, replacement: next.member!.name } }]).set(next, []);
	}
	return siblings.flatMap((fact) => paired.get(fact) ?? [fact]);
}

/** What asks something of every consumer comes first, then what most of them will meet. */
export function rankOf({ kind, place, member, change }: Fact): number {
	if (isManifestChange(change)) return change.name === 'svelte' ? 0 : 1;
	if (kind === 'types-removed' || kind === 'changed') return 7;
	if (!place) return 2;
	if (member?.replacement) return 3;
	if (!place.export) return 4;
	return member || isUntypedChange(change) ? 5 : 6;
}
