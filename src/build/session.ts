// One build of one package. All that makes a build incremental, or starts its processes early, is behind this class.
import path from 'node:path';
import type { Log } from '../base/log.ts';
import { contains, relativePath } from '../base/paths.ts';
import { available, unavailable } from '../base/result.ts';
import { contentStampOf } from '../base/stamp.ts';
import { readRelease } from '../collect/api/release.ts';
import type { Release } from '../collect/api/release.ts';
import { collectBuildFailure } from '../collect/build-failure/index.ts';
import { collected, nothingPacked } from '../collect/collector.ts';
import type { CollectOptions, PackedPackage } from '../collect/collector.ts';
import type { Gathered } from '../collect/evidence.ts';
import type { TypeScriptProcess } from '../collect/typescript/process.ts';
import { collectUnbuiltSource } from '../collect/unbuilt/sources.ts';
import { layoutOf } from '../project/plan/layout.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';
import { binOf } from '../project/project.ts';
import type { Builder } from './builder.ts';
import { filesRead, preprocessorInputs } from './files-read.ts';
import { whileLookingAhead } from './incremental/look-ahead.ts';
import { describeBuildMode } from './incremental/previous-build.ts';
import type { BuildMode, BuildRecord, EmitRecord, PreviousBuild } from './incremental/previous-build.ts';
import type { WarmTools } from './incremental/warm-tools.ts';
import { packBuilt } from './pack/index.ts';
import { checkSources } from './preflight.ts';
import { Tools, fixedDependenciesOf } from './tools.ts';
import type { ObservedBuild } from './tools.ts';

export interface BuildRequest {
	builder: Builder;
	typescript: TypeScriptProcess;
	log: Log;
	options: CollectOptions & { build?: string };
	/** While watching. */
	warmTools?: WarmTools;
	previous?: PreviousBuild;
	/** Present if the outputs of `previous` are in place, and need no build. */
	restored?: { isIncremental: boolean };
	/** Why the build must be a full one, whatever has changed. */
	whyFull?: string;
}

/** A build that succeeded. */
interface BuildProduct extends ObservedBuild {
	tools: Tools;
	hasFailedDependency: boolean;
}

export interface BuildDescription {
	/** Absent if the package could not be built. */
	release?: Release;
	/** Absent if there was no build, or it failed. */
	buildMode?: BuildMode;
	/** Absent if the result may not be cached. */
	record?: BuildRecord;
}

/** Kit's generated files are not cached, and the preprocessors may need them. */
function withoutPackager(pkg: GatedPackage): GatedPackage {
	const steps = pkg.plan.steps.filter(({ kind }) => kind === 'sync');
	return {
		...pkg,
		plan: { ...pkg.plan, steps, description: 'only examples or settings have changed, so nothing is built' }
	};
}

export class BuildSession {
	private readonly pkg: GatedPackage;
	private readonly request: BuildRequest;
	// A file's time may lag behind the clock by a tick.
	private readonly startedAt = Date.now() - 20;
	private started?: { tools: Tools; signature: string; emitRecord?: EmitRecord };

	constructor(pkg: GatedPackage, request: BuildRequest) {
		this.pkg = pkg;
		this.request = request;
	}

	private get builds(): boolean {
		return this.request.options.build?.toLowerCase() !== 'none';
	}

	/** Builds the workspace packages that this one needs, and then itself. The evidence says what failed. */
	async build(): Promise<{ evidence: Gathered; product?: BuildProduct }> {
		const { builder, typescript, log, options, warmTools, previous, restored, whyFull } = this.request;
		const pkg = restored ? withoutPackager(this.pkg) : this.pkg;
		if (options.typecheck) binOf(pkg.project, 'svelte-check', 'svelte-check');
		const unreadable = checkSources(pkg);
		if (unreadable.length > 0) {
			const files = nothingPacked('the tools cannot read the package');
			return { evidence: { encoding: collected(unreadable), files } };
		}

		const signature = warmTools ? Tools.signatureOf(pkg, options.timeout) : '';
		const tools = (await warmTools?.take(pkg.project.dir, signature)) ?? new Tools(pkg, options);
		this.started = { tools, signature, emitRecord: previous?.emitRecord };
		if (previous) tools.analyser.reuse(previous.analysis);
		const dependencies = await builder.buildDependencies(
			this.builds ? pkg.dependencies : [],
			options.timeout
		);
		const ofDependencies = { buildFailures: collected(dependencies.failures) };

		const earlier =
			whyFull === undefined && previous?.emitRecord
				? available(previous.emitRecord)
				: unavailable(whyFull ?? 'there is no earlier build to start from');
		const loadTypes = (): void =>
			typescript.warmUp(['svelte', 'svelte/elements', ...fixedDependenciesOf(pkg)]);
		const { failure, ...result } = await whileLookingAhead(pkg, tools, () =>
			tools.build(pkg, builder, earlier, loadTypes)
		);
		const built = restored ? { output: '', buildMode: undefined, emitRecord: previous?.emitRecord } : result;
		if (!failure) {
			if (!dependencies.failed) this.started.emitRecord = built.emitRecord;
			if (built.buildMode) log.info(`${pkg.name}: ${describeBuildMode(built.buildMode)}`);
			const product = { ...built, tools, hasFailedDependency: dependencies.failed };
			return { evidence: ofDependencies, product };
		}

		log.step('Looking for the cause');
		const files = nothingPacked('the build failed');
		// Where a dependency's build failed too, that is the one cause.
		if (dependencies.failures.length > 0) return { evidence: { ...ofDependencies, files } };
		const layout = await layoutOf(pkg, await tools.analyser.config());
		const unbuilt = await collectUnbuiltSource(pkg, layout, failure.output);
		return {
			evidence: { ...(await collectBuildFailure(pkg, failure, tools.analyser, layout)), unbuilt, files }
		};
	}

	/** Lists what would be published. */
	async pack({ tools: { analyser, probe }, output }: BuildProduct): Promise<PackedPackage> {
		const { pkg, startedAt } = this;
		const { typescript, log, options, previous } = this.request;
		log.step(`Listing what ${pkg.name} ships`);
		const packed = await packBuilt(
			{
				pkg,
				output,
				startedAt,
				knownTypes: previous?.types,
				appTasks: { earlier: previous?.appTasks, next: {} },
				options,
				log
			},
			{ analyser, probe, typescript }
		);
		const assembled = this.assembledFolder(packed);
		if (assembled) log.info(`${pkg.name}: what is published is the folder ${assembled}`);
		log.step(`Checking what ${pkg.name} ships`);
		return packed;
	}

	/** What the report, the comparison of the API and the cache need to know of the build. */
	async describe(
		product: BuildProduct,
		packed: PackedPackage,
		evidence: Gathered
	): Promise<BuildDescription> {
		if (product.hasFailedDependency) return {};
		const { publication, layout, pathOf } = packed;
		const release = readRelease(publication.dir, publication.manifest, packed.packed, (file) =>
			pathOf(layout.sourceOf(path.join(publication.dir, file)))
		);
		const isComplete = Object.values(evidence).every(({ status }) => status !== 'failed');
		const record = isComplete ? await this.record(product, packed, evidence) : undefined;
		return { release, buildMode: product.buildMode, record };
	}

	private async record(
		{ buildMode, emitRecord }: BuildProduct,
		packed: PackedPackage,
		evidence: Gathered
	): Promise<BuildRecord | undefined> {
		const { pkg, startedAt, request } = this;
		const { layout, analyser } = packed;
		const hasPackager = pkg.plan.packagers.length > 0;
		const { preprocessed, failure } = await preprocessorInputs(
			pkg,
			layout,
			analyser,
			request.previous?.preprocessed
		);
		// Any other build may have no use for the preprocessors.
		if (failure && hasPackager) {
			request.log.info(`${pkg.name}: the result was not cached, since its inputs are unknown: ${failure}`);
			return undefined;
		}
		const types = evidence.types?.evidence?.reusable;
		const previous = {
			analysis: analyser.analysis,
			emitRecord,
			types,
			preprocessed,
			appTasks: packed.checkout?.appTasks.next
		};
		const files = await filesRead(pkg, this.builds ? [pkg, ...pkg.dependencies] : [], layout, previous);
		const expected = pkg.outputs.sources(pkg.plan).map((folder) => path.resolve(pkg.project.dir, folder));
		return {
			previous,
			read: new Map(files.map((file) => [file, contentStampOf(path.resolve(pkg.root, file))])),
			isIncremental: request.restored?.isIncremental ?? buildMode?.build === 'partial',
			startedAt,
			assembled: this.assembledFolder(packed),
			readAsExpected:
				!hasPackager || layout.pairs.every(({ input }) => expected.some((folder) => contains(folder, input)))
		};
	}

	private assembledFolder({ publication }: PackedPackage): string | undefined {
		const { dir } = this.pkg.project;
		return publication.dir === dir ? undefined : relativePath(dir, publication.dir);
	}

	/** Ends its processes. While watching, it also says how to start those of the next build. */
	async close(): Promise<void> {
		if (!this.started) return;
		const { pkg, request } = this;
		const { tools, signature, emitRecord } = this.started;
		await tools.close();
		await request.warmTools?.plan(
			pkg.project.dir,
			signature,
			() => new Tools(pkg, request.options, { emitRecord })
		);
	}
}
