// A cache miss. Inspection starts beside the build, so the two stages are joined here.
import path from 'node:path';
import { Analyser } from '../analysis/analyser.ts';
import type { FileFacts } from '../analysis/facts.ts';
import { toolchainOf } from '../analysis/toolchain.ts';
import { Builder } from '../build/builder.ts';
import { buildFailureFindings } from '../build/failure.ts';
import { listPackedFiles } from '../build/packed.ts';
import { checkSources } from '../build/preflight.ts';
import type { CheckResult } from '../cache/result-cache.ts';
import type { Log } from '../core/log.ts';
import { contains, relativePath } from '../core/paths.ts';
import { nothingInspected } from '../findings/finding.ts';
import type { Outcome } from '../findings/finding.ts';
import { withRelativePaths } from '../findings/relative-paths.ts';
import { fixedDependenciesOf, inspectCheckout, probeOptionsOf } from '../inspect/checkout.ts';
import type { BuiltPackage } from '../inspect/checkout.ts';
import { whileLookingAhead } from '../inspect/look-ahead.ts';
import { withProbe } from '../inspect/server/probe.ts';
import { readRelease } from '../model/release.ts';
import type { Release } from '../model/release.ts';
import type { Options } from '../options/schema.ts';
import { Layout, layoutOf } from '../plan/layout.ts';
import { publicationAfterBuild } from '../plan/planned-package.ts';
import type { GatedPackage, PlannedPackage } from '../plan/planned-package.ts';
import { binOf } from '../project/project.ts';
import type { TypeScriptHolder } from './typescript-holder.ts';

/** Without `result` there is nothing to keep, since something failed. */
export interface Checked {
	outcome: Outcome;
	/** Absent if the package could not be built. */
	release?: Release;
	result?: CheckResult;
}

export interface CheckSetup {
	builder: Builder;
	typeScript: TypeScriptHolder;
	log: Log;
	options: Pick<Options, 'build' | 'typecheck' | 'timeout'>;
	/** An earlier run's analysis. */
	earlier?: Map<string, FileFacts>;
}

/** Builds the package and judges what would ship. */
export async function buildAndInspect(pkg: GatedPackage, setup: CheckSetup): Promise<Checked> {
	const { project, plan } = pkg;
	const { builder, options, earlier } = setup;
	// A file's time may lag behind the clock by a tick.
	const startedAt = Date.now() - 20;
	const toolchain = toolchainOf(pkg);
	if (options.typecheck) binOf(project, 'svelte-check', 'svelte-check');
	const unreadable = checkSources(pkg);
	if (unreadable.length > 0)
		return {
			outcome: { findings: unreadable, skipped: nothingInspected('the tools cannot read the package') }
		};

	const seconds = options.timeout;
	const typeChecker = await setup.typeScript.get();
	const analyser = new Analyser({ toolchain, env: project.env, seconds, hasConfig: true, earlier });
	try {
		if (plan.known && plan.packagers.some(({ types }) => types))
			typeChecker.warmUp(['svelte', 'svelte/elements', ...fixedDependenciesOf(pkg)]);
		const dependencies = await builder.buildDependencies(
			options.build?.toLowerCase() === 'none' ? [] : pkg.dependencies,
			seconds
		);
		const {
			outcome: own,
			layout,
			release,
			assembled
		} = await withProbe(probeOptionsOf(pkg, seconds), (probe) =>
			buildThenInspect(
				pkg,
				setup,
				{ analyser, probe, typeChecker },
				{ hasCause: dependencies.findings.length > 0, startedAt }
			)
		);
		const outcome = withRelativePaths(
			{ ...own, findings: [...dependencies.findings, ...own.findings] },
			pkg.root
		);
		if (!layout || !release || dependencies.failed) return { outcome };
		if (outcome.failure) return { outcome, release };

		const expected = pkg.outputs.sources(plan).map((folder) => path.resolve(project.dir, folder));
		const readAsExpected =
			plan.packagers.length === 0 ||
			layout.pairs.every(({ input }) => expected.some((folder) => contains(folder, input)));
		return {
			outcome,
			release,
			result: { outcome, release, analysis: analyser.analysis, startedAt, assembled, readAsExpected }
		};
	} finally {
		await analyser.close();
	}
}

/** There is no layout or release if the build failed. Where a dependency's build did too, that is the one cause. */
async function buildThenInspect(
	planned: PlannedPackage,
	{ builder, log, options }: CheckSetup,
	{ analyser, probe, typeChecker }: Pick<BuiltPackage, 'analyser' | 'probe' | 'typeChecker'>,
	{ hasCause, startedAt }: { hasCause: boolean; startedAt: number }
): Promise<{ outcome: Outcome; layout?: Layout; release?: Release; assembled?: string }> {
	const { failure, output, pkg, packed } = await whileLookingAhead(planned, analyser, async () => {
		const result = await builder.build(planned, options.timeout);
		if (result.failure) return { ...result, pkg: planned, packed: [] };
		const pkg = { ...planned, publication: await publicationAfterBuild(planned, startedAt) };
		return {
			...result,
			pkg,
			packed: await listPackedFiles(pkg.publication, pkg.project.lister, pkg.member.workspace)
		};
	});
	const config = await analyser.ask('describeConfig', analyser.toolchain, 'loading the Svelte config');
	const layout = await layoutOf(pkg, config);
	if (failure) {
		log.step('Looking for the cause');
		const findings = hasCause ? [] : await buildFailureFindings(pkg, failure, analyser, layout);
		return { outcome: { findings, skipped: nothingInspected('the build failed') } };
	}
	const assembled =
		pkg.publication.dir === pkg.project.dir ? undefined : relativePath(pkg.project.dir, pkg.publication.dir);
	if (assembled) log.info(`${pkg.name}: what is published is the folder ${assembled}`);
	log.step(`Checking what ${pkg.name} ships`);
	const { dir, manifest } = pkg.publication;
	return {
		assembled,
		outcome: await inspectCheckout(
			pkg,
			{ analyser, probe, typeChecker, layout, config, output, packed, startedAt },
			options
		),
		release: readRelease(dir, manifest, packed, (file) => pkg.pathOf(layout.sourceOf(path.join(dir, file)))),
		layout
	};
}
