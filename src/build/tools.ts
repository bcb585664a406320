// The child processes that serve one check of one package.
import { digest } from '../base/hash.ts';
import { available } from '../base/result.ts';
import type { Result } from '../base/result.ts';
import { stampOf } from '../base/stamp.ts';
import type { CollectOptions } from '../collect/collector.ts';
import { Analyser } from '../collect/files/analyser.ts';
import { toolchainOf } from '../collect/files/toolchain.ts';
import { Probe } from '../collect/server/probe.ts';
import { consumerFields, dependencyNames } from '../project/manifest.ts';
import type { PlannedPackage } from '../project/plan/planned-package.ts';
import { lockfilePathsOf } from '../project/project.ts';
import type { Builder } from './builder.ts';
import { fullBuild } from './incremental/previous-build.ts';
import type { EmitRecord, BuildMode } from './incremental/previous-build.ts';
import { PackagerProcess, incrementalStep } from './incremental/process.ts';
import { requireTools } from './run-steps.ts';
import type { BuildResult } from './run-steps.ts';

export type ObservedBuild = BuildResult & { buildMode?: BuildMode; emitRecord?: EmitRecord };

/** Each is used once, so none keeps what an earlier check read. None reads the project's config before its turn. */
export class Tools {
	readonly analyser: Analyser;
	readonly probe: Probe;
	private readonly packager: Result<PackagerProcess>;
	private readonly seconds: number;

	/** `ahead` is given in watch mode, where there is time to warm up before the next check. */
	constructor(
		pkg: PlannedPackage,
		{ timeout: seconds, app }: CollectOptions,
		ahead?: { emitRecord?: EmitRecord }
	) {
		const { project, plan, root } = pkg;
		const toolchain = toolchainOf(pkg);
		requireTools(pkg);
		const step = incrementalStep(pkg);
		this.seconds = seconds;
		this.packager = step.ok
			? available(new PackagerProcess(pkg, step.value, seconds, ahead?.emitRecord))
			: step;
		this.analyser = new Analyser({ toolchain, env: project.env, seconds, hasConfig: true });
		const expectsApp =
			app !== 'off' &&
			['@sveltejs/kit', '@sveltejs/vite-plugin-svelte'].some((name) => project.installed.has(name));
		const likely = plan.packagers.length > 0 ? ['svelte/internal/server', ...fixedDependenciesOf(pkg)] : [];
		this.probe = new Probe({
			dir: project.dir,
			root,
			likely: expectsApp ? undefined : likely,
			env: project.env,
			seconds
		});
		if (!ahead) return;
		void this.analyser.warmUp();
		this.probe.prepare();
	}

	/** All that the processes are started with, or may have loaded by their turn. */
	static signatureOf(pkg: PlannedPackage, seconds: number): string {
		const { project, plan, root } = pkg;
		const locks = lockfilePathsOf(project.dir, root).map(stampOf);
		return digest([plan.steps, project.manifest, [...project.installed], toolchainOf(pkg), locks, seconds]);
	}

	/** `earlier` is the build to start from. `onNewTypes` is called once it is known that the declarations need a new type check. */
	async build(
		pkg: PlannedPackage,
		builder: Builder,
		earlier: Result<EmitRecord>,
		onNewTypes: () => void
	): Promise<ObservedBuild> {
		const { packager, seconds } = this;
		const { plan } = pkg;
		if (packager.ok) {
			const result = await builder.build(pkg, seconds, () => packager.value.run(pkg, earlier, onNewTypes));
			return { ...result, buildMode: packager.value.buildMode, emitRecord: packager.value.emitRecord };
		}
		if (plan.known && plan.packagers.some(({ types }) => types)) onNewTypes();
		const buildMode = plan.steps.length > 0 ? fullBuild(packager.reason) : undefined;
		return { ...(await builder.build(pkg, seconds)), buildMode };
	}

	async close(): Promise<void> {
		const { analyser, probe, packager } = this;
		await Promise.all([analyser.close(), probe.close(), packager.value?.close()]);
	}
}

/** The dependencies that the build cannot change, and that may be loaded while it runs. An unknown step may change any. */
export function fixedDependenciesOf({ project, plan }: PlannedPackage): string[] {
	return dependencyNames(project.manifest, consumerFields).filter(
		(name) =>
			name !== '@sveltejs/kit' && plan.known && /node_modules/.test(project.installed.get(name)?.dir ?? '')
	);
}
