import path from 'node:path';
import { lookUp, save } from './check/caching.ts';
import type { Lookup } from './check/caching.ts';
import { nameOf, prepareJob } from './check/job.ts';
import type { Job } from './check/job.ts';
import { startRun } from './check/run.ts';
import type { Request, Run, Site } from './check/run.ts';
import { sectionFor } from './check/section.ts';
import { checkCleanWorkspace, verifyNoMutation } from './check/workspace.ts';
import type { Outcome } from './core/finding.ts';
import { relativePath } from './core/paths.ts';
import type { Member } from './project/discover.ts';
import { assembleReport } from './report/report.ts';
import type { Report, Section } from './report/report.ts';

export async function gate(request: Request, site: Site): Promise<Report> {
	const run = await startRun(request, site);
	const sections = [checkCleanWorkspace(run)];
	for (const member of run.members) sections.push(await gatePackage(run, member));
	for (const tarball of run.tarballs) sections.push(await gateTarball(run, tarball));
	return assembleReport(sections);
}

function gatePackage(run: Run, member: Member): Promise<Section> {
	const settings = run.settingsFor(member.dir);
	return sectionFor(nameOf(member), relativePath(run.root, member.dir), settings, async (summary) => {
		const job = await prepareJob(run, member, settings);
		const lookup = await lookUp(job);
		Object.assign(summary, { cache: lookup.state, cacheReason: lookup.reason });
		run.log.info(`${job.name}: cache ${lookup.state}: ${lookup.reason}`);
		return lookup.outcome ?? checkAfresh(job, lookup);
	});
}

async function checkAfresh(job: Job, lookup: Lookup): Promise<Outcome> {
	const started = Date.now();
	// Loaded only now, so that a cache hit does not pay for it.
	const { buildAndInspect } = await import('./check/building.ts');
	const { failed, findings, skipped } = await buildAndInspect(job);
	const mutations = await verifyNoMutation(job);
	if (!failed && mutations.length === 0) await save(job, lookup, { findings, skipped }, started);
	return { findings: [...findings, ...mutations], skipped };
}

function gateTarball({ settings, log }: Run, tarball: string): Promise<Section> {
	return sectionFor(path.basename(tarball), '.', settings, async (summary) => {
		log.step(`Checking ${summary.name}`);
		const { inspectTarball } = await import('./check/tarball.ts');
		const { name = summary.name, ...outcome } = await inspectTarball(tarball, settings.options.timeout);
		Object.assign(summary, { name, cacheReason: 'tarballs are not cached' });
		return outcome;
	});
}
