import { Builder } from '../build/builder.ts';
import type { Lookup } from '../cache/result-cache.ts';
import type { Log } from '../core/log.ts';
import type { Outcome } from '../findings/finding.ts';
import type { Options } from '../options/schema.ts';
import type { GatedPackage } from '../plan/planned-package.ts';
import { WorkTree } from '../workspace/work-tree.ts';
import type { Checked } from './build-and-inspect.ts';
import { failedOutcome } from './section.ts';
import type { TypeScriptHolder } from './typescript-holder.ts';

/** Builds and inspects a package, lets its scripts tidy up, looks for mutations, and saves the result if all went well. */
export async function buildAndCheck(
	pkg: GatedPackage,
	{ analysis: earlier, save }: Pick<Lookup, 'analysis' | 'save'>,
	options: Options,
	{ builder, tree, log }: { builder: Builder; tree: WorkTree | undefined; log: Log },
	typeScript: TypeScriptHolder
): Promise<Omit<Checked, 'result'>> {
	// Loaded only now, so that a cache hit does not pay for it.
	const { buildAndInspect } = await import('./build-and-inspect.ts');
	const { outcome, release, result } = await buildAndInspect(pkg, {
		builder,
		typeScript,
		log,
		options,
		earlier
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
	if (result && late.length === 0 && !failure) await save?.(result);
	return { release, outcome: { ...outcome, failure, findings: [...outcome.findings, ...late] } };
}
