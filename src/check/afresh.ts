import path from 'node:path';
import { Analyser } from '../analysis/analyser.ts';
import type { Toolchain } from '../analysis/facts.ts';
import { Layout } from '../analysis/layout.ts';
import type { ConfigSummary } from '../analysis/worker/config.ts';
import { findTsconfig } from '../build/plan.ts';

import { explain } from '../core/errors.ts';
import type { Outcome, Skip } from '../core/finding.ts';
import { isFolder } from '../core/paths.ts';
import { firstLine } from '../core/words.ts';
import { tsconfigAliases } from '../project/aliases.ts';
import { privateDependencies } from '../project/discover.ts';
import { admitsSvelte5 } from '../project/svelte-range.ts';
import { dependencyNames } from '../project/manifest.ts';
import { binOf, notInstalled } from '../project/project.ts';
import { listPackedFiles } from '../build/packed.ts';
import { buildFailureFindings } from './build-failure.ts';
import { build, buildDependencies } from './build.ts';
import { inspect } from './inspect.ts';
import type { Job } from './job.ts';
import { mergeFindings, typecheck } from './typecheck.ts';

export interface Built extends Outcome {
	/** Such a result is not cached. */
	failed: boolean;
}

/** Builds the package and judges what would ship. */
export async function buildAndInspect(job: Job): Promise<Built> {
	const { project, run, settings } = job;
	const toolchain = toolchainOf(job);
	const analyser = new Analyser({
		toolchain,
		env: project.env,
		seconds: job.settings.options.timeout,
		hasConfig: true
	});
	try {
		if (settings.options.typecheck) binOf(project, 'svelte-check', 'svelte-check');
		const dependencies = await buildDependencies(job);
		const { failure, output } = await build(job);
		const config = await analyser.ask('describeConfig', toolchain, 'loading the Svelte config');
		const layout = await layoutOf(job, config);
		if (failure) {
			const skipped = [{ check: 'the checks of what ships', reason: 'the build failed' }];
			const findings = dependencies.findings.length
				? dependencies.findings
				: await buildFailureFindings(job, failure, analyser, layout);
			return { failed: true, findings, skipped };
		}

		run.log.step(`Checking what ${job.name} ships`);
		const [inspected, checked] = await Promise.all([
			inspectBuilt(job, { analyser, layout, config, output }),
			settings.options.typecheck ? typecheck(job).catch(explain) : []
		]);
		const skipped = [...toolchainSkips(job, config), ...inspected.skipped];
		const findings = [...dependencies.findings, ...inspected.findings];
		if (typeof checked === 'string') return { failed: true, failure: checked, findings, skipped };
		return { failed: dependencies.failed, findings: mergeFindings(findings, checked), skipped };
	} finally {
		await analyser.close();
	}
}

async function inspectBuilt(
	job: Job,
	{
		analyser,
		layout,
		config,
		output
	}: { analyser: Analyser; layout: Layout; config: ConfigSummary; output: string }
): Promise<Outcome> {
	const { project, publication } = job;
	return inspect({
		publication,
		document: project.document,
		packed: await listPackedFiles(publication, project.manager),
		layout,
		analyser,
		pathOf: job.pathOf,
		installed: project.installed,
		aliases: [...config.aliases, ...tsconfigAliases(project.dir, analyser.toolchain.tsconfig)],
		privatePackages: privateDependencies(job.member),
		packagerOutput: job.plan.packagers.some(({ types }) => types) ? output : undefined
	});
}

function toolchainOf({ project, publication, plan }: Job): Toolchain {
	const svelte = project.installed.get('svelte');
	if (!svelte && dependencyNames(project.manifest, ['dependencies', 'devDependencies']).includes('svelte'))
		throw notInstalled(project, 'svelte');
	const packager = project.installed.get('@sveltejs/package');
	return {
		dir: project.dir,
		svelte: svelte?.version,
		admitsSvelte5: admitsSvelte5(publication.manifest),
		vitePackager: packager && Number.parseInt(packager.version) >= 3 ? packager.dir : undefined,
		tsconfig: findTsconfig(project.dir, plan.packagers[0])
	};
}

function toolchainSkips({ project, pathOf }: Job, { failure }: ConfigSummary): Skip[] {
	const skips: Skip[] = [];
	if (!project.installed.has('svelte'))
		skips.push({
			check: "the project's compiler and the server import",
			reason: 'Svelte is not installed, so the bundled compiler was used'
		});
	if (failure) {
		const reason = `${pathOf(failure.file)} failed to load: ${firstLine(failure.message)}`;
		skips.push({ check: "the project's compiler options and warning filter", reason });
	}
	return skips;
}

async function layoutOf(
	{ project, plan, outputs }: Job,
	{ lib, extensions }: ConfigSummary
): Promise<Layout> {
	const absolute = (folder: string): string => path.resolve(project.dir, folder);
	if (plan.packagers.length > 0) {
		return new Layout(
			plan.packagers.map(({ input, output }) => ({
				input: absolute(input ?? lib),
				output: absolute(output)
			})),
			extensions
		);
	}
	// Another tool or an earlier step wrote the output. A file of the same name in the usual place is its source.
	const input = [lib, 'src'].map(absolute).find(isFolder);
	const built = await outputs.generated();
	return new Layout(input ? built.map((output) => ({ input, output: absolute(output) })) : [], extensions);
}
