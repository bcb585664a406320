// In the packager's process: which declarations an edit can have changed. Patterns will do, since a mistaken match only costs time.
import path from 'node:path';
import type TypeScript from 'typescript';
import { kindOf } from '../../base/file-kinds.ts';
import { closure, groupBy, unique } from '../../base/lists.ts';
import { isUnder, relativePath } from '../../base/paths.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { specifiersIn } from '../../base/syntax/specifiers.ts';
import { listSome, plural } from '../../base/words.ts';
import { usersOfHiddenTypes } from './hidden-types.ts';
import type { EmitRecord } from './previous-build.ts';

/** The project as it is now. */
export interface CurrentProject extends Pick<EmitRecord, 'call' | 'listed' | 'externalImports'> {
	/** The text of each component and script of the library. */
	sources: Map<string, string>;
	/** The files that the earlier build read and that have changed, or that it looked for and that now exist. */
	changed: string[];
}

/** Past this many, and a quarter of the library, a full build is little slower, and never has to be repeated. */
const mostWanted = 20;

export const isSource = (file: string): boolean =>
	kindOf(file) !== undefined && kindOf(file) !== 'declaration';

export const declarationNameOf = ({ libRoot }: EmitRecord['call'], source: string): string =>
	relativePath(libRoot, source).replace(/\.([cm]?)[jt]s$|$/, '.d.$1ts');

/** An import from outside may bring globals, which every other file sees. */
export function externalImportsOf(sources: Map<string, string>, libRoot: string): string[] {
	const specifiers = [...sources].flatMap(([file, text]) =>
		specifiersIn(text)
			.filter((name) => !/\s/.test(name))
			.map((name) => (name.startsWith('.') ? `./${path.posix.join(path.posix.dirname(file), name)}` : name))
	);
	const isOwn = (name: string): boolean =>
		/^(\$lib($|\/)|#)/.test(name) || (name.startsWith('./') && isUnder(name.slice(2), libRoot));
	return unique(specifiers.filter((name) => !isOwn(name))).sort();
}

const symmetricDifference = (a: string[], b: string[]): string[] => {
	const [first, second] = [new Set(a), new Set(b)];
	return [...a.filter((each) => !second.has(each)), ...b.filter((each) => !first.has(each))];
};

/** The sources to emit again. If their declarations come out unchanged, so would all others. */
export function sourcesToEmit(
	ts: typeof TypeScript,
	earlier: EmitRecord,
	now: CurrentProject
): Result<string[]> {
	if (earlier.whyNotReusable) return unavailable(earlier.whyNotReusable);
	if (JSON.stringify(earlier.call) !== JSON.stringify(now.call))
		return unavailable('the options of svelte-package changed');
	const moved = symmetricDifference(earlier.listed, now.listed);
	if (moved.length > 0)
		return unavailable(`${listSome(moved)} ${moved.length > 1 ? 'were' : 'was'} added or removed`);
	const roots = new Set(earlier.roots.filter(isSource));
	const otherInputs = now.changed.filter((file) => !roots.has(file) || !now.sources.has(file));
	if (otherInputs.length > 0) return unavailable(`${listSome(otherInputs)} changed`);
	const imports = symmetricDifference(earlier.externalImports, now.externalImports);
	if (imports.length > 0) return unavailable(`an import of ${listSome(imports)} was added or removed`);

	const nameOf = (source: string): string => declarationNameOf(now.call, source);
	const declarationOf = (source: string): string | undefined => earlier.declarations[nameOf(source)];
	const byName = groupBy(roots, nameOf);
	// Such a declaration is generated only as long as another file imports its source.
	const excluded = Object.keys(earlier.declarations).filter((name) => !byName.has(name));
	if (excluded.length > 0)
		return unavailable(`${listSome(excluded)} is for a file that the tsconfig does not include`);
	// Without a complete declaration, nothing shows whether a file's types have changed.
	const opaque = now.changed.filter((file) => declarationOf(file)?.includes('/*elided*/') ?? true);
	if (opaque.length > 0)
		return unavailable(`${listSome(opaque)} changed, and its declaration was missing or incomplete`);

	const affected = closure(now.changed, (file) =>
		usersOfHiddenTypes(ts, file, declarationOf(file) ?? '', now.sources)
	);
	// The packager prints why a declaration failed, and the findings quote that.
	const wanted = unique([...affected, ...earlier.withErrors]).filter((file) => roots.has(file));
	const sharing = wanted.map((file) => byName.get(nameOf(file))!).find(({ length }) => length > 1);
	if (sharing) return unavailable(`${listSome(sharing)} share a declaration`);
	return wanted.length > Math.max(mostWanted, roots.size / 4)
		? unavailable(`${plural(wanted.length, 'file')} are affected`)
		: available(wanted);
}
