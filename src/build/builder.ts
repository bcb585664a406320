import path from 'node:path';
import { requireTools, runBuild } from './run-steps.ts';
import type { BuildResult } from './run-steps.ts';
import type { Finding } from '../findings/finding.ts';
import { remove } from '../core/paths.ts';
import { workspaceDependencies } from '../project/discover.ts';
import { scriptFinding } from './failure.ts';
import { prepareJob } from '../plan/planned-package.ts';
import type { Job } from '../plan/planned-package.ts';

/** Builds from nothing, with the project's own tools. */
export async function build({ project, plan, run, name, outputs, settings }: Job): Promise<BuildResult> {
	run.built.set(project.dir, false);
	requireTools(project, plan);
	run.log.info(`${name}: ${plan.description}`);
	for (const output of await outputs.cleared(plan)) remove(path.join(project.dir, output));
	const result = await runBuild(project, plan, settings.options.timeout, run.log);
	run.built.set(project.dir, !result.failure);
	return result;
}

/** Builds the workspace packages that this one needs, each once in a run. */
export async function buildDependencies({
	run,
	member,
	settings
}: Job): Promise<{ failed: boolean; findings: Finding[] }> {
	const findings: Finding[] = [];
	const dependencies = settings.options.build?.toLowerCase() === 'none' ? [] : workspaceDependencies(member);
	for (const dependency of dependencies) {
		if (run.built.has(dependency.dir)) continue;
		const job = await prepareJob(run, dependency, run.settingsFor(dependency.dir, true));
		const { failure } = job.needsBuild ? await build(job) : {};
		if (failure) findings.push(scriptFinding(job, failure));
	}
	return { failed: dependencies.some(({ dir }) => run.built.get(dir) === false), findings };
}
