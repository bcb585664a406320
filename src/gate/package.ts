// One package's way through the stages.
import type { BaseFindings } from '../compare/known-findings.ts';
import { messageOf } from '../core/errors.ts';
import type { Log } from '../core/log.ts';
import { relativePath } from '../core/paths.ts';
import { firstLine } from '../core/words.ts';
import { Settings } from '../options/settings.ts';
import { displayNameOf } from '../plan/planned-package.ts';
import type { Member } from '../project/discover.ts';
import { wouldFail } from '../report/report.ts';
import type { Section } from '../report/report.ts';
import type { ApiSubject } from './api-subject.ts';
import type { ApiOutcome } from './api.ts';
import { PackageBase } from './package-base.ts';
import { compared, joinOutcomes, sectionFor } from './section.ts';
import { settledResult } from './result/settled-result.ts';
import type { Stages } from './result/stages.ts';
import { withTypeScript } from './typescript-holder.ts';
import type { TypeScriptHolder } from './typescript-holder.ts';

export function gatePackage(member: Member, settings: Settings, stages: Stages): Promise<Section> {
	return withTypeScript(member.dir, settings.options.timeout, (typeScript) =>
		gateWith(typeScript, member, settings, stages)
	);
}

async function gateWith(
	typeScript: TypeScriptHolder,
	member: Member,
	settings: Settings,
	stages: Stages
): Promise<Section> {
	const { checkout, changes, log } = stages;
	const { options, ruleSettings } = settings;
	const base =
		typeof changes === 'object' ? new PackageBase(member, options, changes, checkout, log) : undefined;
	const wantsRelease = options.against === undefined ? base !== undefined : options.against !== 'none';
	let api: ApiOutcome | undefined;
	const section = await sectionFor(
		displayNameOf(member),
		relativePath(checkout.root, member.dir),
		settings,
		async (summary) => {
			const { pkg, outcome, release, extent } = await settledResult(
				{ member, options, ruleSettings, wantsRelease, typeScript },
				stages,
				async (lookup) => {
					Object.assign(summary, { cache: lookup.state, cacheReason: lookup.reason });
					await base?.readEntry(lookup);
				}
			);
			Object.assign(summary, extent);
			if (!wantsRelease || (options.against === undefined && !base?.atHand?.release)) return outcome;

			const { dir, env, document, manifest, manager, lister } = pkg.project;
			const subject: ApiSubject = {
				name: pkg.name,
				release,
				home: { root: checkout.root, document },
				origin: { dir, root: checkout.root, env, manager, lister, publishConfig: manifest.publishConfig },
				base: base ?? (typeof changes === 'string' ? changes : 'none was asked for'),
				typeScript,
				seconds: options.timeout
			};
			api = await (await import('./api.ts')).checkApi(subject, options, stages.api);
			summary.api = api.comparison;
			return joinOutcomes(outcome, api);
		}
	);
	// An entry may have been evicted, and the verdict must not depend on that.
	const isLacking = !base?.atHand || (api?.findingsOfBase !== undefined && !base.atHand.release);
	if (isLacking && section.onlyNew && wouldFail(section)) await base?.rebuild();
	const before = base && (await findingsOf(base, api, log));
	return compared(section, changes, before && { ...before, findings: settings.apply(before.findings) });
}

/** No entry holds breaks of the API, so the base's are found now. If they cannot be, today's all count as new. */
async function findingsOf(
	{ atHand, changes }: PackageBase,
	api: ApiOutcome | undefined,
	log: Log
): Promise<BaseFindings | undefined> {
	if (!atHand?.release || !api?.findingsOfBase) return atHand;
	try {
		return {
			...atHand,
			findings: [...atHand.findings, ...(await api.findingsOfBase(atHand.release, changes))]
		};
	} catch (error) {
		log.info(`The public API of the base could not be compared: ${firstLine(messageOf(error))}`);
		return atHand;
	}
}
