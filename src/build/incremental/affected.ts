// In the packager's process: which declarations an edit can have changed. Patterns will do, since a mistaken match only costs time.
import path from 'node:path';
import type TypeScript from 'typescript';
import { kindOf } from '../../base/file-kinds.ts';
import { closure, groupBy, unique } from '../../base/lists.ts';
import { isUnder, relativePath } from '../../base/paths.ts';
import { listSome, plural } from '../../base/words.ts';
import type { EmitRecord } from './previous-build.ts';
import { usersOfUntoldTypes } from './untold.ts';

/** The project as it is now. */
export interface Present extends Pick<EmitRecord, 'call' | 'listed' | 'foreign'> {
	/** The text of each component and script of the library. */
	sources: Map<string, string>;
	/** Those of the files that the earlier build read or missed that are now otherwise. */
	differing: string[];
}

/** Past this many, and a quarter of the library, a whole build is little slower and cannot be in vain. */
const mostWanted = 20;

export const isSource = (file: string): boolean =>
	kindOf(file) !== undefined && kindOf(file) !== 'declaration';

export const declarationNameOf = ({ libRoot }: EmitRecord['call'], source: string): string =>
	relativePath(libRoot, source).replace(/\.([cm]?)[jt]s$|$/, '.d.$1ts');

/** An import from outside may bring globals, which every other file sees. */
export function foreignImportsOf(sources: Map<string, string>, libRoot: string): string[] {
	const specifiers = [...sources].flatMap(([file, text]) =>
		[...text.matchAll(/(?:\b(?:from|import|require)[\s(]*|<reference \w+=)['"]([^'"\s]+)['"]/g)].map(
			([, name]) => (name!.startsWith('.') ? `./${path.posix.join(path.posix.dirname(file), name!)}` : name!)
		)
	);
	const isOwn = (name: string): boolean =>
		/^(\$lib($|\/)|#)/.test(name) || (name.startsWith('./') && isUnder(name.slice(2), libRoot));
	return unique(specifiers.filter((name) => !isOwn(name))).sort();
}

const eitherAlone = (a: string[], b: string[]): string[] => {
	const [first, second] = [new Set(a), new Set(b)];
	return [...a.filter((each) => !second.has(each)), ...b.filter((each) => !first.has(each))];
};

/** The sources whose declarations must come out as they were for all others to stand, or why that would prove nothing. */
export function sourcesToEmit(ts: typeof TypeScript, earlier: EmitRecord, now: Present): string[] | string {
	if (earlier.obstacle) return earlier.obstacle;
	if (JSON.stringify(earlier.call) !== JSON.stringify(now.call))
		return 'the packager is set up in another way';
	const moved = eitherAlone(earlier.listed, now.listed);
	if (moved.length > 0) return `${listSome(moved)} came or went`;
	const roots = new Set(earlier.roots.filter(isSource));
	const beyond = now.differing.filter((file) => !roots.has(file) || !now.sources.has(file));
	if (beyond.length > 0) return `${listSome(beyond)} changed`;
	const imports = eitherAlone(earlier.foreign, now.foreign);
	if (imports.length > 0) return `the library began or ceased to import ${listSome(imports)}`;

	const nameOf = (source: string): string => declarationNameOf(now.call, source);
	const declarationOf = (source: string): string | undefined => earlier.declarations[nameOf(source)];
	const byName = groupBy(roots, nameOf);
	// Such a declaration goes when the last import of its file does.
	const drawnIn = Object.keys(earlier.declarations).filter((name) => !byName.has(name));
	if (drawnIn.length > 0) return `${listSome(drawnIn)} is for a file that the tsconfig leaves out`;
	// Without a whole declaration, nothing shows whether a file's types have changed.
	const opaque = now.differing.filter((file) => declarationOf(file)?.includes('/*elided*/') ?? true);
	if (opaque.length > 0) return `${listSome(opaque)} changed, and had no whole declaration`;

	const affected = closure(now.differing, (file) =>
		usersOfUntoldTypes(ts, file, declarationOf(file) ?? '', now.sources)
	);
	// The packager prints why a declaration failed, and the findings quote that.
	const wanted = unique([...affected, ...earlier.refused]).filter((file) => roots.has(file));
	const sharing = wanted.map((file) => byName.get(nameOf(file))!).find(({ length }) => length > 1);
	if (sharing) return `${listSome(sharing)} share a declaration`;
	return wanted.length > Math.max(mostWanted, roots.size / 4)
		? `${plural(wanted.length, 'file')} are affected`
		: wanted;
}
