import { GateError } from '../base/errors.ts';
import { kindOf } from '../base/file-kinds.ts';
import { changesSinceBase } from '../base/git/base-commit.ts';
import { plural } from '../base/words.ts';
import { baseRequestOf } from '../options/selection.ts';
import type { Invocation, Selection } from '../options/selection.ts';
import { assembleReport } from '../report/report.ts';
import type { Report } from '../report/report.ts';
import { addedLegacy } from './added.ts';
import { assess } from './assess.ts';
import { Examiner } from './examiner.ts';
import { Packages, SourceGraph } from './graph.ts';
import { orderOfWork } from './order.ts';
import { totalsOf } from './report.ts';
import type { MigrationReport } from './report.ts';
import { listSources } from './sources.ts';

export interface Migration {
	report: MigrationReport;
	/** Each component's text, and what Svelte's migration makes of it. */
	conversions: Map<string, { before: string; after?: string }>;
	/** With a base: the added legacy syntax, as a report of findings. */
	added?: Report;
}

/** Reads the sources and tries Svelte's migration on each component. It builds nothing and writes nothing. */
export async function migrate(invocation: Invocation, selection: Selection): Promise<Migration> {
	if (selection.tarballs.length > 0)
		throw new GateError('The migration report reads folders. Unpack the tarball first.');
	const packages = new Packages(selection.root);
	const { selected: sources, others } = await listSources(selection, packages);
	// An empty report would count as 100%, and close the tracking issue.
	if (selection.files.length === 0 && !sources.some((file) => kindOf(file) === 'component'))
		throw new GateError(`There is no .svelte file in ${selection.folders.join(', ')}.`);
	invocation.log.step(`Examining ${plural(sources.length, 'file')}`);

	const { options } = selection.settings;
	const examiner = new Examiner(packages, sources.length + others.length, options.timeout);
	try {
		const examined = new Map(
			await Promise.all([
				...sources.map(async (file) => [file, await examiner.examineFile(file)] as const),
				...others.map(async (file) => [file, await examiner.examineFile(file, 'as a caller')] as const)
			])
		);
		const graph = new SourceGraph(
			new Map([...examined].map(([file, { imports }]) => [file, imports])),
			packages
		);
		const selected = new Set(sources);
		const files = assess(examined, graph).filter(({ file }) => selected.has(file));

		const base = baseRequestOf(invocation, selection, false);
		const changes = base && (await changesSinceBase(selection.repository, base, invocation.log));
		if (changes && !changes.ok)
			invocation.log.info(
				`There is no base to compare with (${changes.reason}), so all legacy syntax counts as added.`
			);
		const findings =
			changes === undefined
				? []
				: selection.settings.apply(await addedLegacy(files, changes.value, examiner, graph));
		const verdict = assembleReport([{ failOn: options['fail-on'], findings, skipped: [] }]);

		return {
			report: {
				version: 1,
				status: verdict.status,
				...totalsOf(files),
				order: orderOfWork(files, graph),
				findings: verdict.findings,
				files
			},
			conversions: new Map(
				[...examiner.originals].map(([file, before]) => [
					file,
					{ before, after: examined.get(file)!.dryRun?.code }
				])
			),
			added: changes === undefined ? undefined : verdict
		};
	} finally {
		await examiner.close();
	}
}
