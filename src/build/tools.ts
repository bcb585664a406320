// The child processes that serve one check of one package.
import { digest } from '../base/hash.ts';
import { stampOf } from '../base/stamp.ts';
import { Analyser } from '../collect/files/analyser.ts';
import { toolchainOf } from '../collect/files/toolchain.ts';
import { Probe } from '../collect/server/probe.ts';
import type { ProbeOptions } from '../collect/server/probe.ts';
import { consumerFields, dependencyNames } from '../project/manifest.ts';
import type { PlannedPackage } from '../project/plan/planned-package.ts';
import { lockfilePathsOf } from '../project/project.ts';
import type { Builder } from './builder.ts';
import { fullBuild } from './incremental/previous-build.ts';
import type { EmitRecord, BuildMode } from './incremental/previous-build.ts';
import { PackagerProcess, observableStep } from './incremental/process.ts';
import { requireTools } from './run-steps.ts';
import type { BuildResult } from './run-steps.ts';

/** Each is used once, so none can hold what an earlier check read. None reads the project's config before its turn. */
export class Tools {
	readonly analyser: Analyser;
	readonly probe: Probe;
	/** Or why the build's declarations cannot be observed. */
	private readonly packager: PackagerProcess | string;
	private readonly seconds: number;

	/** `ahead` is given where the next check is still to be asked for, and there is time to rehearse. */
	constructor(pkg: PlannedPackage, seconds: number, ahead?: { emitRecord?: EmitRecord }) {
		const toolchain = toolchainOf(pkg);
		requireTools(pkg);
		const step = observableStep(pkg);
		this.seconds = seconds;
		this.packager =
			typeof step === 'string' ? step : new PackagerProcess(pkg, step, seconds, ahead?.emitRecord);
		this.analyser = new Analyser({ toolchain, env: pkg.project.env, seconds, hasConfig: true });
		this.probe = new Probe(probeOptionsOf(pkg, seconds));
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

	/** `basis` is the build to start from, or why there is none. `onFull` is called once it is known that every declaration will be new. */
	async build(
		pkg: PlannedPackage,
		builder: Builder,
		basis: EmitRecord | string,
		onFull: () => void
	): Promise<BuildResult & { buildMode?: BuildMode; emitRecord?: EmitRecord }> {
		const { packager, seconds } = this;
		const { plan } = pkg;
		if (typeof packager === 'object') {
			const result = await builder.build(pkg, seconds, () => packager.run(pkg, basis, onFull));
			return { ...result, buildMode: packager.buildMode, emitRecord: packager.emitRecord };
		}
		if (plan.known && plan.packagers.some(({ types }) => types)) onFull();
		const buildMode = plan.steps.length > 0 ? fullBuild(packager) : undefined;
		return { ...(await builder.build(pkg, seconds)), buildMode };
	}

	async close(): Promise<void> {
		const { analyser, probe, packager } = this;
		await Promise.all([analyser.close(), probe.close(), typeof packager === 'object' && packager.close()]);
	}
}

/** They are named on a command line, which is short on Windows. */
const mostPreloaded = 100;

/** What may be loaded while the build runs, since that leaves it alone: not a linked package, nor anything beside an unknown step. */
export function fixedDependenciesOf({ project, plan }: PlannedPackage): string[] {
	return dependencyNames(project.manifest, consumerFields).filter(
		(name) =>
			name !== '@sveltejs/kit' && plan.known && /node_modules/.test(project.installed.get(name)?.dir ?? '')
	);
}

function probeOptionsOf(pkg: PlannedPackage, seconds: number): ProbeOptions {
	const { project, plan } = pkg;
	const likely =
		plan.packagers.length > 0
			? ['svelte/internal/server', ...fixedDependenciesOf(pkg).slice(0, mostPreloaded)]
			: [];
	return { dir: project.dir, root: pkg.root, likely, env: project.env, seconds };
}
