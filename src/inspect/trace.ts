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

/** Turns places in shipped files and in the published manifest into places in the files that people edit. */
export async function traceToSource(problems: GradedProblem[], origins: Origins): Promise<Finding[]> {
	const { publication, document, layout, analyser, pathOf } = origins;
	const findingAt = (problem: GradedProblem, file: string, point?: Point | null): Finding => {
		const { rule, code, variant, severity, cause, entry } = problem;
		return {
			rule,
			code,
			variant,
			severity,
			...inSourceTerms(problem, point),
			cause,
			entry,
			file: pathOf(file),
			...point
		};
	};

	const inManifest = problems.flatMap((problem) => {
		if (!('key' in problem.at)) return [];
		const { key } = problem.at;
		const written: JsonPath = publication.overridden.includes(String(key[0]))
			? ['publishConfig', ...key]
			: key;
		const isAsWritten =
			!origins.generatedManifest ||
			isDeepStrictEqual(valueAt(document.value, key), valueAt(publication.manifest, key));
		if (isAsWritten) return [findingAt(problem, document.file, document.locate(written))];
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
			findingAt(problem, source, point ?? pointOf.get(offset))
		);
		const lines = findings.some(({ rule }) => rule === 'compile-warning')
			? new Lines(readText(source))
			: undefined;
		return findings.filter((finding) => !lines || !isIgnoredInSource(finding, lines));
	});
	// A module and its declaration have one source, and Sass can make many rules of one.
	return uniqueBy(
		[...inManifest, ...inFiles].sort(compareFindings),
		({ rule, file, line, column, message }) => [rule, file, line, column, message].join('\0')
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
	point: Point | null | undefined
): Pick<Finding, 'message' | 'fix'> {
	const written = point && /^(['"`])(.*?)\1/.exec(point.excerpt.slice(point.column - 1))?.[2];
	if (!specifier || !written) return { message, fix };
	const { shipped, wanted } = specifier;
	const requote = (text: string, from: string, to: string): string =>
		text.replace(`\`${from}\``, () => `\`${to}\``);
	return {
		message: requote(message, shipped, written),
		fix: wanted === undefined ? fix : requote(fix, wanted, carryOver(shipped, wanted, written))
	};
}

/** Makes the change from `before` to `after` in another spelling of `before`, if that ends alike. */
function carryOver(before: string, after: string, spelling: string): string {
	const partsOf = (specifier: string): string[] => specifier.replace(/\/$/, '').split('/');
	const [old, wanted, own] = [partsOf(before), partsOf(after), partsOf(spelling)];
	const differsAt = old.findIndex((part, index) => part !== wanted[index]);
	const shared = differsAt < 0 ? old.length : differsAt;
	const kept = own.length - (old.length - shared);
	const endsAlike = kept > 0 && own.slice(kept).join('/') === old.slice(shared).join('/');
	return endsAlike ? [...own.slice(0, kept), ...wanted.slice(shared)].join('/') : after;
}
