// From what the rules found in the published files to findings in the files that people edit.
import path from 'node:path';
import { groupBy } from '../base/lists.ts';
import type { PackedPackage } from '../collect/collector.ts';
import { collectIgnoreComments } from '../collect/ignores/comments.ts';
import type { Judgement } from '../rules/judge.ts';
import type { Finding, Outcome } from './finding.ts';
import { withAutofixes } from './fix/autofixes.ts';
import { commentNotices } from './ignores.ts';
import { locate } from './locate.ts';
import { atSources, withRelativePaths } from './outcome.ts';

export async function traceToSource(judgement: Judgement, pkg: PackedPackage): Promise<Outcome> {
	const namesSource = groupBy(judgement.findings, ({ at }) => 'source' in at);
	const root = pkg.checkout?.pkg.root ?? pkg.publication.dir;
	const direct = atSources({ ...judgement, findings: namesSource.get(true) ?? [] });
	const commented = await collectIgnoreComments(
		pkg,
		direct.findings.map(({ file }) => path.join(root, file))
	);
	const located = await locate(
		namesSource.get(false) ?? [],
		pkg,
		commented.map(({ source }) => source)
	);
	const traced = await withAutofixes(located, pkg);
	const comments = commented.flatMap((each) =>
		commentNotices(each, pkg.pathOf(each.source), judgement.app !== undefined)
	);
	return withRelativePaths(
		{ ...direct, findings: [...traced, ...withoutRepeats(direct.findings, traced), ...comments] },
		root
	);
}

/** svelte-check reads the sources, and so meets much of what was found in the shipped files. */
function withoutRepeats(direct: Finding[], traced: Finding[]): Finding[] {
	const byLine = groupBy(traced, ({ file, line }) => `${file}\0${line}`);
	const repeats = (theirs: Finding, ours: Finding): boolean =>
		(ours.code !== undefined && ours.code === theirs.code) ||
		// TypeScript's "cannot find module", where we say why.
		(theirs.code === 'TS2307' && ours.column === theirs.column && ours.severity === 'error');
	return direct.filter(
		(theirs) => !byLine.get(`${theirs.file}\0${theirs.line}`)?.some((ours) => repeats(theirs, ours))
	);
}
