// Whether TypeScript finds the declarations of the package's entries.
import { isTypeScript, kindOf } from '../../../base/file-kinds.ts';
import { uniqueBy } from '../../../base/lists.ts';
import type { Evidence } from '../../../collect/evidence.ts';
import type { Entry } from '../../../collect/files/entries.ts';
import type { Model } from '../../../collect/files/model.ts';
import { declarationOf, lookUp, typeConditions } from '../../../collect/files/resolve.ts';
import { exportTargets, fileOf, matchStar, subpathsOf } from '../../../project/targets.ts';

export const codeEntries = ({ entries }: Model): Entry[] =>
	entries.filter(
		({ file, target }) => kindOf(file) && kindOf(file) !== 'declaration' && target.field !== 'bin'
	);

type Failures = Evidence['declarations'] | undefined;

/** Whether the package ships declarations, or its build tried to emit some. */
export const hasTypes = ({ packed }: Model, failures: Failures): boolean =>
	[...packed].some(isTypeScript) || Boolean(failures?.size);

/** One for each subpath. A package without `exports` has none: the fix of `exports-missing` covers its types. */
export const exportedCode = (model: Model): Entry[] =>
	uniqueBy(
		codeEntries(model).filter(({ target }) => target.field === 'exports'),
		({ subpath }) => subpath
	);

/** Whether `exports` names a declaration for the subpath, published or not. */
export const namesTypes = ({ manifest }: Model, subpath: string): boolean =>
	isTypeScript(lookUp(manifest, subpath, typeConditions) ?? '');

/** Whether TypeScript finds no types for the entry, and no rule about targets says so already. */
export function lacksTypes(model: Model, { file, subpath, target }: Entry, failures: Failures): boolean {
	if (typesAreFound(model, subpath)) return false;
	// A single missing target has its own finding, to which only TypeScript's reason would add anything.
	return !namesTypes(model, subpath) || target.value.includes('*') || Boolean(failures?.has(file));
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
