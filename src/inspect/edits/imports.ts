// Edits of import statements. Their places come from parsing the source, and never from tracing alone.
import path from 'node:path';
import { hasClassicApi } from '../../analysis/typescript/process.ts';
import type { TypeScriptProcess } from '../../analysis/typescript/process.ts';
import type { WrittenImport } from '../../analysis/worker/written-imports.ts';
import type { Lines, Splice } from '../../core/text.ts';
import { carryOver, isRelative } from '../../model/resolve.ts';
import type { Problem } from '../../rules/rule.ts';
import type { Traced } from '../trace.ts';
import type { tasks } from '../types/tasks.ts';

export interface ReadSource {
	lines: Lines;
	imports: WrittenImport[];
}

/** Every import of the file that is spelt alike is mended, since one that is only for types is no finding until the others are right. */
export function specifierSplices({ problem, point }: Traced, { lines, imports }: ReadSource): Splice[] {
	const { shipped, wanted } = problem.specifier ?? {};
	if (shipped === undefined || wanted === undefined || !isRelative(shipped)) return [];
	const offset = point && lines.offsetAt(point);
	const atPoint = imports.find(({ start }) => start === offset || start - 1 === offset);
	// The packager rewrites only aliases.
	const written = atPoint && !isRelative(atPoint.specifier) ? atPoint.specifier : shipped;
	const text = written === shipped ? wanted : carryOver(shipped, wanted, written);
	if (text === undefined || text === written || /['"`\\\n]|\$\{/.test(text)) return [];
	return imports
		.filter(({ specifier }) => specifier === written)
		.map(({ start }) => ({ start, end: start + written.length, text }));
}

export function keywordSplices({ problem }: Traced, { imports }: ReadSource): Splice[] {
	const { specifier, name } = problem.missingName!;
	const stemOf = (each: string): string => path.posix.basename(each).replace(/\.[jt]s$/, '');
	const places = imports.flatMap((written) =>
		written.keywordAt.filter(([each]) => each === name).map(([, at]) => ({ at, from: written.specifier }))
	);
	// Behind an alias the specifier is another, which does not matter while only one import has the name.
	const meant =
		places.length === 1 ? places : places.filter(({ from }) => stemOf(from) === stemOf(specifier));
	return meant.length === 1 ? meant.map(({ at }) => ({ start: at, end: at, text: 'type ' })) : [];
}

/** Those of the problems whose missing name is a type. `dir` holds the shipped files. */
export async function lackingKeyword(
	problems: Problem[],
	dir: string,
	checker: TypeScriptProcess
): Promise<Set<Problem>> {
	const asked = problems.flatMap((problem) =>
		problem.missingName && 'file' in problem.at
			? [{ problem, imported: { importer: path.join(dir, problem.at.file), ...problem.missingName } }]
			: []
	);
	const typescript = asked.length > 0 ? await checker.typescript() : undefined;
	if (!typescript || !hasClassicApi(typescript)) return new Set();
	const verdicts = await checker.run<typeof tasks, 'areOnlyTypes'>(
		'areOnlyTypes',
		{
			typescript: typescript.dir,
			home: checker.options.home,
			imports: asked.map(({ imported }) => imported)
		},
		'telling types from values'
	);
	return new Set(asked.filter((_each, index) => verdicts[index]).map(({ problem }) => problem));
}
