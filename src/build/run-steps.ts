import os from 'node:os';
import path from 'node:path';
import { requireTemporarySpace } from '../base/cleanup.ts';
import { GateError } from '../base/errors.ts';
import type { Log } from '../base/log.ts';
import { leanArguments } from '../base/process/bundle.ts';
import { run, runBlocking } from '../base/process/run.ts';
import type { Command, Exit, RunOptions } from '../base/process/run.ts';
import { lastLines, shorten } from '../base/words.ts';
import type { StepFailure } from '../collect/build-failure/evidence.ts';
import { findPlugAndPlay } from '../project/installed.ts';
import { dependencyNames } from '../project/manifest.ts';
import type { PlannedPackage } from '../project/plan/planned-package.ts';
import { binOf, notInstalled } from '../project/project.ts';
import type { Project } from '../project/project.ts';
import type { Step } from '../project/scripts.ts';
import { shellCommand } from './shell.ts';

export interface BuildResult {
	/** All that the steps printed. */
	output: string;
	failure?: StepFailure;
}

/** Throws, with what to run, if a tool that the plan needs is missing. Nothing has been touched by then. */
export function requireTools({ project, plan }: PlannedPackage): void {
	if (plan.packagers.length > 0) binOf(project, '@sveltejs/package', 'svelte-package');
	const wanted = dependencyNames(project.manifest, ['dependencies', 'devDependencies']);
	const [first] = wanted;
	if (plan.steps.length > 0 && first && !wanted.some((name) => project.installed.has(name)))
		throw notInstalled(project, first);
	if (plan.steps.some(({ kind }) => kind === 'sync')) binOf(project, '@sveltejs/kit', 'svelte-kit');
}

/** `runPackager` stands in for the step that calls it, where its process has been started already. */
export async function runSteps(
	pkg: PlannedPackage,
	steps: Step[],
	seconds: number,
	log: Log,
	runPackager?: () => Promise<Exit>
): Promise<BuildResult> {
	let output = '';
	for (const step of steps) {
		log.step(`Running ${step.text}`);
		const exit = await (step.kind === 'package' && runPackager ? runPackager() : runStep(pkg, step, seconds));
		output += exit.output;
		if (exit.status === 0 || (step.optional && !exit.timedOut)) continue;

		log.output(
			`Output of ${step.text}`,
			lastLines(exit.output, 200).replace(/.{500,}/g, (line) => shorten(line, 500))
		);
		requireTemporarySpace();
		const noSpace = exit.output
			.split('\n')
			.find((line) => /no space left on device|disk quota exceeded/i.test(line));
		if (noSpace)
			throw new GateError(
				`\`${step.text}\` ran out of disk space. Free some in ${pkg.project.dir} or in the temporary folder ${os.tmpdir()}.\n${shorten(noSpace.trim(), 200)}`
			);
		if (!exit.timedOut) return { output, failure: { ...exit, step } };
		throw new GateError(
			`\`${step.text}\` was stopped after ${seconds} s. If the build needs longer, raise the timeout option.`
		);
	}
	return { output };
}

export const runStep = (pkg: PlannedPackage, step: Step, seconds: number): Promise<Exit> =>
	run(commandOf(pkg, step), runOptionsOf(pkg, step, seconds));

/** For a process that is exiting, and can wait for nothing. It stops at the first step that fails. */
export function runStepsAtExit(pkg: PlannedPackage, steps: Step[], seconds: number): boolean {
	return steps.every((step) => runBlocking(commandOf(pkg, step), runOptionsOf(pkg, step, seconds)));
}

export const runOptionsOf = ({ project }: PlannedPackage, step: Step, seconds: number): RunOptions => ({
	cwd: project.dir,
	env: { ...project.env, ...scriptVariables(project, step), ...step.env },
	seconds
});

function commandOf({ project, member }: PlannedPackage, step: Step): Command {
	// `node` is the project's own from the path, which need not be the one that runs us.
	if (step.kind === 'package')
		return ['node', ...leanArguments(), binOf(project, '@sveltejs/package', 'svelte-package'), ...step.args];
	if (step.kind === 'sync') return ['node', binOf(project, '@sveltejs/kit', 'svelte-kit'), ...step.args];
	// The `build` option is a line for the system's shell, whatever the package manager.
	return step.script || findPlugAndPlay(project.dir)
		? shellCommand(project, step.text, member.workspace)
		: step.text;
}

/** What every package manager tells a script, and what scripts commonly read. */
function scriptVariables({ dir, manifest }: Project, step: Step): NodeJS.ProcessEnv {
	return {
		INIT_CWD: dir,
		npm_lifecycle_event: step.script,
		npm_package_json: path.join(dir, 'package.json'),
		npm_package_name: manifest.name,
		npm_package_version: manifest.version
	};
}
