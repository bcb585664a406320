// One package's way through the stages.
import { Builder } from '../build/builder.ts';
import type { Lookup, ResultCache } from '../cache/result-cache.ts';
import { Changes } from '../compare/changes.ts';
import type { Log } from '../core/log.ts';
import type { Finding, Outcome } from '../findings/finding.ts';
import type { Options } from '../options/schema.ts';
import { Settings } from '../options/settings.ts';
import { displayNameOf } from '../plan/planned-package.ts';
import type { GatedPackage } from '../plan/planned-package.ts';
import type { Member } from '../project/discover.ts';
import type { Section } from '../report/report.ts';
import { WorkTree } from '../workspace/work-tree.ts';
import type { Checked } from './build-and-inspect.ts';
import { compared, failedOutcome, sectionFor } from './section.ts';

/** The stages as the packages of one run share them. */
export interface Stages {
	plan: (member: Member) => Promise<GatedPackage>;
	cache: ResultCache;
	builder: Builder;
	/** Absent where a change to the work tree cannot be laid at the build's door. */
	tree: WorkTree | undefined;
	/** The changes since the base, or why they are unknown. Absent without a comparison. */
	changes: Changes | string | undefined;
	log: Log;
}

export async function gatePackage(
	member: Member,
	dir: string,
	settings: Settings,
	stages: Stages
): Promise<Section> {
	const { cache, builder, changes, log } = stages;
	const { options, ruleSettings } = settings;
	let before: Finding[] | undefined;
	const section = await sectionFor(displayNameOf(member), dir, settings, async (summary) => {
		const pkg = await stages.plan(member);
		const lookup = await cache.lookUp(pkg, { ...options, ruleSettings });
		Object.assign(summary, { cache: lookup.state, cacheReason: lookup.reason });
		log.info(`${pkg.name}: cache ${lookup.state}: ${lookup.reason}`);
		if (typeof changes === 'object') before = await lookup.findingsAt?.(changes.commit);
		if (!lookup.outcome) return checkOnMiss(pkg, lookup, options, stages);
		builder.restored(pkg);
		return lookup.outcome;
	});
	return compared(section, changes, before && settings.apply(before));
}

async function checkOnMiss(
	pkg: GatedPackage,
	{ analysis: earlier, save }: Lookup,
	options: Options,
	{ builder, tree, log }: Stages
): Promise<Outcome> {
	// Loaded only now, so that a cache hit does not pay for it.
	const { buildAndInspect } = await import('./build-and-inspect.ts');
	const { outcome, result } = await buildAndInspect(pkg, { builder, log, options, earlier }).catch(
		(error): Checked => ({ outcome: failedOutcome(error) })
	);
	// After a time-out too, or the next package would be blamed for this one's changes.
	const mutations = (await tree?.verifyNoMutation(pkg)) ?? [];
	if (result && mutations.length === 0) await save?.(result);
	return { ...outcome, findings: [...outcome.findings, ...mutations] };
}
