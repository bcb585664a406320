import { isTypeScript, kindOf } from '../core/file-kinds.ts';
import { uniqueBy } from '../core/lists.ts';
import { normalise } from '../core/paths.ts';
import type { Entry } from '../model/entries.ts';
import { declarationOf } from '../model/model.ts';
import type { Model } from '../model/model.ts';
import { lookUp, typeConditions } from '../model/resolve.ts';
import { publicTargets } from '../project/targets.ts';
import { nearestKey } from './rule.ts';
import type { Problem } from './rule.ts';

export function typeProblems(model: Model): Problem[] {
	const code = model.entries.filter(
		({ file, target }) =>
			kindOf(file) && kindOf(file) !== 'declaration' && target.field !== 'bin' && !model.tests.has(file)
	);
	if (code.length === 0) return [];
	if (![...model.packed].some(isTypeScript) && !model.declarationFailures?.size) return absentProblems(model);

	const untyped = model.edges.flatMap(({ file, resolution }) =>
		resolution.kind === 'untyped' && model.reached.has(file) ? [missingProblem(model, resolution.file)] : []
	);
	// Without `exports`, that is the fault, and its fix brings the types along.
	const entries = uniqueBy(
		code.filter(({ target }) => target.field === 'exports'),
		({ subpath }) => subpath
	);
	return uniqueBy([...untyped, ...entries.flatMap((entry) => entryProblems(model, entry))], ({ at }) =>
		JSON.stringify(at)
	);
}

function absentProblems(model: Model): Problem[] {
	// If types were promised, the missing target is reported.
	if (
		publicTargets(model.manifest).some(
			({ field, conditions }) => /^typ/.test(field) || conditions.includes('types')
		)
	)
		return [];
	return [
		{
			rule: 'types-absent',
			message:
				'The package ships no type declarations, so consumers get no completion or checking of its API.',
			fix: 'Let svelte-package emit them, from TypeScript or JSDoc, and add a "types" condition to "exports".',
			at: nearestKey(model, 'exports')
		}
	];
}

function entryProblems(model: Model, { file, subpath, target }: Entry): Problem[] {
	const { manifest, packed } = model;
	// Where the `types` target is not there, TypeScript goes on to the next condition that it knows.
	const [seenFile, fallback] = [typeConditions, ['import']]
		.map((conditions) => lookUp(manifest, subpath, conditions))
		.map((seen) => seen && normalise(seen));
	if (
		[seenFile, fallback].some(
			(seen) => seen && (isTypeScript(seen) ? packed.has(seen) : declarationOf(packed, seen))
		)
	)
		return [];

	const own = declarationOf(packed, file);
	const promised = seenFile && isTypeScript(seenFile);
	// A single missing target has its own finding, to which only TypeScript's reason would add anything.
	if (promised && !target.value.includes('*') && !model.declarationFailures?.has(file)) return [];
	// A wildcard that promises no types exposes more than is meant as API.
	const incidental = target.value.includes('*') && !promised && !file.endsWith('.svelte');
	if (!own) return [{ ...missingProblem(model, file), ...(incidental && { severity: 'notice' }) }];
	const declaration = target.value.includes('*')
		? target.value.replace(/\.js$|$/, (ending) => (ending || file.endsWith('.svelte') ? '.d.ts' : ''))
		: `./${own}`;
	return [
		{
			rule: 'types-unreachable',
			cause: 'unreachable',
			message: `"${target.subpath}" has declarations, but "exports" does not lead TypeScript to them, so importing it is a type error.`,
			fix: `Put \`"types": "${declaration}"\` first in this entry.`,
			at: { key: target.path.slice(0, 2) }
		}
	];
}

function missingProblem({ declarationFailures }: Model, file: string): Problem {
	const failure = declarationFailures?.get(file);
	return {
		rule: 'types-missing',
		cause: failure ? undefined : 'missing',
		message: `This public ${file.endsWith('.svelte') ? 'component' : 'module'} ships without a type declaration${failure ? `. TypeScript emitted none: ${failure.message}` : '.'}`,
		fix: failure
			? 'Give the export an explicit type, or do as the reason says.'
			: `Ship ${file.replace(/\.([cm]?)js$|$/, '.d.$1ts')} with it.`,
		at: { file, point: failure?.point }
	};
}
