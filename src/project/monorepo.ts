import path from 'node:path';
import { isRecord } from '../base/json.ts';
import { ancestors, isFile, normalise } from '../base/paths.ts';
import { readPackage } from './manifest.ts';
import type { Package } from './manifest.ts';

/** An npm, pnpm, Yarn or Bun workspace. */
export interface Workspace {
	dir: string;
	/** Without the root package. */
	members: Package[];
	/** Version ranges by catalog and package name. The unnamed catalog is `default`. */
	catalogs: Record<string, unknown>;
	/** pnpm's settings of these names. */
	scriptShell?: unknown;
	shellEmulator?: unknown;
}

/** The workspace that `dir` is the root or a member of, looking no higher than `top`. */
export async function findWorkspace(dir: string, top?: string): Promise<Workspace | undefined> {
	for (const folder of ancestors(dir, top)) {
		const workspace = await readWorkspace(folder);
		if (workspace && (folder === dir || workspace.members.some((member) => member.dir === dir)))
			return workspace;
	}
	return undefined;
}

/** The glob and YAML packages are loaded only for a workspace, since loading them would slow a cache hit down. */
async function readWorkspace(dir: string): Promise<Workspace | undefined> {
	const manifest: Record<string, unknown> = isFile(path.join(dir, 'package.json'))
		? readPackage(dir).manifest
		: {};
	const pnpm = await readSettings(path.join(dir, 'pnpm-workspace.yaml'));
	const nested = isRecord(manifest.workspaces) ? manifest.workspaces : undefined;
	const patterns = pnpm?.packages ?? nested?.packages ?? manifest.workspaces;
	if (!pnpm && !Array.isArray(patterns)) return undefined;

	const globs = (Array.isArray(patterns) ? patterns : []).map((pattern) =>
		String(pattern).replace(
			/^(!?)(.*)$/,
			(_all, not: string, glob: string) => `${not}${normalise(glob)}/package.json`
		)
	);
	const { globSync } = await import('tinyglobby');
	const members = globSync(globs, { cwd: dir, ignore: ['**/node_modules/**'], expandDirectories: false })
		.filter((file) => file !== 'package.json')
		.sort()
		.map((file) => readPackage(path.join(dir, path.dirname(file))));

	const holder = [pnpm, await readSettings(path.join(dir, '.yarnrc.yml')), nested, manifest].find(
		(candidate) => candidate?.catalog ?? candidate?.catalogs
	);
	return {
		dir,
		members,
		scriptShell: pnpm?.scriptShell,
		shellEmulator: pnpm?.shellEmulator,
		catalogs: { default: holder?.catalog, ...(isRecord(holder?.catalogs) ? holder.catalogs : {}) }
	};
}

async function readSettings(file: string): Promise<Record<string, unknown> | undefined> {
	if (!isFile(file)) return undefined;
	const value = (await import('./read-yaml.ts')).readYaml(file);
	return isRecord(value) ? value : {};
}
