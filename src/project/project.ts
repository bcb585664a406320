import path from 'node:path';
import { detect } from 'package-manager-detector/detect';
import { GateError } from '../base/errors.ts';
import { unique } from '../base/lists.ts';
import { ancestors, findUp } from '../base/paths.ts';
import { readText } from '../base/text.ts';
import { findInstalled, projectEnvironment } from './installed.ts';
import type { Installed } from './installed.ts';
import { npmLister, pnpmLister } from './lister.ts';
import type { Lister } from './lister.ts';
import { dependencyNames } from './manifest.ts';
import type { Package } from './manifest.ts';

/** Yarn 1 and later Yarns publish differently, so they count as two. */
export type Manager = 'npm' | 'pnpm' | 'yarn' | 'yarn-classic' | 'bun';

/** A package with the tools that are installed for it. */
export interface Project extends Package {
	manager: Manager;
	lister: Lister;
	installed: Map<string, Installed>;
	env: NodeJS.ProcessEnv;
}

/** Looked for even where the package does not list them: a workspace root may. */
const toolchain = [
	'svelte',
	'@sveltejs/package',
	'@sveltejs/kit',
	'@sveltejs/vite-plugin-svelte',
	'svelte-check',
	'svelte2tsx',
	'typescript',
	'vite'
];

export async function openProject(pkg: Package): Promise<Project> {
	// Node would take every absolute path for one of this package's own, and no child process could start.
	if (pkg.manifest.name === '') throw pkg.document.errorAt(['name'], 'name must not be empty.');
	const env = projectEnvironment(pkg.dir);
	const [tools, installed] = await Promise.all([
		detectManager(pkg.dir, env),
		findInstalled(pkg.dir, unique([...toolchain, ...dependencyNames(pkg.manifest)]))
	]);
	return { ...pkg, ...tools, installed, env };
}

export async function detectManager(
	dir: string,
	env: NodeJS.ProcessEnv
): Promise<Pick<Project, 'manager' | 'lister'>> {
	const found = await detect({ cwd: dir });
	if (found?.name === 'yarn') {
		const manager = found.agent === 'yarn@berry' || hasBerryLockfile(dir) ? 'yarn' : 'yarn-classic';
		return { manager, lister: manager };
	}
	if (found?.name === 'bun') return { manager: 'bun', lister: 'bun' };
	if (found?.name === 'pnpm') return { manager: 'pnpm', lister: pnpmLister(found.version, dir) };
	return { manager: 'npm', lister: npmLister(found?.name === 'npm' ? found.version : undefined, env) };
}

function hasBerryLockfile(dir: string): boolean {
	const lockfile = findUp(['yarn.lock'], dir);
	return lockfile !== undefined && /^__metadata:/m.test(readText(lockfile));
}

export function notInstalled({ dir, manifest, manager }: Project, name: string): GateError {
	const install = `${manager.replace('-classic', '')} install`;
	const advice = dependencyNames(manifest).includes(name)
		? `Run \`${install}\` first.`
		: `Add it to devDependencies and run \`${install}\`.`;
	return new GateError(`${name} is not installed for ${manifest.name ?? dir}. ${advice}`);
}

/** The script behind an installed tool's command. Running it with Node needs no `.bin` shim. */
export function binOf(project: Project, name: string, command: string): string {
	const tool = project.installed.get(name);
	const script = typeof tool?.bin === 'string' ? tool.bin : tool?.bin?.[command];
	if (!tool || !script) throw notInstalled(project, name);
	return path.join(tool.dir, script);
}

const lockfiles = [
	'package-lock.json',
	'npm-shrinkwrap.json',
	'pnpm-lock.yaml',
	'yarn.lock',
	'bun.lock',
	'bun.lockb'
];

/** Every place where a lockfile could decide what is installed in `dir`. */
export const lockfilePathsOf = (dir: string, root: string): string[] =>
	ancestors(dir, root).flatMap((folder) => lockfiles.map((name) => path.join(folder, name)));
