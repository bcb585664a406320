// What the declarations promise, held against the code.
import { uniqueBy } from '../../base/lists.ts';
import { listSome } from '../../base/words.ts';
import { namesOf } from '../../collect/files/names.ts';
import { typedEntries } from '../../collect/files/typed-entries.ts';
import type { TypedEntry } from '../../collect/files/typed-entries.ts';
import type { Model, Problem } from './rule.ts';

/** Nobody is meant to import `__data` and the like. */
const isPrivateName = (name: string): boolean => name.startsWith('_');

export function typePromiseProblems(model: Model): Problem[] {
	const { types } = model;
	if (!types) return [];
	const values = typedEntries(model).flatMap((entry) => {
		const { subpath, types: root, code } = entry;
		const real = code.map((file) => namesOf(model, file));
		// A name that any one build has, or may have, is no empty promise.
		const isAbsent = (name: string): boolean =>
			!isPrivateName(name) && real.length > 0 && real.every((names) => names && !names.has(name));
		const absent = (types.values[root] ?? [])
			.filter(({ name }) => isAbsent(name) && !model.missingNames.some((missing) => missing.name === name))
			.map(({ name, file, offset }): Problem => ({
				fault: 'types-mismatch',
				// Whatever writes the declarations does the same for every entry of a pattern.
				cause: 'absent',
				entry: subpath,
				message: `\`${name}\` is declared as a value, but ${code[0]} does not export it. Importing it passes the type check and then fails.`,
				fix: 'Export it from the code, or remove the declaration. If only its type is meant, write `export type`.',
				at: { file, offset }
			}));
		// A value that was renamed on one side is one fault.
		return absent.length > 0 ? absent : undeclaredValues(entry, real, types.names[root]);
	});
	const props = types.mismatchedProps.map(({ name, file, offset, component, isDeclared }): Problem => ({
		at: { file, offset },
		...(isDeclared
			? {
					fault: 'types-mismatch:prop',
					cause: component,
					message: `The prop \`${name}\` is declared, but ${component} does not take it. Passing it satisfies the type check and does nothing.`,
					fix: 'Give the prop the same name in the component and in its declaration, or remove it. Change the declaration, since apps may pass the name that the component takes.'
				}
			: {
					fault: 'types-mismatch:undeclared-prop',
					cause: 'undeclared props',
					message: `The prop \`${name}\` is missing from the component's hand-written declaration, so passing it is a type error.`,
					fix: 'Add it to the declaration. If it is not for consumers, mark it `@internal`.'
				})
	}));
	return uniqueBy([...values, ...props], ({ at, message }) => JSON.stringify([at, message.split('`')[1]]));
}

/** A name that every build of the entry exports, and its hand-written declaration lacks. */
function undeclaredValues(
	{ subpath, types: root }: TypedEntry,
	real: (Set<string> | undefined)[],
	declared: string[] | undefined
): Problem[] {
	// A declaration that exports nothing is a placeholder.
	if (!declared?.length) return [];
	const missing = [...(real[0] ?? [])].filter(
		(name) => !isPrivateName(name) && !declared.includes(name) && real.every((names) => names?.has(name))
	);
	if (missing.length === 0) return [];
	return [
		{
			fault: 'types-mismatch:undeclared',
			cause: 'undeclared',
			entry: subpath,
			message: `The code exports ${listSome(missing.map((name) => `\`${name}\``))}, which this declaration lacks, so such an import is a type error.`,
			fix: 'Declare what consumers are meant to use. JavaScript apps may import the rest, so stop exporting it only in a major release.',
			at: { file: root }
		}
	];
}
