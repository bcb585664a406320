import path from 'node:path';
import { hashInputs } from './inputs.ts';
import type { InputScope } from './inputs.ts';
import { makeKey } from './key.ts';
import type { CacheKey } from './key.ts';
import { bundleIdentity } from '../core/bundle.ts';
import { ancestors } from '../core/paths.ts';
import { run } from '../core/process.ts';
import { configReadsFiles } from '../project/config-files.ts';
import { workspaceDependencies } from '../project/discover.ts';
import { stampOf } from '../git/snapshot.ts';
import { prepareJob } from '../plan/planned-package.ts';
import type { Job } from '../plan/planned-package.ts';
import type { GitState } from '../options/selection.ts';

const lockfiles = [
	'package-lock.json',
	'npm-shrinkwrap.json',
	'pnpm-lock.yaml',
	'yarn.lock',
	'bun.lock',
	'bun.lockb'
];

/** Jobs write tokens into these. They decide what is installed, which the key covers by itself. */
const registrySettings = /(^|\/)(\.npmrc|\.yarnrc(\.yml)?|bunfig\.toml)$/;

export async function keyOf(job: Job, git: GitState): Promise<CacheKey> {
	const { head, dirty } = git.latest;
	const { project, plan, settings } = job;
	const [inputs, leftovers, buildNode] = await Promise.all([
		inputsAt(job, git, head),
		job.outputs.leftovers(plan),
		buildNodeVersion(job)
	]);
	const folders = ancestors(project.dir, job.run.root);
	return makeKey({
		name: project.manifest.name,
		folder: job.pathOf('.'),
		commit: head,
		inputs,
		cacheConfig: settings.options['cache-config'],
		parts: {
			'svelte-gate': bundleIdentity().hash,
			'the platform': [process.platform, process.arch],
			'the Node version': [process.version, buildNode].map((version) => version.split('.')[0]),
			'the build command': plan.steps.map(({ text }) => text),
			'the typecheck option': settings.options.typecheck,
			'the settings': settings.layers.map(({ folder, values }) => [folder, values.rules, values.ignore]),
			'the lockfile': folders.flatMap((folder) => lockfiles.map((name) => stampOf(path.join(folder, name)))),
			'the installed packages': [...project.installed].map(([name, { version }]) => [name, version]),
			'ignored files that the build reads or ships': leftovers.map((file) => [
				file,
				stampOf(path.join(project.dir, file))
			]),
			'files that may be dirty': [...dirty]
				.filter(([file]) => !registrySettings.test(file))
				.map(([file, { stamp }]) => [file, stamp])
		}
	});
}

/** In the action, the Node that builds is the job's and not the one that runs us. */
async function buildNodeVersion({ project, run: { host } }: Job): Promise<string> {
	// The CLI was itself started by the `node` on the path.
	if (host === 'cli') return process.version;
	const { output } = await run(['node', '--version'], { cwd: project.dir, env: project.env, seconds: 30 });
	return output.trim();
}

/** What the package's build can read, where that is known: any other command than the packager may read anything. */
export async function inputScopeOf(job: Job): Promise<InputScope | undefined> {
	const { run, member, settings } = job;
	const dependencies = await Promise.all(
		workspaceDependencies(member).map((each) => prepareJob(run, each, run.settingsFor(each.dir, true)))
	);
	const built = [job, ...dependencies.filter(({ needsBuild }) => needsBuild)];
	if (
		settings.options.typecheck ||
		built.some(({ plan, project }) => !plan.known || configReadsFiles(project.dir))
	)
		return undefined;

	const used = [job, ...dependencies].map(({ pathOf }) => pathOf('.'));
	const members = (member.workspace?.members ?? []).map(({ dir, manifest }) => ({
		folder: job.pathOf(dir),
		name: manifest.name
	}));
	return {
		used,
		others: members.filter(({ folder }) => !used.includes(folder)),
		// A dependency's config is never loaded, so any of its folders may be its library.
		sources: [...job.outputs.sources(job.plan).map(job.pathOf), ...used.slice(1)]
	};
}

export async function inputsAt(
	job: Job,
	{ repository }: GitState,
	commit: string
): Promise<string | undefined> {
	const scope = await inputScopeOf(job);
	return scope && hashInputs(repository, commit, scope);
}
