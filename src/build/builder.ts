import path from 'node:path';
import { defer, removeInBackground } from '../base/cleanup.ts';
import type { Log } from '../base/log.ts';
import { isFolder } from '../base/paths.ts';
import type { Exit } from '../base/process/run.ts';
import { scriptFailure } from '../collect/build-failure/evidence.ts';
import type { BuildFailure } from '../collect/build-failure/evidence.ts';
import { stagingFolder } from '../project/plan/outputs.ts';
import type { PlannedPackage } from '../project/plan/planned-package.ts';
import { requireTools, runSteps, runStepsAtExit } from './run-steps.ts';
import type { BuildResult } from './run-steps.ts';

/** A runner kills a cancelled step after about ten. */
const secondsAtExit = 7;

/** Runs the builds of one run of the gate, so that a package which several need is built once. */
export class Builder {
	/** By folder, the packages that have been built or restored, and whether that worked. */
	private readonly built = new Map<string, boolean>();
	/** By folder, a way to cancel the `postpack` that would otherwise run at exit. */
	private readonly pendingPostpack = new Map<string, () => void>();
	private readonly log: Log;

	constructor(log: Log) {
		this.log = log;
	}

	/** Whether the package in `dir` would not be built again as a dependency. */
	hasBuilt(dir: string): boolean {
		return this.built.has(dir);
	}

	/** Notes that the package's outputs are in place without a build. */
	restored({ project }: PlannedPackage): void {
		this.built.set(project.dir, true);
	}

	/** Builds from nothing, with the project's own tools. */
	async build(pkg: PlannedPackage, seconds: number, runPackager?: () => Promise<Exit>): Promise<BuildResult> {
		const { name, project, plan, outputs } = pkg;
		this.built.set(project.dir, false);
		requireTools(pkg);
		this.log.info(`${name}: ${plan.description}`);
		// The packager would empty its staging folder itself, and make the build wait for that.
		const staged = plan.packagers.length > 0 && plan.known && isFolder(path.join(project.dir, stagingFolder));
		const stale = await Promise.all([
			outputs.cleared(plan),
			outputs.replaceable(staged ? [stagingFolder] : [])
		]);
		for (const folder of stale.flat()) removeInBackground(path.join(project.dir, folder));
		if (plan.afterwards.length > 0) this.schedulePostpack(pkg, seconds);
		const result = await runSteps(pkg, plan.steps, seconds, this.log, runPackager);
		this.built.set(project.dir, !result.failure);
		return result;
	}

	private schedulePostpack(pkg: PlannedPackage, seconds: number): void {
		let isPending = true;
		const settle = defer(() => {
			if (isPending && !runStepsAtExit(pkg, pkg.plan.afterwards, Math.min(seconds, secondsAtExit)))
				this.log.info(`${pkg.name}: postpack failed, so what prepack changed may still be changed.`);
		});
		this.pendingPostpack.set(pkg.project.dir, () => {
			isPending = false;
			settle();
		});
	}

	/** Runs `postpack` if `prepack` was started, however that ended. After a failed build, its own failure is not reported. */
	async finish(pkg: PlannedPackage, seconds: number): Promise<BuildFailure[]> {
		const { dir } = pkg.project;
		const cancel = this.pendingPostpack.get(dir);
		if (!cancel) return [];
		this.pendingPostpack.delete(dir);
		const { failure } = await runSteps(pkg, pkg.plan.afterwards, seconds, this.log).finally(cancel);
		const wasBuilt = this.built.get(dir);
		// It may have removed the output, which a later package that needs it must then build again.
		if (wasBuilt) this.built.delete(dir);
		return failure && wasBuilt ? [scriptFailure(pkg, failure)] : [];
	}

	/** Builds those that need it and have not been built yet. A failure is listed once, and `failed` for all who need the package. */
	async buildDependencies(
		dependencies: PlannedPackage[],
		seconds: number
	): Promise<{ failed: boolean; failures: BuildFailure[] }> {
		const failures: BuildFailure[] = [];
		for (const dependency of dependencies) {
			if (!dependency.needsBuild || this.built.has(dependency.project.dir)) continue;
			const { failure } = await this.build(dependency, seconds);
			if (failure) failures.push(scriptFailure(dependency, failure));
		}
		return { failed: dependencies.some(({ project }) => this.built.get(project.dir) === false), failures };
	}
}
