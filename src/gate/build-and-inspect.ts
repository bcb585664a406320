import path from 'node:path';
import { Analyser } from '../analysis/analyser.ts';
import type { Layout } from '../plan/layout.ts';
import type { ConfigSummary } from '../analysis/worker/config.ts';
import { listPackedFiles } from '../build/packed.ts';
import { explain } from '../core/errors.ts';
import type { Outcome } from '../findings/finding.ts';
import { contains } from '../core/paths.ts';
import { tsconfigAliases } from '../project/aliases.ts';
import { privateDependencies } from '../project/discover.ts';
import { consumerFields, dependencyNames } from '../project/manifest.ts';
import { binOf } from '../project/project.ts';
import { withProbe } from '../inspect/server/probe.ts';
import type { Probe, ProbeOptions } from '../inspect/server/probe.ts';
import { buildFailureFindings } from '../build/failure.ts';
import { build, buildDependencies } from '../build/builder.ts';
import type { Lookup, Result } from '../cache/commit-cache.ts';
import { inspect } from '../inspect/inspect.ts';
import type { Job } from '../plan/planned-package.ts';
import { whileLookingAhead } from '../inspect/look-ahead.ts';
import { checkSources } from '../build/preflight.ts';
import { layoutOf, toolchainOf, toolchainSkips } from '../analysis/toolchain.ts';
import { mergeFindings, typecheck } from '../inspect/svelte-check.ts';

/** Without `result` there is nothing to keep, since something failed. */
export interface Afresh {
	outcome: Outcome;
	result?: Result;
}

const unchecked = (reason: string): Outcome['skipped'] => [{ check: 'the checks of what ships', reason }];

/** Builds the package and judges what would ship. */
export async function buildAndInspect(job: Job, { analysis: earlier }: Lookup): Promise<Afresh> {
	const { project, settings } = job;
	const startedAt = Date.now();
	const toolchain = toolchainOf(job);
	if (settings.options.typecheck) binOf(project, 'svelte-check', 'svelte-check');
	const unreadable = checkSources(job);
	if (unreadable.length > 0)
		return { outcome: { findings: unreadable, skipped: unchecked('the tools cannot read the package') } };

	const analyser = new Analyser({
		toolchain,
		env: project.env,
		seconds: settings.options.timeout,
		hasConfig: true,
		earlier
	});
	try {
		const dependencies = await buildDependencies(job);
		const { outcome: own, layout } = await withProbe(probeOptionsOf(job), (probe) =>
			buildThenInspect(job, analyser, probe, dependencies.findings.length > 0)
		);
		const outcome = { ...own, findings: [...dependencies.findings, ...own.findings] };
		if (!layout || dependencies.failed || outcome.failure) return { outcome };

		const expected = job.outputs.sources(job.plan).map((folder) => path.resolve(project.dir, folder));
		const readAsExpected =
			job.plan.packagers.length === 0 ||
			layout.pairs.every(({ input }) => expected.some((folder) => contains(folder, input)));
		return { outcome, result: { outcome, analysis: analyser.analysis, startedAt, readAsExpected } };
	} finally {
		await analyser.close();
	}
}

function probeOptionsOf({ project, plan, settings }: Job): ProbeOptions {
	// Only what the build leaves alone may be loaded while it runs: not a linked package, nor anything beside an unknown step.
	const isFixed = (name: string): boolean =>
		plan.known && /node_modules/.test(project.installed.get(name)?.dir ?? '');
	const names = dependencyNames(project.manifest, consumerFields).filter(
		(name) => name !== '@sveltejs/kit' && isFixed(name)
	);
	const likely = plan.packagers.length > 0 ? ['svelte/internal/server', ...names] : [];
	return { dir: project.dir, likely, env: project.env, seconds: settings.options.timeout };
}

/** There is no layout if the build failed. Where a dependency's build did too, that is the one cause. */
async function buildThenInspect(
	job: Job,
	analyser: Analyser,
	probe: Probe,
	hasCause: boolean
): Promise<{ outcome: Outcome; layout?: Layout }> {
	const { failure, output, packed } = await whileLookingAhead(job, analyser, async () => {
		const result = await build(job);
		return {
			...result,
			packed: result.failure ? [] : await listPackedFiles(job.publication, job.project.manager)
		};
	});
	const config = await analyser.ask('describeConfig', analyser.toolchain, 'loading the Svelte config');
	const layout = await layoutOf(job, config);
	if (!failure)
		return { outcome: await inspectBuilt(job, { analyser, probe, layout, config, output, packed }), layout };
	const findings = hasCause ? [] : await buildFailureFindings(job, failure, analyser, layout);
	return { outcome: { findings, skipped: unchecked('the build failed') } };
}

interface Built {
	analyser: Analyser;
	probe: Probe;
	layout: Layout;
	config: ConfigSummary;
	output: string;
	packed: string[];
}

async function inspectBuilt(
	job: Job,
	{ analyser, probe, layout, config, output, packed }: Built
): Promise<Outcome> {
	const { project, publication, run, settings } = job;
	run.log.step(`Checking what ${job.name} ships`);
	const checked = settings.options.typecheck ? typecheck(job).catch(explain) : Promise.resolve([]);
	const inspected = inspect({
		publication,
		document: project.document,
		packed,
		layout,
		analyser,
		probe,
		pathOf: job.pathOf,
		installed: project.installed,
		aliases: [...config.aliases, ...tsconfigAliases(project.dir, analyser.toolchain.tsconfig)],
		privatePackages: privateDependencies(job.member),
		packagerOutput: job.plan.packagers.some(({ types }) => types) ? output : undefined
	});
	const [ours, theirs] = await Promise.all([inspected, checked]);
	const outcome = { ...ours, skipped: [...toolchainSkips(job, config), ...ours.skipped] };
	return typeof theirs === 'string'
		? { ...outcome, failure: theirs }
		: { ...outcome, findings: mergeFindings(ours.findings, theirs) };
}
