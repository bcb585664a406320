// Which modules a production build skips unless `sideEffects` lists them. A test compares this with Vite.
import { closure, groupBy } from '../../base/lists.ts';
import type { Model } from '../files/model.ts';
import { moduleOf } from '../files/resolve.ts';
import type { Edge } from '../files/resolve.ts';

export const isBare = ({ kind, names, exportsAll }: Edge): boolean =>
	kind === 'static' && names.length === 0 && !exportsAll;

export const reExports = ({ kind, names, exportsAll }: Edge): boolean =>
	kind === 'static' && (Boolean(exportsAll) || names.some(({ exportedAs }) => exportedAs !== undefined));

export interface SkippedModules {
	/** What the list must name for these files to run in an app that uses an export which comes through them. */
	toRun: (files: string[]) => string[];
	/** These files, and what the list must name for them to run in an app that uses none of their exports. */
	toRunAlways: (files: string[]) => string[];
	isImportedForEffect: (file: string) => boolean;
	/** Its one re-export may be `export default name`, which Vite keeps, unlike `export { name as default }`. */
	mayBeKept: (file: string) => boolean;
}

export function skippedModules({ edges, edgesFrom, entries, facts }: Model): SkippedModules {
	const edgesTo = groupBy(edges, (edge) => moduleOf(edge) ?? '');
	const into = (file: string): Edge[] => edgesTo.get(file) ?? [];
	const outOf = (file: string): Edge[] => edgesFrom.get(file) ?? [];
	const importerOf = ({ file }: Edge): string => file;
	const firstExport = (file: string): number | undefined =>
		facts.get(file)?.constructs.find(({ kind }) => kind === 'export')?.offset;
	const isComponent = (file: string): boolean => facts.get(file)?.kind === 'component';
	const exportsNothing = (file: string): boolean =>
		!isComponent(file) && firstExport(file) === undefined && !outOf(file).some(reExports);
	// An app that uses a component runs it, whatever else it exports.
	const isBarrel = (file: string): boolean => !isComponent(file) && outOf(file).some(reExports);
	const entryFiles = new Set(entries.filter(({ target }) => target.field !== 'bin').map(({ file }) => file));

	/** The files that import this one only so that it runs. */
	const runnersOf = (file: string): string[] => {
		const users = into(file).filter((edge) => edge.names.length > 0 && !reExports(edge));
		return into(file)
			.filter((edge) => isBare(edge) || (reExports(edge) && edge.exportsAll && exportsNothing(file)))
			.map(importerOf)
			.filter((importer) => !users.some((user) => user.file === importer));
	};
	const barrelsOf = (file: string): string[] => into(file).filter(reExports).map(importerOf).filter(isBarrel);
	const isImportedForEffect = (file: string): boolean => runnersOf(file).length > 0;
	const isSkipped = (file: string): boolean =>
		isBarrel(file) || isImportedForEffect(file) || (entryFiles.has(file) && exportsNothing(file));

	/** A listed barrel runs for a name that it re-exports by name. For one behind an `export *`, only if the barrel above it runs. */
	const neededFor = (file: string): string[] => [
		...runnersOf(file),
		...(isBarrel(file) && outOf(file).some(({ exportsAll }) => exportsAll) ? barrelsOf(file) : [])
	];
	const isImportedDefault = ({ file, offset, names, exportsAll }: Edge): boolean =>
		!exportsAll &&
		offset < (firstExport(file) ?? 0) &&
		names.every(({ exportedAs = 'default' }) => exportedAs === 'default');

	return {
		toRun: (files) => [...closure(files, neededFor)].filter(isSkipped),
		toRunAlways: (files) => [
			...closure(files, (file) => [...runnersOf(file), ...barrelsOf(file)].filter(isSkipped))
		],
		isImportedForEffect,
		mayBeKept: (file) =>
			isBarrel(file) && !isImportedForEffect(file) && outOf(file).filter(reExports).every(isImportedDefault)
	};
}
