// How a job gets Node, the package manager and the dependencies.
import path from 'node:path';
import semver from 'semver';
import { valueAt } from '../../base/json.ts';
import { ancestors, findUp, isFile, relativePath } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import type { Selection } from '../../options/selection.ts';
import type { Member } from '../../project/discover.ts';
import { pnpmThatInstalled } from '../../project/lister.ts';
import { readPackage } from '../../project/manifest.ts';
import type { Package } from '../../project/manifest.ts';
import { detectManager } from '../../project/project.ts';
import type { Manager } from '../../project/project.ts';
import { readYaml } from '../../project/read-yaml.ts';

/** Its paths are relative to the repository's root. */
export interface Installation {
	/** Where the install runs. */
	folder: string;
	manager: Manager;
	/** The manager's version or range, if anything tells it. */
	version?: string;
	/** The package.json whose `packageManager` field names that version. */
	pinnedIn?: string;
	/** Whether the repository holds its own copy of Yarn. */
	hasYarnPath: boolean;
	lockfile: 'kept' | 'ignored' | 'none';
	node: { file: string } | { version: string };
	/** The folder of svelte-gate, where it is a dependency that a workflow can use as an action. */
	gate?: string;
}

const lockfiles: Record<Manager, string[]> = {
	npm: ['package-lock.json', 'npm-shrinkwrap.json'],
	pnpm: ['pnpm-lock.yaml'],
	yarn: ['yarn.lock'],
	'yarn-classic': ['yarn.lock'],
	bun: ['bun.lock', 'bun.lockb']
};

/** Long-term releases, the preferred one first. */
const nodeMajors = ['24', '22', '20'];

export const installFolderOf = ({ workspace, dir }: Member): string => workspace?.dir ?? dir;

/** The members share one install folder. */
export async function detectInstallation(
	members: Member[],
	{ root, repository }: Selection
): Promise<Installation> {
	const dir = installFolderOf(members[0]!);
	const relative = (file: string): string => relativePath(root, file);
	const isIgnored = async (file: string): Promise<boolean> =>
		((await repository.value?.ignoredAmong([relative(file)]))?.size ?? 0) > 0;
	const outer = ancestors(dir, root)
		.filter((folder) => isFile(path.join(folder, 'package.json')))
		.map((folder) => readPackage(folder));

	const { manager } = await detectManager(dir, process.env);
	const lockfile = findUp(lockfiles[manager], dir, dir);
	const name = manager.replace('-classic', '');
	const pinned = outer.find(({ manifest }) => String(manifest.packageManager).startsWith(`${name}@`));
	const version =
		asRange(
			String(pinned?.manifest.packageManager)
				.slice(name.length + 1)
				.split('+')[0]
		) ??
		devEngine(outer, 'packageManager', name) ??
		versionThatInstalled(manager, dir, lockfile);

	const yarnFile = manager === 'yarn' ? findUp(['.yarnrc.yml'], dir, root) : undefined;
	const yarn = yarnFile && readYaml(yarnFile);
	const isPlugAndPlay = manager === 'yarn' && (valueAt(yarn, ['nodeLinker']) ?? 'pnp') === 'pnp';
	const gate = isPlugAndPlay ? undefined : findGate(members, outer, manager);

	const nodeFile = findNodeFile(dir, root, outer);
	return {
		folder: relative(dir),
		manager,
		version,
		pinnedIn: pinned && relative(pinned.document.file),
		hasYarnPath: valueAt(yarn, ['yarnPath']) !== undefined,
		lockfile: !lockfile ? 'none' : (await isIgnored(lockfile)) ? 'ignored' : 'kept',
		node:
			nodeFile && !(await isIgnored(nodeFile))
				? { file: relative(nodeFile) }
				: { version: nodeVersionFor([...outer, ...members]) },
		gate: gate && relative(gate)
	};
}

/** Only a valid range is ever written into a command. */
const asRange = (value: unknown): string | undefined =>
	typeof value === 'string' && value !== '' && semver.validRange(value) ? value : undefined;

/** The range that `devEngines` gives for a tool. Each of its fields is one entry or a list. */
function devEngine(packages: Package[], field: string, name: string): string | undefined {
	const entries = packages.flatMap(({ manifest }) => valueAt(manifest, ['devEngines', field]));
	const entry = entries.find((each) => valueAt(each, ['name']) === name);
	return asRange(valueAt(entry, ['version']));
}

/** For the two managers that a runner lacks and whose majors cannot read each other's lockfiles. */
function versionThatInstalled(manager: Manager, dir: string, lockfile?: string): string | undefined {
	const formatOf = (pattern: RegExp): number => Number(lockfile && pattern.exec(readText(lockfile))?.[1]);
	if (manager === 'yarn') {
		const format = formatOf(/^__metadata:\s+version: (\d+)/m);
		return format <= 4 ? '2' : format <= 6 ? '3' : '4';
	}
	if (manager !== 'pnpm') return undefined;
	const format = formatOf(/^lockfileVersion: ['"]?(\d+)/m);
	return format <= 5 ? '7' : format <= 6 ? '8' : (pnpmThatInstalled(dir)?.split('.')[0] ?? '10');
}

function findGate(members: Member[], outer: Package[], manager: Manager): string | undefined {
	const dir = installFolderOf(members[0]!);
	const owner = [...outer.filter((pkg) => pkg.dir === dir), ...members].find(
		({ manifest }) => manifest.devDependencies?.['svelte-gate'] !== undefined
	);
	if (!owner) return undefined;
	const folder = path.join('node_modules', 'svelte-gate');
	const installed = findUp([path.join(folder, 'action.yml')], owner.dir, dir);
	// pnpm links a dependency into the package that lists it. The others hoist it.
	return installed ? path.dirname(installed) : path.join(manager === 'pnpm' ? owner.dir : dir, folder);
}

/** A file from which actions/setup-node reads one version. */
function findNodeFile(dir: string, root: string, packages: Package[]): string | undefined {
	const tools = findUp(['.tool-versions'], dir, root);
	return (
		findUp(['.nvmrc', '.node-version'], dir, root) ??
		(tools && /^node(js)?\s/m.test(readText(tools)) ? tools : undefined) ??
		packages.find(({ manifest }) => valueAt(manifest, ['volta', 'node']))?.document.file
	);
}

/** `engines` is mostly a lower bound, which would give the newest Node of all if it were passed on. */
function nodeVersionFor(packages: Package[]): string {
	const ranges = [
		devEngine(packages, 'runtime', 'node'),
		...packages.map(({ manifest }) => asRange(valueAt(manifest, ['engines', 'node'])))
	].filter((range) => range !== undefined);
	// A major stands for its latest release.
	const allowed = nodeMajors.find((major) =>
		ranges.every((range) => semver.satisfies(`${major}.999.0`, range))
	);
	return allowed ?? ranges[0]!;
}
