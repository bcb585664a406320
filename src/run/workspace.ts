// The work tree before the builds, and after each.
import type { BuildFailure } from '../collect/build-failure/evidence.ts';
import { collected, failed, skipped } from '../collect/collector.ts';
import type { Collected } from '../collect/collector.ts';
import type { Gathered } from '../collect/evidence.ts';
import { atSources } from '../findings/outcome.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';
import type { Section } from '../report/report.ts';
import { judge } from '../rules/judge.ts';
import { markNewFindings } from './base.ts';
import type { Context } from './context.ts';
import type { PackageCheck } from './package-check.ts';

/** The findings that belong to no package. */
export function checkWorkspace(context: Context): Promise<Section> {
	const { settings } = context.selection;
	const outcome = atSources(judge(context.members.length > 0 ? beforeBuilds(context) : {}));
	const findings = settings.apply(outcome.findings);
	return markNewFindings({ ...outcome, findings, failOn: settings.options['fail-on'] }, context.changes);
}

function beforeBuilds({ checkout: { tree }, selection: { settings }, watch }: Context): Gathered {
	if (!tree.ok) return { uncommitted: skipped('the git checks and the cache', tree.reason) };
	const files = [...tree.value.latest.dirty].filter(([file]) => !settings.allowsDirty(file));
	const level = settings.options.dirty;
	return {
		...(level !== 'ignore' && { uncommitted: collected({ files, level }) }),
		...(watch && {
			mutations: skipped(
				'the check that the build changes no source',
				'while watching, your edits would look the same'
			)
		})
	};
}

/** Lets the scripts of the package and its dependencies tidy up, and then looks for what the build changed. */
export async function finishBuild({ context, options }: PackageCheck, pkg: GatedPackage): Promise<Gathered> {
	const results: Collected<BuildFailure[]>[] = [];
	for (const each of [pkg, ...pkg.dependencies.toReversed()])
		results.push(await context.builder.finish(each, options.timeout).then(collected, failed));
	const tree = context.watch ? undefined : context.checkout.tree.value;
	const { overlap } = context;
	if (overlap) overlap.sawChange = (await tree?.hasChanged()) ?? false;
	return {
		buildFailures:
			results.find(({ status }) => status === 'failed') ??
			collected(results.flatMap(({ evidence }) => evidence ?? [])),
		...(tree && !overlap && { mutations: collected(await tree.changesByBuild(pkg)) })
	};
}
