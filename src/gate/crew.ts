// The child processes that serve one check of one package.
import { Analyser } from '../analysis/analyser.ts';
import { toolchainOf } from '../analysis/toolchain.ts';
import type { Builder } from '../build/builder.ts';
import { PackagerProcess, observableStep } from '../build/packager/process.ts';
import { requireTools } from '../build/run-steps.ts';
import type { BuildResult } from '../build/run-steps.ts';
import { digest } from '../core/hash.ts';
import { stampOf } from '../core/stamp.ts';
import { probeOptionsOf } from '../inspect/checkout.ts';
import { Probe } from '../inspect/server/probe.ts';
import { builtWhole } from '../model/groundwork.ts';
import type { Emission, Extent } from '../model/groundwork.ts';
import type { PlannedPackage } from '../plan/planned-package.ts';
import { lockfilePathsOf } from '../project/project.ts';

/** Each is used once, so none can hold what an earlier check read. None reads the project's config before its turn. */
export class Crew {
	readonly analyser: Analyser;
	readonly probe: Probe;
	/** Or why the build's declarations cannot be observed. */
	private readonly packager: PackagerProcess | string;
	private readonly seconds: number;

	/** `ahead` is given where the next check is still to be asked for, and there is time to rehearse. */
	constructor(pkg: PlannedPackage, seconds: number, ahead?: { emission?: Emission }) {
		const toolchain = toolchainOf(pkg);
		requireTools(pkg);
		const step = observableStep(pkg);
		this.seconds = seconds;
		this.packager =
			typeof step === 'string' ? step : new PackagerProcess(pkg, step, seconds, ahead?.emission);
		this.analyser = new Analyser({ toolchain, env: pkg.project.env, seconds, hasConfig: true });
		this.probe = new Probe(probeOptionsOf(pkg, seconds));
		if (!ahead) return;
		void this.analyser.warmUp();
		this.probe.prepare();
	}

	/** All that a crew is started with, or may have loaded by its turn. */
	static signatureOf(pkg: PlannedPackage, seconds: number): string {
		const { project, plan, root } = pkg;
		const locks = lockfilePathsOf(project.dir, root).map(stampOf);
		return digest([plan.steps, project.manifest, [...project.installed], toolchainOf(pkg), locks, seconds]);
	}

	/** `basis` is the build to start from, or why there is none. `onWhole` is called once it is known that every declaration will be new. */
	async build(
		pkg: PlannedPackage,
		builder: Builder,
		basis: Emission | string,
		onWhole: () => void
	): Promise<BuildResult & { extent?: Extent; emission?: Emission }> {
		const { packager, seconds } = this;
		const { plan } = pkg;
		if (typeof packager === 'object') {
			const result = await builder.build(pkg, seconds, () => packager.run(pkg, basis, onWhole));
			return { ...result, extent: packager.extent, emission: packager.emission };
		}
		if (plan.known && plan.packagers.some(({ types }) => types)) onWhole();
		const extent = plan.steps.length > 0 ? builtWhole(packager) : undefined;
		return { ...(await builder.build(pkg, seconds)), extent };
	}

	async close(): Promise<void> {
		const { analyser, probe, packager } = this;
		await Promise.all([analyser.close(), probe.close(), typeof packager === 'object' && packager.close()]);
	}
}
