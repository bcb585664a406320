// Which declarations a change can reach, from the records of two programs.
import { closure, groupBy } from '../../base/lists.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { listSome } from '../../base/words.ts';
import type { ProgramFiles } from './previous-build.ts';

export interface Affected {
	/** New and removed files too. */
	changed: string[];
	/** The files whose earlier declarations cannot be kept. */
	stale: Set<string>;
}

const globalsOf = (files: ProgramFiles): string[] =>
	Object.keys(files).filter((name) => files[name]!.isGlobal);

/** Unavailable if the change can reach every file. */
export function affectedFiles(before: ProgramFiles, now: ProgramFiles): Result<Affected> {
	const names = Object.keys(now);
	const edited = names.filter((name) => now[name]!.key !== before[name]?.key);
	const changed = [...edited, ...Object.keys(before).filter((name) => !now[name])];
	const renamed = names.filter((name) => now[name]!.reExportedAs !== before[name]?.reExportedAs);
	const imports = names.flatMap((importer) => now[importer]!.imports.map((file) => ({ importer, file })));
	const importsOf = groupBy(imports, ({ file }) => file);
	const reached = closure([...changed, ...renamed], (file) =>
		(importsOf.get(file) ?? []).map(({ importer }) => importer)
	);

	const globals = [...reached].filter((name) => before[name]?.isGlobal || now[name]?.isGlobal);
	if (globals.length > 0) return unavailable(`the global types in ${listSome(globals)} may have changed`);
	// Their order is that of the overloads in the interfaces that they share.
	if (globalsOf(before).join() !== globalsOf(now).join())
		return unavailable('TypeScript reads the global types in another order');
	const isStale = (name: string): boolean =>
		now[name] !== undefined && (!now[name].onlyReExports || now[name].key !== before[name]?.key);
	return available({ changed, stale: new Set([...reached].filter(isStale)) });
}
