import path from 'node:path';
import { detect } from 'package-manager-detector/detect';
import { GateError } from '../core/errors.ts';
import { unique } from '../core/lists.ts';
import { findUp } from '../core/paths.ts';
import { readText } from '../core/text.ts';
import { findInstalled, projectEnvironment } from './installed.ts';
import type { Installed } from './installed.ts';
import { dependencyNames } from './manifest.ts';
import type { Package } from './manifest.ts';

/** Yarn 1 and later Yarns publish differently, so they count as two. */
export type Manager = 'npm' | 'pnpm' | 'yarn' | 'yarn-classic' | 'bun';

/** A package with the tools that are installed for it. */
export interface Project extends Package {
	manager: Manager;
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
	const [manager, installed] = await Promise.all([
		detectManager(pkg.dir),
		findInstalled(pkg.dir, unique([...toolchain, ...dependencyNames(pkg.manifest)]))
	]);
	return { ...pkg, manager, installed, env: projectEnvironment(pkg.dir) };
}

async function detectManager(dir: string): Promise<Manager> {
	const found = await detect({ cwd: dir });
	if (found?.name === 'yarn')
		return found.agent === 'yarn@berry' || hasBerryLockfile(dir) ? 'yarn' : 'yarn-classic';
	return found?.name === 'pnpm' || found?.name === 'bun' ? found.name : 'npm';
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
