import { uniqueBy } from '../../base/lists.ts';
import { listSome } from '../../base/words.ts';
import { namesOf } from '../../collect/files/names.ts';
import { typedEntries } from '../../collect/files/typed-entries.ts';
import type { TypedEntry } from '../../collect/files/typed-entries.ts';
import type { TypeCheck } from '../../collect/types/evidence.ts';
import { defineRule, warning } from '../rule.ts';
import type { EvidenceWith, RuleFinding } from '../rule.ts';

/** The names that each build of an entry exports, where they are certain. */
type Builds = (Set<string> | undefined)[];

type Finding = RuleFinding<'prop' | 'undeclared' | 'undeclared-prop'>;

export default defineRule({
	id: 'types-mismatch',
	summary: 'A declaration and its code do not have the same values or props.',
	why: "What is only declared passes the consumer's type check, and fails when the app is built or run. What is only in the code cannot be used from TypeScript.",
	fix: 'Make the declaration and the code agree.',
	variants: {
		usual: warning('Apps that import the name'),
		prop: warning(
			'Apps that pass the prop',
			'A hand-written declaration has a prop that the component does not take'
		),
		undeclared: warning(
			'TypeScript users who import the name',
			'A hand-written declaration lacks a value that its entry exports'
		),
		'undeclared-prop': warning(
			'TypeScript users who pass the prop',
			'A hand-written declaration lacks a prop that the component takes'
		)
	},
	needs: ['files', 'types'],
	check(evidence) {
		const values = typedEntries(evidence.files).flatMap((entry) => {
			const builds = entry.code.map((file) => namesOf(evidence.files, file));
			const absent = onlyDeclared(evidence, entry, builds);
			// A value that was renamed on one side is reported once.
			return absent.length > 0 ? absent : onlyInCode(evidence.types, entry, builds);
		});
		const props = evidence.types.mismatchedProps.map(describeProp);
		return uniqueBy([...values, ...props], ({ at, subject }) => JSON.stringify([at, subject]));
	}
});

/** Nobody is meant to import `__data` and the like. */
const isPrivateName = (name: string): boolean => name.startsWith('_');

/** The declared values that no build of the entry exports. */
function onlyDeclared(
	{ files, types }: EvidenceWith<'files' | 'types'>,
	entry: TypedEntry,
	builds: Builds
): Finding[] {
	const isAbsent = (name: string): boolean =>
		!isPrivateName(name) && builds.length > 0 && builds.every((names) => names && !names.has(name));
	return (types.values[entry.types] ?? [])
		.filter(({ name }) => isAbsent(name) && !files.missingNames.some((missing) => missing.name === name))
		.map(({ name, file, offset }) => ({
			subject: name,
			// Whatever writes the declarations does the same for every entry of a pattern.
			cause: 'absent',
			entry: entry.subpath,
			message: `\`${name}\` is declared as a value, but ${entry.code[0]} does not export it. Importing it passes the type check and then fails.`,
			fix: 'Export it from the code, or remove the declaration. If only its type is meant, write `export type`.',
			at: { file, offset }
		}));
}

/** The names that every build of the entry exports, and its hand-written declaration lacks. */
function onlyInCode(types: TypeCheck, entry: TypedEntry, builds: Builds): Finding[] {
	const declared = types.names[entry.types];
	// A declaration that exports nothing is a placeholder.
	if (!declared?.length) return [];
	const missing = [...(builds[0] ?? [])].filter(
		(name) => !isPrivateName(name) && !declared.includes(name) && builds.every((names) => names?.has(name))
	);
	if (missing.length === 0) return [];
	return [
		{
			variant: 'undeclared',
			subject: missing.toSorted().join(' '),
			cause: 'undeclared',
			entry: entry.subpath,
			message: `The code exports ${listSome(missing.map((name) => `\`${name}\``))}, which this declaration lacks, so such an import is a type error.`,
			fix: 'Declare what consumers are meant to use. JavaScript apps may import the rest, so stop exporting it only in a major release.',
			at: { file: entry.types }
		}
	];
}

function describeProp({
	name,
	file,
	offset,
	component,
	isDeclared
}: TypeCheck['mismatchedProps'][number]): Finding {
	if (isDeclared) {
		return {
			variant: 'prop',
			subject: name,
			cause: component,
			message: `The prop \`${name}\` is declared, but ${component} does not take it. Passing it satisfies the type check and does nothing.`,
			fix: 'Give the prop the same name in the component and in its declaration, or remove it. Change the declaration, since apps may pass the name that the component takes.',
			at: { file, offset }
		};
	}
	return {
		variant: 'undeclared-prop',
		subject: name,
		cause: 'undeclared props',
		message: `The prop \`${name}\` is missing from the component's hand-written declaration, so passing it is a type error.`,
		fix: 'Add it to the declaration. If it is not for consumers, mark it `@internal`.',
		at: { file, offset }
	};
}
