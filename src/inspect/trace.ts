import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Analyser } from '../analysis/analyser.ts';
import { valueAt } from '../core/json.ts';
import type { JsonDocument, JsonPath } from '../core/json.ts';
import { groupBy, uniqueBy } from '../core/lists.ts';
import { Lines, readText } from '../core/text.ts';
import type { Point } from '../core/text.ts';
import { compareFindings } from '../findings/finding.ts';
import type { Finding } from '../findings/finding.ts';
import { carryOver } from '../model/resolve.ts';
import type { Layout } from '../plan/layout.ts';
import type { Publication } from '../project/published.ts';
import type { GradedProblem } from '../rules/index.ts';

export interface Origins {
	publication: Publication;
	/** The package.json that people edit. */
	document: JsonDocument;
	/** Where the build writes the manifest that is published: that file, and the script that does it. */
	generatedManifest?: { file: string; script?: string };
	layout: Layout;
	analyser: Analyser;
	/** An absolute path as reports give it. */
	pathOf: (file: string) => string;
}

/** A problem, with the finding that it is in the file that people edit. */
export interface Traced {
	problem: GradedProblem;
	finding: Finding;
	source: string;
	point?: Point;
}

/** Where package.json has a key of the published manifest. */
export const writtenKey = ({ overridden }: Publication, key: JsonPath): JsonPath =>
	overridden.includes(String(key[0])) ? ['publishConfig', ...key] : key;

/** Turns places in shipped files and in the published manifest into places in the files that people edit. */
export async function traceToSource(problems: GradedProblem[], origins: Origins): Promise<Traced[]> {
	const { publication, document, layout, analyser, pathOf } = origins;
	const findingAt = (problem: GradedProblem, source: string, point?: Point): Traced => {
		const { rule, code, variant, severity, cause, group, priority, entry } = problem;
		const words = inSourceTerms(problem, point);
		const finding = {
			rule,
			code,
			variant,
			severity,
			...words,
			cause,
			group,
			priority,
			entry,
			file: pathOf(source),
			...point
		};
		return { problem, finding, source, point };
	};

	const inManifest = problems.flatMap((problem) => {
		if (!('key' in problem.at)) return [];
		const { key } = problem.at;
		const isAsWritten =
			!origins.generatedManifest ||
			isDeepStrictEqual(valueAt(document.value, key), valueAt(publication.manifest, key));
		if (isAsWritten)
			return [findingAt(problem, document.file, document.locate(writtenKey(publication, key)))];
		const { file, script } = origins.generatedManifest!;
		const message = `${problem.message} This is in ${pathOf(file)}, which the build writes.`;
		return [
			findingAt(
				{ ...problem, message },
				document.file,
				script ? document.locate(['scripts', script]) : undefined
			)
		];
	});

	const placed = problems.flatMap((problem) => ('file' in problem.at ? [{ problem, ...problem.at }] : []));
	const files = [...groupBy(placed, ({ file }) => path.join(publication.dir, file))].map(
		([shipped, group]) => ({
			shipped,
			source: layout.sourceOf(shipped),
			group,
			offsets: group.flatMap(({ offset }) => offset ?? [])
		})
	);
	const jobs = files.map(({ shipped, source, offsets, group }) => ({
		shipped,
		source,
		offsets,
		unparsable: group.some(({ problem }) => problem.code === 'js_parse_error')
	}));
	const points = jobs.length
		? await analyser.ask(
				'locateAll',
				{ toolchain: analyser.toolchain, jobs },
				'tracing findings to their source'
			)
		: [];

	const inFiles = files.flatMap(({ source, group, offsets }, index) => {
		const pointOf = new Map(offsets.map((offset, at) => [offset as number | undefined, points[index]![at]]));
		const findings = group.map(({ problem, offset, point }) =>
			findingAt(problem, source, point ?? pointOf.get(offset) ?? undefined)
		);
		const lines = findings.some(({ finding: { rule } }) => rule === 'compile-warning')
			? new Lines(readText(source))
			: undefined;
		return findings.filter(({ finding }) => !lines || !isIgnoredInSource(finding, lines));
	});
	// A module and its declaration have one source, and Sass can make many rules of one.
	return uniqueBy(
		[...inManifest, ...inFiles].sort((a, b) => compareFindings(a.finding, b.finding)),
		({ finding: { rule, file, line, column, message } }) => [rule, file, line, column, message].join('\0')
	);
}

/** The compiler honours `svelte-ignore` itself, unless the build has stripped the comment. */
function isIgnoredInSource({ rule, code, line }: Finding, source: Lines): boolean {
	if (rule !== 'compile-warning' || !line) return false;
	const comment = /^\s*(?:\/\/|\/\*|<!--)\s*svelte-ignore\s(.*)/.exec(source.lineText(line - 1))?.[1];
	return comment?.split(/[\s,]+/).includes(code ?? '') ?? false;
}

/** The packager rewrites aliases, so a problem may quote `./add` where the source says `$lib/add`. */
function inSourceTerms(
	{ message, fix, specifier }: GradedProblem,
	point: Point | undefined
): Pick<Finding, 'message' | 'fix'> {
	const written = point && /^(['"`])(.*?)\1/.exec(point.excerpt.slice(point.column - 1))?.[2];
	if (!specifier || !written) return { message, fix };
	const { shipped, wanted } = specifier;
	const requote = (text: string, from: string, to: string): string =>
		text.replace(`\`${from}\``, () => `\`${to}\``);
	return {
		message: requote(message, shipped, written),
		fix: wanted === undefined ? fix : requote(fix, wanted, carryOver(shipped, wanted, written) ?? wanted)
	};
}
