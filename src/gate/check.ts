import type { Lookup } from '../cache/result-cache.ts';
import type { Outcome } from '../findings/finding.ts';
import type { Options } from '../options/schema.ts';
import type { GatedPackage } from '../plan/planned-package.ts';
import type { InputMonitor, Writes } from '../workspace/input-monitor.ts';
import { WorkTree } from '../workspace/work-tree.ts';
import type { CheckSetup, Checked } from './build-and-inspect.ts';
import { failedOutcome } from './section.ts';
import type { TypeScriptHolder } from './typescript-holder.ts';

export interface CheckRequest
	extends Pick<Lookup, 'groundwork' | 'save' | 'checkAgain'>, Pick<CheckSetup, 'whyWhole'> {
	monitor?: InputMonitor;
	/** The ignored inputs that were written during the last build. */
	generated?: string[];
}

/**
 * Builds and inspects a package, lets its scripts tidy up, looks for mutations, and saves the result if all went well.
 * `writes` are given if inputs changed meanwhile, so that the check is worth repeating.
 */
export async function buildAndCheck(
	pkg: GatedPackage,
	{ groundwork: earlier, save, checkAgain, whyWhole, monitor, generated = earlier?.generated }: CheckRequest,
	options: Options,
	{
		builder,
		standby,
		tree,
		log
	}: Pick<CheckSetup, 'builder' | 'standby' | 'log'> & { tree: WorkTree | undefined },
	typeScript: TypeScriptHolder
): Promise<Omit<Checked, 'result'> & { writes?: Writes }> {
	// Loaded only now, so that a cache hit does not pay for it.
	const { buildAndInspect } = await import('./build-and-inspect.ts');
	const { outcome, release, extent, result } = await buildAndInspect(pkg, {
		builder,
		typeScript,
		standby,
		log,
		options,
		earlier,
		whyWhole
	}).catch((error): Checked => ({ outcome: failedOutcome(error) }));
	const finished: Outcome[] = [];
	for (const each of [pkg, ...pkg.dependencies.toReversed()])
		finished.push(
			await builder
				.finish(each, options.timeout)
				.then((findings) => ({ findings, skipped: [] }), failedOutcome)
		);
	// After a time-out too, or the next package would be blamed for this one's changes.
	const mutations = (await tree?.verifyNoMutation(pkg)) ?? [];
	const late = [...finished.flatMap(({ findings }) => findings), ...mutations];
	const failure = [outcome, ...finished].find((each) => each.failure)?.failure;
	const writes = await monitor?.finish([...(result?.read.keys() ?? [])], generated ?? []);
	const changed = writes?.changed ?? [];
	const isComplete = late.length === 0 && !failure;
	const isUnsettled = changed.length > 0 && !checkAgain;
	if (result && isComplete && !isUnsettled)
		await save?.({ ...result, groundwork: { ...result.groundwork, generated: writes?.generated } });
	checkAgain?.(changed);
	return {
		release,
		extent,
		writes: isComplete && isUnsettled ? writes : undefined,
		outcome: { ...outcome, failure, findings: [...outcome.findings, ...late] }
	};
}
