// A cache miss. Inspection starts beside the build, so the two stages are joined here.
import path from 'node:path';
import { Builder } from '../build/builder.ts';
import { buildFailureFindings } from '../build/failure.ts';
import { listPackedFiles } from '../build/packed.ts';
import { checkSources } from '../build/preflight.ts';
import type { CheckResult } from '../cache/result-cache.ts';
import type { Log } from '../core/log.ts';
import { contains, relativePath } from '../core/paths.ts';
import { contentStampOf } from '../core/stamp.ts';
import { nothingInspected } from '../findings/finding.ts';
import type { Outcome } from '../findings/finding.ts';
import { withRelativePaths } from '../findings/relative-paths.ts';
import { fixedDependenciesOf, inspectCheckout } from '../inspect/checkout.ts';
import { whileLookingAhead } from '../inspect/look-ahead.ts';
import { describeExtent } from '../model/groundwork.ts';
import type { Extent, Groundwork } from '../model/groundwork.ts';
import { readRelease } from '../model/release.ts';
import type { Release } from '../model/release.ts';
import type { Options } from '../options/schema.ts';
import { Layout, layoutOf } from '../plan/layout.ts';
import { publicationAfterBuild } from '../plan/planned-package.ts';
import type { GatedPackage, PlannedPackage } from '../plan/planned-package.ts';
import { binOf } from '../project/project.ts';
import { Crew } from './crew.ts';
import { filesRead, preprocessorInputs } from './result/files-read.ts';
import type { Standby } from './standby.ts';
import type { TypeScriptHolder } from './typescript-holder.ts';

/** Without `result` there is nothing to keep, since something failed. */
export interface Checked {
	outcome: Outcome;
	/** Absent if the package could not be built. */
	release?: Release;
	/** Absent if there was no build, or it failed. */
	extent?: Extent;
	result?: CheckResult;
}

export interface CheckSetup {
	builder: Builder;
	typeScript: TypeScriptHolder;
	standby?: Standby;
	log: Log;
	options: Pick<Options, 'build' | 'typecheck' | 'timeout'>;
	earlier?: Groundwork;
	/** Why the build must be whole, whatever has changed. */
	whyWhole?: string;
}

/** Builds the package and judges what would ship. */
export async function buildAndInspect(pkg: GatedPackage, setup: CheckSetup): Promise<Checked> {
	const { project, plan } = pkg;
	const { builder, standby, options, earlier } = setup;
	// A file's time may lag behind the clock by a tick.
	const startedAt = Date.now() - 20;
	if (options.typecheck) binOf(project, 'svelte-check', 'svelte-check');
	const unreadable = checkSources(pkg);
	if (unreadable.length > 0)
		return {
			outcome: { findings: unreadable, skipped: nothingInspected('the tools cannot read the package') }
		};

	const seconds = options.timeout;
	const signature = standby ? Crew.signatureOf(pkg, seconds) : '';
	const crew = (await standby?.take(project.dir, signature)) ?? new Crew(pkg, seconds);
	let emission = earlier?.emission;
	try {
		if (earlier) crew.analyser.borrow(earlier.analysis);
		const builds = options.build?.toLowerCase() !== 'none';
		const dependencies = await builder.buildDependencies(builds ? pkg.dependencies : [], seconds);
		const hasCause = dependencies.findings.length > 0;
		const { outcome: own, built } = await buildThenInspect(pkg, setup, crew, { hasCause, startedAt });
		const outcome = withRelativePaths(
			{ ...own, findings: [...dependencies.findings, ...own.findings] },
			pkg.root
		);
		if (!built || dependencies.failed) return { outcome };
		const { layout, release, extent, groundwork, assembled } = built;
		emission = groundwork.emission;
		if (outcome.failure) return { outcome, release, extent };

		const { preprocessed, failure } = await preprocessorInputs(
			pkg,
			layout,
			crew.analyser,
			earlier?.preprocessed
		);
		// Any other build may have no use for the preprocessors.
		if (failure && plan.packagers.length > 0) {
			setup.log.info(`${pkg.name}: the result was not cached, since its inputs are unknown: ${failure}`);
			return { outcome, release, extent };
		}
		groundwork.preprocessed = preprocessed;
		const files = await filesRead(pkg, builds ? [pkg, ...pkg.dependencies] : [], layout, groundwork);
		const read = new Map(files.map((file) => [file, contentStampOf(path.resolve(pkg.root, file))]));

		const expected = pkg.outputs.sources(plan).map((folder) => path.resolve(project.dir, folder));
		const readAsExpected =
			plan.packagers.length === 0 ||
			layout.pairs.every(({ input }) => expected.some((folder) => contains(folder, input)));
		const isPartial = extent?.build === 'partial';
		return {
			outcome,
			release,
			extent,
			result: { outcome, release, groundwork, read, isPartial, startedAt, assembled, readAsExpected }
		};
	} finally {
		await crew.close();
		await standby?.plan(project.dir, signature, () => new Crew(pkg, seconds, { emission }));
	}
}

interface Built {
	layout: Layout;
	release: Release;
	extent?: Extent;
	groundwork: Groundwork;
	assembled?: string;
}

/** Nothing is `built` if the build failed. Where a dependency's build did too, that is the one cause. */
async function buildThenInspect(
	planned: PlannedPackage,
	{ builder, typeScript, log, options, earlier, whyWhole }: CheckSetup,
	crew: Crew,
	{ hasCause, startedAt }: { hasCause: boolean; startedAt: number }
): Promise<{ outcome: Outcome; built?: Built }> {
	const { analyser, probe } = crew;
	const typeChecker = await typeScript.get();
	const loadTypes = (): void =>
		typeChecker.warmUp(['svelte', 'svelte/elements', ...fixedDependenciesOf(planned)]);
	const basis = whyWhole ?? earlier?.emission ?? 'there is no earlier build to start from';
	const { failure, output, extent, emission, pkg, packed } = await whileLookingAhead(
		planned,
		crew,
		async () => {
			const result = await crew.build(planned, builder, basis, loadTypes);
			if (result.failure) return { ...result, pkg: planned, packed: [] };
			const pkg = { ...planned, publication: await publicationAfterBuild(planned, startedAt) };
			return {
				...result,
				pkg,
				packed: await listPackedFiles(pkg.publication, pkg.project.lister, pkg.member.workspace)
			};
		}
	);
	const config = await analyser.ask('describeConfig', analyser.toolchain, 'loading the Svelte config');
	const layout = await layoutOf(pkg, config);
	if (failure) {
		log.step('Looking for the cause');
		const findings = hasCause ? [] : await buildFailureFindings(pkg, failure, analyser, layout);
		return { outcome: { findings, skipped: nothingInspected('the build failed') } };
	}

	if (extent) log.info(`${pkg.name}: ${describeExtent(extent)}`);
	const assembled =
		pkg.publication.dir === pkg.project.dir ? undefined : relativePath(pkg.project.dir, pkg.publication.dir);
	if (assembled) log.info(`${pkg.name}: what is published is the folder ${assembled}`);
	log.step(`Checking what ${pkg.name} ships`);
	// Only a partial build has seen that the dependencies' types are as they were.
	const knownTypes = extent?.build === 'partial' ? earlier?.types : undefined;
	const { types, ...outcome } = await inspectCheckout(
		pkg,
		{ analyser, probe, typeChecker, knownTypes, layout, config, output, packed, startedAt },
		options
	);
	const { dir, manifest } = pkg.publication;
	const release = readRelease(dir, manifest, packed, (file) =>
		pkg.pathOf(layout.sourceOf(path.join(dir, file)))
	);
	const groundwork = { analysis: analyser.analysis, emission, types };
	return { outcome, built: { layout, release, extent, groundwork, assembled } };
}
