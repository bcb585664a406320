import path from 'node:path';
import type { Log } from '../core/log.ts';
import { remove } from '../core/paths.ts';
import type { Finding } from '../findings/finding.ts';
import type { PlannedPackage } from '../plan/planned-package.ts';
import { requireTools, runSteps, scriptFinding } from './run-steps.ts';
import type { BuildResult } from './run-steps.ts';

/** Runs the builds of one run of the gate, so that a package which several need is built once. */
export class Builder {
	/** By folder, the packages that have been built or restored, and whether that worked. */
	private readonly built = new Map<string, boolean>();
	private readonly log: Log;

	constructor(log: Log) {
		this.log = log;
	}

	/** Notes that the package's outputs are in place without a build. */
	restored({ project }: PlannedPackage): void {
		this.built.set(project.dir, true);
	}

	/** Builds from nothing, with the project's own tools. */
	async build({ name, project, plan, outputs }: PlannedPackage, seconds: number): Promise<BuildResult> {
		this.built.set(project.dir, false);
		requireTools(project, plan);
		this.log.info(`${name}: ${plan.description}`);
		for (const output of await outputs.cleared(plan)) remove(path.join(project.dir, output));
		const result = await runSteps(project, plan, seconds, this.log);
		this.built.set(project.dir, !result.failure);
		return result;
	}

	/** Builds those that need it and have not had their turn. A failure is a finding once, and `failed` for all who need the package. */
	async buildDependencies(
		dependencies: PlannedPackage[],
		seconds: number
	): Promise<{ failed: boolean; findings: Finding[] }> {
		const findings: Finding[] = [];
		for (const dependency of dependencies) {
			if (!dependency.needsBuild || this.built.has(dependency.project.dir)) continue;
			const { failure } = await this.build(dependency, seconds);
			if (failure) findings.push(scriptFinding(dependency, failure));
		}
		return { failed: dependencies.some(({ project }) => this.built.get(project.dir) === false), findings };
	}
}
