// One package's way through the stages.
import { Builder } from '../build/builder.ts';
import type { ResultCache } from '../cache/result-cache.ts';
import { Changes } from '../compare/changes.ts';
import type { Log } from '../core/log.ts';
import { relativePath } from '../core/paths.ts';
import type { Finding } from '../findings/finding.ts';
import type { Options } from '../options/schema.ts';
import { Settings } from '../options/settings.ts';
import { displayNameOf } from '../plan/planned-package.ts';
import type { Member } from '../project/discover.ts';
import { wouldFail } from '../report/report.ts';
import type { Section } from '../report/report.ts';
import { WorkTree } from '../workspace/work-tree.ts';
import { buildAndCheck } from './check.ts';
import { planWithDependencies } from './plan.ts';
import type { Checkout } from './plan.ts';
import { compared, sectionFor } from './section.ts';

/** The stages as the packages of one run share them. */
export interface Stages {
	checkout: Checkout;
	cacheFor: (options: Options) => ResultCache;
	builder: Builder;
	/** Absent where a change to the work tree cannot be laid at the build's door. */
	tree: WorkTree | undefined;
	/** The changes since the base, or why they are unknown. Absent without a comparison. */
	changes: Changes | string | undefined;
	log: Log;
}

export async function gatePackage(member: Member, settings: Settings, stages: Stages): Promise<Section> {
	const { checkout, cacheFor, builder, changes, log } = stages;
	const { options, ruleSettings } = settings;
	let before: Finding[] | undefined;
	const section = await sectionFor(
		displayNameOf(member),
		relativePath(checkout.root, member.dir),
		settings,
		async (summary) => {
			const pkg = await planWithDependencies(member, checkout);
			const lookup = await cacheFor(options).lookUp(pkg, { ...options, ruleSettings });
			Object.assign(summary, { cache: lookup.state, cacheReason: lookup.reason });
			log.info(`${pkg.name}: cache ${lookup.state}: ${lookup.reason}`);
			if (typeof changes === 'object') before = await lookup.findingsAt?.(changes.commit);
			if (!lookup.outcome) return buildAndCheck(pkg, lookup, options, stages);
			builder.restored(pkg);
			return lookup.outcome;
		}
	);
	if (before || typeof changes !== 'object' || !section.onlyNew || !wouldFail(section))
		return compared(section, changes, before && { findings: settings.apply(before) });

	// An entry may have been evicted, and the verdict must not depend on that.
	const rebuilt = await (
		await import('./rebuild-base.ts')
	).rebuildBase(member, options, changes, checkout, log);
	return compared(section, changes, rebuilt && { findings: settings.apply(rebuilt), rebuilt: true });
}
