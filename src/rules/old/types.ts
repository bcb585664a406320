import { isTypeScript, kindOf } from '../../base/file-kinds.ts';
import { uniqueBy } from '../../base/lists.ts';
import type { Entry } from '../../collect/files/entries.ts';
import { declarationOf, lookUp, typeConditions } from '../../collect/files/resolve.ts';
import { exportTargets, fileOf, matchStar, publicTargets, subpathsOf } from '../../project/targets.ts';
import { nearestKey } from './rule.ts';
import type { Model, Problem } from './rule.ts';

export function typeProblems(model: Model): Problem[] {
	const code = model.entries.filter(
		({ file, target }) => kindOf(file) && kindOf(file) !== 'declaration' && target.field !== 'bin'
	);
	if (code.length === 0) return [];
	if (![...model.packed].some(isTypeScript) && !model.declarationFailures?.size) return absentProblems(model);

	const untyped = model.edges.flatMap(({ resolution }) =>
		resolution.kind === 'untyped' ? [missingProblem(model, resolution.file)] : []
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
			fault: 'types-absent',
			message:
				'The package ships no type declarations, so consumers get no completion or checking of its API.',
			fix: 'Let svelte-package emit them, from TypeScript or JSDoc, and add a "types" condition to "exports".',
			at: nearestKey(model, 'exports')
		}
	];
}

/** Whether TypeScript finds declarations for an entry. Where one condition leads to none, it goes on to the next that it knows. */
export function typesAreFound({ manifest, packed }: Model, subpath: string): boolean {
	const key = subpathsOf(manifest.exports)
		.map((each) => each.subpath)
		.filter((pattern) => matchStar(pattern, subpath) !== undefined)
		.sort(
			(a, b) =>
				Number(a.includes('*')) - Number(b.includes('*')) ||
				b.indexOf('*') - a.indexOf('*') ||
				b.length - a.length
		)[0];
	return exportTargets(manifest)
		.filter(
			(target) =>
				target.subpath === key &&
				target.conditions.every((name) => /^(types(@.*)?|import|default)$/.test(name))
		)
		.map((target) => fileOf(target).replaceAll('*', () => matchStar(target.subpath, subpath)!))
		.some((file) => (isTypeScript(file) ? packed.has(file) : declarationOf(packed, file)));
}

/** Whether an entry has code, and nothing leads TypeScript to its types. */
export const lacksTypes = (model: Model, subpath: string): boolean =>
	model.entries.some((entry) => entry.subpath === subpath) && !typesAreFound(model, subpath);

function entryProblems(model: Model, { file, subpath, target }: Entry): Problem[] {
	const { manifest, packed } = model;
	if (typesAreFound(model, subpath)) return [];

	const seenFile = lookUp(manifest, subpath, typeConditions);
	const own = declarationOf(packed, file);
	const promised = seenFile && isTypeScript(seenFile);
	// A single missing target has its own finding, to which only TypeScript's reason would add anything.
	if (promised && !target.value.includes('*') && !model.declarationFailures?.has(file)) return [];
	// A wildcard that promises no types exposes more than is meant as API.
	const incidental = target.value.includes('*') && !promised && !file.endsWith('.svelte');
	if (!own)
		return [{ ...missingProblem(model, file), ...(incidental && { fault: 'types-missing:incidental' }) }];
	const declaration = target.value.includes('*')
		? target.value.replace(/\.js$|$/, (ending) => (ending || file.endsWith('.svelte') ? '.d.ts' : ''))
		: `./${own}`;
	const hidden = exportTargets(manifest).find(
		(each) =>
			each.subpath === target.subpath && each.conditions.join() === 'types' && each.value === declaration
	);
	return [
		{
			fault: 'types-unreachable',
			entry: subpath,
			message: `"${target.subpath}" has declarations, but "exports" does not lead TypeScript to them, so importing it is a type error.`,
			fix: `Put \`"types": "${declaration}"\` first in this entry.`,
			changes: hidden && [{ key: hidden.path, moveTo: 'top' }],
			at: { key: target.path.slice(0, 2) }
		}
	];
}

function missingProblem({ declarationFailures }: Model, file: string): Problem {
	const failure = declarationFailures?.get(file);
	return {
		fault: failure ? 'types-missing:emit' : 'types-missing',
		cause: failure ? undefined : 'missing',
		message: `This public ${file.endsWith('.svelte') ? 'component' : 'module'} ships without a type declaration${failure ? `. TypeScript emitted none: ${failure.message}` : '.'}`,
		fix: failure
			? 'Give the export an explicit type, or do as the reason says.'
			: `Ship ${file.replace(/\.([cm]?)js$|$/, '.d.$1ts')} with it.`,
		at: { file, point: failure?.point }
	};
}
