// Turns places in shipped files and in the published manifest into places in the sources.
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { valueAt } from '../base/json.ts';
import type { JsonPath } from '../base/json.ts';
import { groupBy, uniqueBy } from '../base/lists.ts';
import { Lines, readText } from '../base/text.ts';
import type { Point } from '../base/text.ts';
import type { PackedPackage } from '../collect/collector.ts';
import { applyPathChange } from '../collect/files/resolve.ts';
import type { EntryNames } from '../collect/ignores/entries.ts';
import type { Publication } from '../project/published.ts';
import type { GradedFinding } from '../rules/judge.ts';
import { compareFindings } from './finding.ts';
import type { Finding } from './finding.ts';
import { findingAt } from './outcome.ts';

/** A finding at its source, beside what its rule reported. `source` is absolute. */
export interface Located {
	reported: GradedFinding;
	finding: Finding;
	source: string;
	point?: Point;
}

/** Finding a line may run the preprocessors, and a group shows only a few of its places. */
const mostLinesInGroup = 50;

/** Where package.json has a key of the published manifest. */
export const writtenKey = ({ overridden }: Publication, key: JsonPath): JsonPath =>
	overridden.includes(String(key[0])) ? ['publishConfig', ...key] : key;

/** `commented` are the sources that have a `svelte-gate-ignore` comment. */
export async function locate(
	findings: GradedFinding[],
	pkg: PackedPackage,
	commented: string[]
): Promise<Located[]> {
	const inManifest = findings.flatMap((each) => ('key' in each.at ? atKey(each, each.at.key, pkg) : []));
	const needsLine = (file: string): boolean =>
		commented.includes(pkg.layout.sourceOf(path.join(pkg.publication.dir, file)));
	const inFiles = await atOffsets(withFewLines(findings, needsLine), pkg);
	for (const { reported, finding } of [...inManifest, ...inFiles]) finding.entries = entriesOf(reported);
	// A module and its declaration have one source, and Sass can make many rules of one.
	return uniqueBy(
		[...inManifest, ...inFiles].sort((a, b) => compareFindings(a.finding, b.finding)),
		({ finding: { rule, file, line, column, message } }) => [rule, file, line, column, message].join('\0')
	);
}

function entriesOf({ at, entry, reachedBy }: GradedFinding): EntryNames[] | undefined {
	if (reachedBy?.length) return reachedBy;
	const key = 'key' in at && at.key[0] === 'exports' ? String(at.key[1]) : '';
	const own = key.startsWith('.') ? key : entry;
	return own === undefined ? undefined : [[own]];
}

function located(
	reported: GradedFinding,
	source: string,
	point: Point | undefined,
	pkg: PackedPackage
): Located {
	const finding = findingAt({ ...reported, ...inSourceTerms(reported, point) }, pkg.pathOf(source), point);
	return { reported, finding, source, point };
}

function atKey(reported: GradedFinding, key: JsonPath, pkg: PackedPackage): Located {
	const { publication, document, checkout, pathOf } = pkg;
	const isGenerated = checkout !== undefined && publication.dir !== checkout.pkg.project.dir;
	const written = writtenKey(publication, key);
	const isAsWritten = (at: JsonPath): boolean =>
		isDeepStrictEqual(valueAt(document.value, at), valueAt(publication.manifest, key));
	if (publication.changedByHook?.includes(String(key[0])) && !isAsWritten(written)) {
		const message = `${reported.message} This is after pnpm's \`beforePacking\` hook, which changes \`${key[0]}\`.`;
		return located({ ...reported, message }, document.file, document.locate(written), pkg);
	}
	if (!isGenerated || isAsWritten(key))
		return located(reported, document.file, document.locate(written), pkg);

	const generated = pathOf(path.join(publication.dir, 'package.json'));
	const message = `${reported.message} This is in ${generated}, which the build writes.`;
	const script = checkout.pkg.plan.steps.at(-1)?.script;
	const point = script ? document.locate(['scripts', script]) : undefined;
	return located({ ...reported, message }, document.file, point, pkg);
}

/** In a large group, the places of the lowest priority name their file alone, unless a comment there may silence them. */
function withFewLines(findings: GradedFinding[], needsLine: (file: string) => boolean): GradedFinding[] {
	const groups = groupBy(findings, (each) =>
		each.group === undefined ? each : JSON.stringify([each.rule, each.variant, each.group])
	);
	return [...groups.values()].flatMap((places) =>
		places
			.toSorted((a, b) => (b.priority ?? 0) - (a.priority ?? 0))
			.map((each, index) =>
				index >= mostLinesInGroup && 'file' in each.at && !needsLine(each.at.file)
					? { ...each, at: { file: each.at.file } }
					: each
			)
	);
}

async function atOffsets(findings: GradedFinding[], pkg: PackedPackage): Promise<Located[]> {
	const { publication, layout, analyser } = pkg;
	const placed = findings.flatMap((reported) =>
		'file' in reported.at ? [{ reported, ...reported.at }] : []
	);
	const files = [...groupBy(placed, ({ file }) => path.join(publication.dir, file))];
	const jobs = files.map(([shipped, places]) => ({
		shipped,
		source: layout.sourceOf(shipped),
		offsets: places.flatMap(({ offset }) => offset ?? []),
		unparsable: places.some(({ reported }) => reported.code === 'js_parse_error')
	}));
	if (jobs.length === 0) return [];
	const input = { toolchain: analyser.toolchain, jobs };
	const points = await analyser.ask('locateAll', input, 'tracing findings to their source');

	return files.flatMap(([, places], index) => {
		const { source, offsets } = jobs[index]!;
		const pointOf = new Map(offsets.map((offset, at) => [offset as number | undefined, points[index]![at]]));
		const all = places.map(({ reported, offset, point }) =>
			located(reported, source, point ?? pointOf.get(offset) ?? undefined, pkg)
		);
		const hasWarnings = all.some(({ finding: { rule } }) => rule === 'compile-warning');
		const lines = hasWarnings ? new Lines(readText(source)) : undefined;
		return all.filter(({ finding }) => !lines || !isIgnoredInSource(finding, lines));
	});
}

/** The compiler honours `svelte-ignore` itself, unless the build has stripped the comment. */
function isIgnoredInSource({ rule, code, line }: Finding, source: Lines): boolean {
	if (rule !== 'compile-warning' || !line) return false;
	const comment = /^\s*(?:\/\/|\/\*|<!--)\s*svelte-ignore\s(.*)/.exec(source.lineText(line - 1))?.[1];
	return comment?.split(/[\s,]+/).includes(code ?? '') ?? false;
}

/** The packager rewrites aliases, so a rule may quote `./add` where the source says `$lib/add`. */
function inSourceTerms(
	{ message, fix, specifier }: GradedFinding,
	point: Point | undefined
): Pick<Finding, 'message' | 'fix'> {
	const written = point && /^(['"`])(.*?)\1/.exec(point.excerpt.slice(point.column - 1))?.[2];
	if (!specifier || !written) return { message, fix };
	const { shipped, wanted } = specifier;
	const requote = (text: string, from: string, to: string): string =>
		text.replace(`\`${from}\``, () => `\`${to}\``);
	return {
		message: requote(message, shipped, written),
		fix:
			wanted === undefined ? fix : requote(fix, wanted, applyPathChange(shipped, wanted, written) ?? wanted)
	};
}
