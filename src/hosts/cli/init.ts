// `svelte-gate init`: shows what it detects, and writes the files that are not there yet.
import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { GateError } from '../../base/errors.ts';
import { valueAt } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import { isFile, relativePath, statOf, writeFile } from '../../base/paths.ts';
import { bundleFile, bundleIdentity } from '../../base/process/bundle.ts';
import { readText } from '../../base/text.ts';
import { listSome } from '../../base/words.ts';
import type { GivenOptions } from '../../options/schema.ts';
import type { Invocation, Selection } from '../../options/selection.ts';
import { discoverPackages, isPublishableLibrary } from '../../project/discover.ts';
import type { Member } from '../../project/discover.ts';
import { readLooseManifest } from '../../project/manifest.ts';
import { planPackage } from '../../project/plan/planned-package.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';
import { nameOfWriter, possibleWriters } from '../../project/plan/writers.ts';
import { fileOf, publicTargets } from '../../project/targets.ts';
import { printable } from '../../report/plain.ts';
import type { Status } from '../../report/report.ts';
import { detectInstallation, installFolderOf } from '../init/installation.ts';
import { findLibraries } from '../init/libraries.ts';
import { detectDefaultBranch, detectReleaseTool } from '../init/releasing.ts';
import { installCommandOf, releaseInputs, renderWorkflow } from '../init/workflow.ts';
import type { Job, Setup } from '../init/workflow.ts';
import { forPeople, print } from './terminal.ts';

const workflowFile = '.github/workflows/svelte-gate.yml';
const unknownOwner = 'OWNER';

export async function runInit({ cwd, given }: Invocation, selection: Selection): Promise<Status> {
	const { root, repository } = selection;
	const members = await findLibraries(selection, given.packages !== undefined);
	const settings = settingsOf(given, members);
	const workflows = globSync('.github/workflows/*.{yml,yaml}', { cwd: root })
		.sort()
		.map((file) => ({ file, text: readText(path.join(root, file)) }));
	const installFolders = unique(members.map(installFolderOf));
	const setup: Setup = {
		branch: await detectDefaultBranch(repository.value),
		releaseTool: detectReleaseTool(
			unique([root, ...installFolders, ...members.map(({ dir }) => dir)]),
			workflows.map(({ text }) => text)
		),
		action: publishedAction(),
		jobs: await Promise.all(installFolders.map((folder) => jobFor(folder, members, selection)))
	};
	const packages = await Promise.all(members.map((member) => describePackage(member, selection)));
	const say = (...lines: string[]): void => print(forPeople(`${lines.map(printable).join('\n')}\n`));
	say(...packages.flat(), ...describeSetup(setup), '');

	/** Says whether it wrote the file. */
	function create(file: string, text: string): boolean {
		const isNew = !statOf(file, 'keep');
		if (isNew) writeFile(file, text);
		const shown = relativePath(fs.realpathSync.native(cwd), file);
		say(isNew ? `Wrote ${shown}.` : `${shown} exists, and was left as it is.`);
		return isNew;
	}

	const other = workflows.find(({ file, text }) => file !== workflowFile && checksPullRequests(text));
	if (other) say(`${other.file} runs svelte-gate already, so no workflow was written.`);
	const wrote = !other && create(path.join(root, workflowFile), renderWorkflow(setup));
	if (
		wrote &&
		setup.action.startsWith(`${unknownOwner}/`) &&
		setup.jobs.some((job) => !job.installation.gate)
	)
		say(`In it, replace ${unknownOwner} with the account that hosts svelte-gate.`);
	const settingsFile = path.join(members[0]!.dir, 'svelte-gate.json');
	if (settings && !create(settingsFile, `${JSON.stringify(settings, null, '\t')}\n`))
		say(`Add this to it: ${JSON.stringify(settings).slice(1, -1)}`);
	const folders = setup.jobs.flatMap((job) => job.packages ?? []);
	say(`Run \`svelte-gate\` ${folders.length > 0 ? `in ${folders.join(' and ')} ` : ''}to see what it finds.`);
	return 'pass';
}

/** The flags that correct detection, to be saved so that the CLI and the action both get them. */
function settingsOf(given: GivenOptions, members: Member[]): GivenOptions | undefined {
	const flags = Object.entries(given).filter(([name, value]) => name !== 'packages' && value !== undefined);
	const [other] = flags.find(([name]) => name !== 'build' && name !== 'publish-dir') ?? [];
	if (other) throw new GateError(`init takes --build and --publish-dir, but not --${other}.`);
	if (flags.length === 0) return undefined;
	if (members.length > 1)
		throw new GateError(
			`--${flags[0]![0]} is saved for one package, and there are ${members.length}. Put it in that package's svelte-gate.json.`
		);
	return Object.fromEntries(flags);
}

const checksPullRequests = (workflow: string): boolean =>
	/^[\s-]*(uses|run):.*\bsvelte-gate\b/m.test(workflow) && workflow.includes('pull_request');

/** The release workflow writes our repository into the published package.json. A clone does not know it. */
function publishedAction(): string {
	const file = bundleFile('../package.json');
	const url = isFile(file) && valueAt(readLooseManifest(file), ['repository', 'url']);
	const name = /github\.com\/([\w.-]+\/[\w.-]+?)(\.git)?$/.exec(String(url))?.[1];
	return name ? `${name}@v${parseInt(bundleIdentity().version)}` : `${unknownOwner}/svelte-gate@main`;
}

async function jobFor(folder: string, all: Member[], selection: Selection): Promise<Job> {
	const { root, repository } = selection;
	const members = all.filter((member) => installFolderOf(member) === folder);
	const dirs = members.map(({ dir }) => dir);
	// Unnamed, a workspace's later packages are checked too.
	const isAll =
		folder === root &&
		(dirs.includes(root) || members.some(isPublishableLibrary)) &&
		(await discoverPackages([root], repository.value?.root)).map(({ dir }) => dir).join() === dirs.join();
	return {
		installation: await detectInstallation(members, selection),
		packages: isAll ? undefined : dirs.map((dir) => relativePath(root, dir))
	};
}

const row = (label: string, text: string): string => `${label.padEnd(17)}${text}`;

async function describePackage(member: Member, selection: Selection): Promise<string[]> {
	const { root, repository, settingsFor } = selection;
	const { options } = settingsFor(member.dir);
	const pkg = await planPackage(member, options, root, repository.value);
	const { name, plan, needsBuild } = pkg;
	const lacksBuild = needsBuild && plan.steps.length === 0 && options.build === undefined;
	return [
		row('Package', member.dir === root ? name : `${name} in ${relativePath(root, member.dir)}`),
		row('', plan.description),
		...(lacksBuild ? adviseOnBuild(pkg, member.dir === root).map((line) => row('', line)) : [])
	];
}

function adviseOnBuild(pkg: PlannedPackage, isRoot: boolean): string[] {
	const { manifest, dir } = pkg.publication;
	const targets = publicTargets(manifest).map(fileOf);
	const missing = targets.find((file) => !isFile(path.join(dir, file))) ?? targets[0];
	const writers = missing ? possibleWriters(pkg, [], false)(missing) : [];
	const build = writers[0]?.build ?? '<command>';
	const saved = isRoot ? '' : `, or write ${JSON.stringify({ build })} in its svelte-gate.json`;
	return [
		`Its entry points must be built. Name the command: \`svelte-gate init --build "${build}"\`${saved}.`,
		...(writers.length > 0
			? [`Scripts that could write ${missing}: ${listSome(writers.map(nameOfWriter))}.`]
			: [])
	];
}

function describeSetup({ jobs, branch, releaseTool, action }: Setup): string[] {
	const installs = jobs.flatMap(({ installation }) => {
		const { manager, version, lockfile, folder, node, gate } = installation;
		const name = manager === 'yarn-classic' ? 'yarn 1' : [manager, version].join(' ').trim();
		const place = folder === '.' ? '' : ` in ${folder}`;
		const lock = { kept: '', ignored: ', whose lockfile git ignores', none: ', with no lockfile' }[lockfile];
		return [
			row('Package manager', `${name}${lock}: ${installCommandOf(installation)}${place}`),
			row('Node', 'file' in node ? `from ${node.file}` : node.version),
			row('Action', gate ? `./${gate}, the version that you install` : action)
		];
	});
	const breaks =
		releaseTool && releaseInputs[releaseTool]
			? 'a pull request fails if it has a breaking change that it does not declare'
			: 'a pull request lists its breaking changes, and does not fail for them';
	return [
		...installs,
		row('Default branch', branch),
		row('Release tool', `${releaseTool ?? 'none found'}: ${breaks}`)
	];
}
