// Edits of import statements. Their places come from parsing the source, and never from tracing alone.
import path from 'node:path';
import { isRelative } from '../../base/resolve.ts';
import type { Splice } from '../../base/splice.ts';
import type { Lines } from '../../base/text.ts';
import { applyPathChange } from '../../collect/files/resolve.ts';
import type { WrittenImport } from '../../collect/files/worker/written-imports.ts';
import type { tasks } from '../../collect/types/tasks.ts';
import { hasClassicApi } from '../../collect/typescript/process.ts';
import type { TypeScriptProcess } from '../../collect/typescript/process.ts';
import type { GradedFinding } from '../../rules/judge.ts';
import type { Located } from '../locate.ts';

export interface ReadSource {
	lines: Lines;
	imports: WrittenImport[];
}

/** Every import of the file that is spelt alike is fixed, since one that is only for types is no finding until the others are right. */
export function specifierSplices({ reported, point }: Located, { lines, imports }: ReadSource): Splice[] {
	const { shipped, wanted } = reported.specifier ?? {};
	if (shipped === undefined || wanted === undefined || !isRelative(shipped)) return [];
	const offset = point && lines.offsetAt(point);
	const atPoint = imports.find(({ start }) => start === offset || start - 1 === offset);
	// The packager rewrites only aliases.
	const written = atPoint && !isRelative(atPoint.specifier) ? atPoint.specifier : shipped;
	const text = written === shipped ? wanted : applyPathChange(shipped, wanted, written);
	if (text === undefined || text === written || /['"`\\\n]|\$\{/.test(text)) return [];
	return imports
		.filter(({ specifier }) => specifier === written)
		.map(({ start }) => ({ start, end: start + written.length, text }));
}

export function keywordSplices({ reported }: Located, { imports }: ReadSource): Splice[] {
	const { specifier, name } = reported.missingName!;
	const stemOf = (each: string): string => path.posix.basename(each).replace(/\.[jt]s$/, '');
	const places = imports.flatMap((written) =>
		written.keywordAt.filter(([each]) => each === name).map(([, at]) => ({ at, from: written.specifier }))
	);
	// Behind an alias the specifier is another, which does not matter while only one import has the name.
	const meant =
		places.length === 1 ? places : places.filter(({ from }) => stemOf(from) === stemOf(specifier));
	return meant.length === 1 ? meant.map(({ at }) => ({ start: at, end: at, text: 'type ' })) : [];
}

/** Those of the findings whose missing name is a type. `dir` holds the shipped files. */
export async function lackingKeyword(
	findings: GradedFinding[],
	dir: string,
	checker: TypeScriptProcess
): Promise<Set<GradedFinding>> {
	const asked = findings.flatMap((reported) =>
		reported.missingName && 'file' in reported.at
			? [{ reported, imported: { importer: path.join(dir, reported.at.file), ...reported.missingName } }]
			: []
	);
	const typescript = asked.length > 0 ? await checker.typescript() : undefined;
	if (!typescript || !hasClassicApi(typescript)) return new Set();
	const areTypes = await checker.run<typeof tasks, 'areOnlyTypes'>(
		'areOnlyTypes',
		{
			typescript: typescript.dir,
			home: checker.options.home,
			imports: asked.map(({ imported }) => imported)
		},
		'telling types from values'
	);
	return new Set(asked.filter((_each, index) => areTypes[index]).map(({ reported }) => reported));
}
