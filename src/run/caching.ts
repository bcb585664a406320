// The cache's part in a check. A result is saved only for the inputs that it was built from.
import { listSome } from '../base/words.ts';
import { Builder } from '../build/builder.ts';
import type { BuildRequest } from '../build/session.ts';
import type { Lookup } from '../cache/result-cache.ts';
import type { Outcome } from '../findings/finding.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';
import { InputMonitor } from '../workspace/input-monitor.ts';
import type { Checked, PackageCheck } from './package-check.ts';

const mostAttempts = 3;

export interface Attempt {
	pkg: GatedPackage;
	lookup: Lookup;
	/** How to build, without a hit. */
	request: BuildRequest;
	/** Absent on a hit, and without a repository. */
	monitor?: InputMonitor;
}

/** Plans the package and asks the cache, which restores the outputs on a hit. Otherwise the inputs are watched from here on. */
export async function lookUp(check: PackageCheck): Promise<Attempt> {
	const { options, summary, context, typescript } = check;
	const { builder, changes, watch, log } = context;
	const whyMayPublish = check.packDir
		? 'pack-dir is set, so this output may be published'
		: context.whyMayPublish;
	const since = Date.now();
	const pkg = await check.plan();
	const lookup = await context.cacheFor(options).lookUp(pkg, {
		...options,
		wantsRelease: check.comparesApi,
		wantsTarball: check.packDir !== undefined,
		mayPublish: whyMayPublish !== undefined
	});
	log.info(`${pkg.name}: cache ${lookup.state}: ${lookup.reason}`);
	Object.assign(summary, { cache: lookup.state, cacheReason: lookup.reason });
	check.keptSizes = lookup.keptSizes;
	// Before anything is saved, which may evict it.
	if (changes?.ok) check.cachedBase = await lookup.resultAt?.(changes.value.commit);
	if (lookup.outcome) builder.restored(pkg);

	const whyFull = options.force ? 'a rebuild was forced' : (whyMayPublish ?? lookup.whyNoPrevious);
	const request = {
		builder,
		typescript,
		log,
		options,
		warmTools: watch?.warmTools,
		previous: lookup.previous,
		restored: lookup.restored,
		whyFull
	};
	const tree = lookup.outcome ? undefined : context.checkout.tree.value;
	return {
		pkg,
		lookup,
		request,
		monitor: tree && (await InputMonitor.start(pkg, tree, since, log, context.overlap?.folders))
	};
}

/** Gives the inputs that changed during a check that was otherwise complete, unless the watcher will repeat it anyway. */
export async function saveIfInputsStayed(
	check: PackageCheck,
	{ lookup, monitor }: Attempt,
	{ outcome, release, record, contents }: Checked,
	afterwards: Outcome
): Promise<string[] | undefined> {
	const generatedBefore = check.generatedInputs ?? lookup.previous?.generated ?? [];
	const writes = await monitor?.finish([...(record?.read.keys() ?? [])], generatedBefore);
	const { changed = [], generated } = writes ?? {};
	check.generatedInputs = generated;
	lookup.checkAgain?.(changed);
	const { overlap } = check.context;
	if (overlap && (overlap.sawChange ||= changed.length > 0)) return undefined;
	if (outcome.failure || afterwards.failure || afterwards.findings.length > 0) return undefined;
	if (changed.length > 0 && !lookup.checkAgain) return changed;
	if (record && release && contents)
		await lookup.save?.({
			...record,
			previous: { ...record.previous, generated },
			outcome,
			release,
			contents
		});
	return undefined;
}

export async function repeatIfInputsChange(
	check: PackageCheck,
	attempt: (check: PackageCheck) => Promise<Checked>
): Promise<Checked> {
	const { context, summary } = check;
	let changedBefore = new Set<string>();
	for (let count = 1; ; count++) {
		const checked = await attempt(check);
		const { outcome, changedInputs } = checked;
		Object.assign(summary, checked.buildMode);
		if (!changedInputs) return checked;

		// What has been built so far may hold the edit, so no package may rely on it.
		context.builder = new Builder(context.log);
		const names = listSome(changedInputs);
		// A script that rewrites the same files each time would do so again.
		const isScript = !check.pkg?.plan.known && changedInputs.every((file) => changedBefore.has(file));
		if (isScript || count === mostAttempts) {
			const reason = `${names} changed during the last of ${count} builds too, so the result may not be that of the files as they are now, and was not cached. If the build rewrites them, make it skip a file that would stay the same`;
			context.log.info(`${summary.name}: ${reason}`);
			const skipped = [...outcome.skipped, { check: 'the check that the inputs stayed the same', reason }];
			return { ...checked, outcome: { ...outcome, skipped } };
		}
		context.log.info(`${summary.name}: ${names} changed during the check, so it is checked again`);
		changedBefore = new Set(changedInputs);
		Object.assign(summary, { build: undefined, buildReason: undefined });
		await check.restartTypeScript();
	}
}
