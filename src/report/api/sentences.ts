// Facts of one kind as one sentence, with code in backticks.
import { unique, uniqueBy } from '../../base/lists.ts';
import { listSome, plural } from '../../base/words.ts';
import type { ApiMember } from '../../collect/api/evidence.ts';
import type { Fact } from './facts.ts';

export const quote = (name: string): string => `\`${name}\``;

const firstName = /`[^`]+`/;

/** The same for facts that one sentence can tell. */
export const sentenceKeyOf = ({ kind, member, text }: Fact): string =>
	member ? kind : text.replace(firstName, '``');

/** After one name, and after several. */
const predicates: Record<string, [string, string]> = {
	removed: ['was removed', 'were removed'],
	added: ['was added', 'were added'],
	required: ['is now required', 'are now required'],
	'binding-removed': ['can no longer be bound', 'can no longer be bound'],
	'binding-added': ['can now be bound', 'can now be bound']
};

const nouns: Record<string, string> = { entry: 'entry point', binding: 'prop', member: '', export: '' };

/** A list of more than `most` names ends in a count. */
export function sentenceOf(facts: Fact[], most: number): string {
	const [{ kind, member, text }] = facts as [Fact];
	if (!member) {
		const [, ...others] = unique(facts.map((fact) => firstName.exec(fact.text)?.[0] ?? ''));
		return others.length > 0 ? `${text} The same goes for ${listSome(others, most)}.` : text;
	}
	const members = uniqueBy(
		facts.map((fact) => fact.member!),
		({ name }) => name
	);
	const [role, what] = kind.split('-') as [string, string];
	const names = listSome(
		members.map(({ name }) => quote(name)),
		role === 'types' ? Math.min(most, 3) : most
	);
	if (role === 'types')
		return `${plural(members.length, 'type')} of components' props, events and slots were removed: ${names}. For props, use \`ComponentProps<typeof Component>\`.`;
	if (what === 'renamed' || what === 'replaced') return pairsSentence(facts, members, role, what, most * 2);
	const isOne = members.length === 1;
	const noun = nouns[role] ?? role;
	const predicate = (predicates[kind] ?? predicates[what]!)[isOne ? 0 : 1];
	if (members.length > 3) return `${members.length} ${noun || role}s ${predicate}: ${names}.`;
	return `${noun && `The ${noun}${isOne ? '' : 's'} `}${names} ${predicate}.`;
}

function pairsSentence(
	facts: Fact[],
	members: ApiMember[],
	role: string,
	what: string,
	most: number
): string {
	const isDefault = ({ name }: ApiMember): number => Number(name === 'default');
	const [first, ...rest] = members.toSorted((a, b) => isDefault(a) - isDefault(b)) as [
		ApiMember,
		...ApiMember[]
	];
	const newRole = what === 'renamed' ? role : role === 'event' ? 'prop' : 'snippet';
	const noun = nouns[role] || role;
	const successor = role === 'event' ? 'callback prop' : 'snippet';
	const lead =
		rest.length === 0
			? `${/^e/.test(noun) ? 'An' : 'A'} ${noun} ${what === 'renamed' ? 'was renamed' : `is now a ${successor}`}`
			: `${members.length} ${noun}s ${what === 'renamed' ? 'were renamed' : `are now ${successor}s`}`;
	const owner = facts.find(({ member }) => member === first)!.place?.export ?? '';
	const tag = /^[A-Z][\w.]*$/.test(owner) ? owner : 'Component';
	const example = `${quote(usage(role, first.name, tag))} → ${quote(usage(newRole, first.replacement!, tag))}`;
	const others = unique(
		rest.map(({ name, replacement }) =>
			name === replacement
				? quote(name)
				: `${quote(role === 'event' ? `on:${name}` : name)} → ${quote(replacement!)}`
		)
	);
	return `${lead}: ${example}.${others.length > 0 ? ` Likewise ${listSome(others, most)}.` : ''}`;
}

/** The line that a consumer writes. */
function usage(role: string, name: string, tag: string): string {
	const lines: Record<string, string> = {
		prop: `<${tag} ${name}={…} />`,
		event: `<${tag} on:${name}={…} />`,
		slot: name === 'default' ? `<${tag} let:…>` : `<div slot="${name}">`,
		snippet: `{#snippet ${name}(…)}`,
		export: `import { ${name} }`
	};
	return lines[role] ?? name;
}
