import path from 'node:path';
import type { Afresh } from './build-and-inspect.ts';
import { changesSinceBase, compareWithBase } from '../compare/known-findings.ts';
import { findingsAt, lookUp, save } from '../cache/commit-cache.ts';
import type { Lookup } from '../cache/commit-cache.ts';
import { nameOf, prepareJob } from '../plan/planned-package.ts';
import type { Job } from '../plan/planned-package.ts';
import { alone } from '../workspace/lock.ts';
import { startRun } from '../options/selection.ts';
import type { Request, Run, Site } from '../options/selection.ts';
import { failedOutcome, sectionFor } from './section.ts';
import { checkCleanWorkspace, verifyNoMutation } from '../workspace/work-tree.ts';
import type { Finding, Outcome } from '../findings/finding.ts';
import { relativePath } from '../core/paths.ts';
import type { Member } from '../project/discover.ts';
import { assembleReport } from '../report/report.ts';
import type { Report, Section } from '../report/report.ts';
import type { Changes } from '../compare/changes.ts';

export function gate(request: Request, site: Site): Promise<Report> {
	if (site.folders.length === 0) return gateAll(request, site);
	return alone(site.root, site.settings.options.timeout, request.log, () => gateAll(request, site));
}

async function gateAll(request: Request, site: Site): Promise<Report> {
	const run = await startRun(request, site);
	const onlyNew = run.members.some(({ dir }) => run.settingsFor(dir).options['only-new']);
	const changes = await changesSinceBase(request, site, onlyNew);

	const sections = [await compareWithBase(checkCleanWorkspace(run), changes, undefined)];
	for (const member of run.members) sections.push(await gatePackage(run, member, changes));
	for (const tarball of run.tarballs) sections.push(await gateTarball(run, tarball));
	return assembleReport(sections);
}

async function gatePackage(
	run: Run,
	member: Member,
	changes: Changes | string | undefined
): Promise<Section> {
	const settings = run.settingsFor(member.dir);
	let before: Finding[] | undefined;
	const section = await sectionFor(
		nameOf(member),
		relativePath(run.root, member.dir),
		settings,
		async (summary) => {
			const job = await prepareJob(run, member, settings);
			const lookup = await lookUp(job);
			Object.assign(summary, { cache: lookup.state, cacheReason: lookup.reason });
			run.log.info(`${job.name}: cache ${lookup.state}: ${lookup.reason}`);
			if (typeof changes === 'object') before = await findingsAt(job, lookup, changes.commit);
			if (!lookup.outcome) return checkAfresh(job, lookup);
			run.built.set(member.dir, true);
			return lookup.outcome;
		}
	);
	return compareWithBase(section, changes, before && settings.apply(before));
}

async function checkAfresh(job: Job, lookup: Lookup): Promise<Outcome> {
	// Loaded only now, so that a cache hit does not pay for it.
	const { buildAndInspect } = await import('./build-and-inspect.ts');
	const { outcome, result } = await buildAndInspect(job, lookup).catch((error): Afresh => ({
		outcome: failedOutcome(error)
	}));
	// After a time-out too, or the next package would be blamed for this one's changes.
	const mutations = await verifyNoMutation(job);
	if (result && mutations.length === 0) await save(job, lookup, result);
	return { ...outcome, findings: [...outcome.findings, ...mutations] };
}

function gateTarball({ settings, log }: Run, tarball: string): Promise<Section> {
	return sectionFor(path.basename(tarball), '.', settings, async (summary) => {
		log.step(`Checking ${summary.name}`);
		const { inspectTarball } = await import('../inspect/tarball.ts');
		const { name = summary.name, ...outcome } = await inspectTarball(tarball, settings.options.timeout);
		Object.assign(summary, { name, cacheReason: 'tarballs are not cached' });
		return outcome;
	});
}
