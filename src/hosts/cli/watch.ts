import { explain } from '../../base/errors.ts';
import { unique } from '../../base/lists.ts';
import { listSome } from '../../base/words.ts';
import { WarmTools } from '../../build/incremental/warm-tools.ts';
import { WatchMemory } from '../../cache/watch-memory.ts';
import { select } from '../../options/selection.ts';
import type { Invocation, Selection } from '../../options/selection.ts';
import { failedReport } from '../../report/report.ts';
import type { Report } from '../../report/report.ts';
import { run } from '../../run.ts';
import type { FetchedReleases } from '../../run/context.ts';
import { FileChanges } from './file-changes.ts';

/** A file that changes during this many checks in a row is being written by the build. */
const mostRepeats = 3;

/** Checks now, and again after each pause in changes, until the process is stopped. */
export async function watchAndCheck(
	given: Invocation,
	selection: Selection,
	show: (report: Report) => void
): Promise<never> {
	const memory = new WatchMemory();
	const fetched: FetchedReleases = new Map();
	const warmTools = new WarmTools();
	// Uncommitted changes are the point of watching.
	const invocation: Invocation = { ...given, given: { dirty: 'ignore', ...given.given } };
	const edits = await FileChanges.watch(selection, (error) =>
		invocation.log.info(`Some changes may be missed: ${explain(error)}`)
	);
	const repeats = new Map<string, number>();

	for (;;) {
		// The settings are read anew, and a mistake in them is shown like any other.
		show(
			await select(invocation)
				.then((now) => run(invocation, now, { results: memory, fetched, warmTools }))
				.catch((error) => failedReport(explain(error)))
		);

		await edits.follow(memory.filesRead);
		const { written, differing } = await edits.take();
		// An edit that was undone counts too, since the check may have read it.
		const meanwhile = unique([...written, ...memory.takeChangedInputs()]);
		for (const file of repeats.keys()) if (!meanwhile.includes(file)) repeats.delete(file);
		for (const file of meanwhile) repeats.set(file, (repeats.get(file) ?? 0) + 1);
		let changed = meanwhile.filter(
			(file) => repeats.get(file)! < mostRepeats || (!memory.buildsMayWrite && differing.includes(file))
		);
		if (changed.length === 0) {
			if (meanwhile.length > 0)
				invocation.log.info(
					`${listSome(meanwhile)} changed during every check, so the build may be writing it. Save again to check again.`
				);
			warmTools.start();
			invocation.log.info('Watching for changes.');
		}
		memory.forget(meanwhile);
		while (changed.length === 0) changed = await edits.next();
		invocation.log.info(`Changed: ${listSome(changed)}`);
		memory.forget(changed);
	}
}
