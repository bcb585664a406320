// The child processes that serve one check of one package.
import path from 'node:path';
import { Analyser } from '../analysis/analyser.ts';
import { toolchainOf } from '../analysis/toolchain.ts';
import { PackagerProcess, observableStep } from '../build/packager/process.ts';
import { requireTools } from '../build/run-steps.ts';
import { digest } from '../core/hash.ts';
import { ancestors } from '../core/paths.ts';
import { stampOf } from '../core/stamp.ts';
import { probeOptionsOf } from '../inspect/checkout.ts';
import { Probe } from '../inspect/server/probe.ts';
import type { Emission } from '../model/groundwork.ts';
import type { PlannedPackage } from '../plan/planned-package.ts';
import { lockfiles } from '../project/project.ts';

/** Each is used once, so none can hold what an earlier check read. None reads the project's config before its turn. */
export class Crew {
	readonly analyser: Analyser;
	readonly probe: Probe;
	/** Or why the build's declarations cannot be observed. */
	readonly packager: PackagerProcess | string;

	/** `ahead` is given where the next check is still to be asked for, and there is time to rehearse. */
	constructor(pkg: PlannedPackage, seconds: number, ahead?: { emission?: Emission }) {
		const toolchain = toolchainOf(pkg);
		requireTools(pkg);
		const step = observableStep(pkg);
		this.packager =
			typeof step === 'string' ? step : new PackagerProcess(pkg, step, seconds, ahead?.emission);
		this.analyser = new Analyser({ toolchain, env: pkg.project.env, seconds, hasConfig: true });
		this.probe = new Probe(probeOptionsOf(pkg, seconds));
		if (ahead) void this.analyser.warmUp();
		if (ahead) this.probe.prepare();
	}

	/** All that a crew is started with, or may have loaded by its turn. */
	static signatureOf(pkg: PlannedPackage, seconds: number): string {
		const { project, plan, root } = pkg;
		const locks = ancestors(project.dir, root).flatMap((folder) =>
			lockfiles.map((name) => stampOf(path.join(folder, name)))
		);
		return digest([plan.steps, project.manifest, [...project.installed], toolchainOf(pkg), locks, seconds]);
	}

	async close(): Promise<void> {
		const { analyser, probe, packager } = this;
		await Promise.all([analyser.close(), probe.close(), typeof packager === 'object' && packager.close()]);
	}
}
