import { lookUp, save } from './check/caching.ts';
import type { Lookup } from './check/caching.ts';
import { nameOf, prepareJob } from './check/job.ts';
import type { Job } from './check/job.ts';
import { startRun } from './check/run.ts';
import type { Request, Run, Site } from './check/run.ts';
import { checkCleanWorkspace, verifyNoMutation } from './check/workspace.ts';
import { explain } from './core/errors.ts';
import type { Outcome } from './core/finding.ts';
import { relativePath } from './core/paths.ts';
import type { Member } from './project/discover.ts';
import { assembleReport } from './report/report.ts';
import type { Report, Section } from './report/report.ts';

export async function gate(request: Request, site: Site): Promise<Report> {
	const run = await startRun(request, site);
	const sections = [checkCleanWorkspace(run)];
	for (const member of run.members) sections.push(await gatePackage(run, member));
	return assembleReport(sections);
}

/** A package that cannot be checked says so in its own section, and hides no other. */
async function gatePackage(run: Run, member: Member): Promise<Section> {
	const started = Date.now();
	const settings = run.settingsFor(member.dir);
	let lookup: Lookup = { state: 'skipped', reason: 'the package could not be checked' };
	let result: Outcome & { failure?: string };
	try {
		const job = await prepareJob(run, member, settings);
		lookup = await lookUp(job);
		run.log.info(`${job.name}: cache ${lookup.state}: ${lookup.reason}`);
		result = lookup.outcome ?? (await checkAfresh(job, lookup));
	} catch (error) {
		result = { findings: [], skipped: [], failure: explain(error) };
	}
	const seconds = Math.round((Date.now() - started) / 100) / 10;
	const summary = {
		name: nameOf(member),
		dir: relativePath(run.root, member.dir),
		cache: lookup.state,
		cacheReason: lookup.reason,
		seconds
	};
	return {
		...result,
		findings: settings.apply(result.findings),
		summary,
		failOn: settings.options['fail-on']
	};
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
