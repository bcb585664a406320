// What the declarations promise, held against the code.
import { uniqueBy } from '../core/lists.ts';
import type { Model } from '../model/model.ts';
import { namesOf } from '../model/names.ts';
import { typedEntries } from '../model/typed-entries.ts';
import type { Problem } from './rule.ts';

/** Nobody is meant to import `__data` and the like. */
const isPrivateName = (name: string): boolean => name.startsWith('_');

export function typePromiseProblems(model: Model): Problem[] {
	const { types } = model;
	if (!types) return [];
	const values = typedEntries(model).flatMap(({ subpath, types: root, code }) => {
		const real = code.map((file) => namesOf(model, file));
		// A name that any one build has, or may have, is no empty promise.
		const isAbsent = (name: string): boolean =>
			!isPrivateName(name) && real.length > 0 && real.every((names) => names && !names.has(name));
		return (types.values[root] ?? [])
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
	});
	const props = types.ignoredProps.map(({ name, file, offset, component }): Problem => ({
		fault: 'types-mismatch:prop',
		cause: component,
		message: `The prop \`${name}\` is declared, but ${component} does not take it. Passing it satisfies the type check and does nothing.`,
		fix: 'Give the prop the same name in the component and in its declaration, or remove it.',
		at: { file, offset }
	}));
	return uniqueBy([...values, ...props], ({ at, message }) => JSON.stringify([at, message.split('`')[1]]));
}
