import path from 'node:path';
import { isRecord } from '../base/json.ts';
import { dependencyFields } from './manifest.ts';
import type { Manifest } from './manifest.ts';
import type { Workspace } from './monorepo.ts';
import type { Manager, Project } from './project.ts';

/** The manifest as it would reach the registry. */
export interface Publication {
	manifest: Manifest;
	/** The folder that is packed: the package's own, unless pnpm is told another. */
	dir: string;
	/** Top-level keys whose values come from `publishConfig`. */
	overridden: string[];
	/** Entry fields of `publishConfig` that the package manager ignores. */
	unapplied: string[];
	/** After the build: the tarball's package.json, unless the manager packs the file as it is. */
	rewritten?: Manifest;
	/** After the build: the top-level keys that pnpm's `beforePacking` hook changed. */
	changedByHook?: string[];
}

const yarnOverrides = ['type', 'main', 'module', 'browser', 'bin', 'exports', 'imports', 'types', 'typings'];
const pnpmOverrides = ['name', 'typesVersions', 'engines', 'esnext', 'es2015', 'unpkg', 'umd:main'];
const overrides: Partial<Record<Manager, string[]>> = {
	yarn: yarnOverrides,
	pnpm: [...yarnOverrides, ...pnpmOverrides, 'os', 'cpu', 'libc']
};

export function unappliedOverrides({ publishConfig = {} }: Manifest, applied: string[] = []): string[] {
	const fields = ['exports', 'svelte', 'main', 'module', 'types', 'typings', 'bin'];
	return fields.filter((field) => field in publishConfig && !applied.includes(field));
}

const rewritesManifest = ({ manager }: Project): boolean => manager !== 'npm' && manager !== 'yarn-classic';

function overriddenKeys({ manager, manifest: { publishConfig = {} } }: Project): string[] {
	const isGiven = (key: string): boolean =>
		key === 'name'
			? typeof publishConfig.name === 'string' && publishConfig.name !== ''
			: key in publishConfig;
	return (overrides[manager] ?? []).filter(isGiven);
}

function withOverridesAndRanges(project: Project, workspace: Workspace | undefined): Manifest {
	const manifest = { ...project.manifest };
	for (const key of overriddenKeys(project)) manifest[key] = manifest.publishConfig?.[key];
	for (const field of rewritesManifest(project) ? dependencyFields : []) {
		const ranges = Object.entries(manifest[field] ?? {});
		if (ranges.length === 0) continue;
		manifest[field] = Object.fromEntries(
			ranges.map(([name, range]) => [name, publishedRange(name, range, project, workspace)])
		);
	}
	return manifest;
}

export function publicationOf(project: Project, workspace: Workspace | undefined): Publication {
	const overridden = overriddenKeys(project);
	const manifest = withOverridesAndRanges(project, workspace);
	// What is left of publishConfig says where to publish, and no longer what.
	delete manifest.publishConfig;
	const directory = project.manager === 'pnpm' ? project.manifest.publishConfig?.directory : undefined;
	return {
		manifest,
		dir: path.resolve(project.dir, directory ?? '.'),
		overridden,
		unapplied: unappliedOverrides(project.manifest, overridden)
	};
}

const publishScripts = ['prepublishOnly', 'prepack', 'prepare', 'postpack', 'publish', 'postpublish'];

const without = <Value>(record: Record<string, Value>, keys: string[]): Record<string, Value> =>
	Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));

/** The package.json that the manager writes into the tarball, before any hook. Undefined if it packs the file as it is. */
export function rewrittenManifest(project: Project, workspace: Workspace | undefined): Manifest | undefined {
	if (!rewritesManifest(project)) return undefined;
	const manifest = withOverridesAndRanges(project, workspace);
	if (project.manager !== 'pnpm') return manifest;

	const { scripts, publishConfig = {} } = manifest;
	const kept: Manifest = without(manifest, ['pnpm', 'packageManager', 'scripts']);
	if (scripts) kept.scripts = without(scripts, publishScripts);
	kept.publishConfig = without(publishConfig, overriddenKeys(project));
	if (Object.keys(kept.publishConfig).length === 0) delete kept.publishConfig;
	return kept;
}

/** A range that cannot be rewritten stays as it is, for the rules to report. */
function publishedRange(
	name: string,
	range: string,
	project: Project,
	workspace: Workspace | undefined
): string {
	if (range.startsWith('catalog:')) {
		const catalog = workspace?.catalogs[range.slice('catalog:'.length).trim() || 'default'];
		const entry = isRecord(catalog) ? catalog[name] : undefined;
		if (typeof entry !== 'string' && typeof entry !== 'number') return range;
		return publishedRange(name, String(entry), project, workspace && { ...workspace, catalogs: {} });
	}
	const [, protocol, alias, wanted = ''] = /^(workspace|jsr):(?:(@?[^@./][^@]*)@)?(.*)$/.exec(range) ?? [];
	if (protocol === 'jsr' && project.manager === 'pnpm') {
		const [target, versions] = wanted.startsWith('@') ? [wanted, ''] : [alias ?? name, `@${wanted}`];
		return `npm:@jsr/${target.slice(1).replace('/', '__')}${versions}`;
	}
	if (protocol !== 'workspace') return range;

	const isPath = /^[./]/.test(wanted);
	const member = workspace?.members.find(({ dir, manifest }) =>
		isPath ? dir === path.resolve(project.dir, wanted) : manifest.name === (alias ?? name)
	)?.manifest;
	const target = alias ?? member?.name ?? name;
	const prefix = target === name ? '' : `npm:${target}@`;
	if (!isPath && !/^[*^~]?$/.test(wanted)) return prefix + wanted;
	// The workspace's root is no member, but may be a dependency.
	const version = member ? (member.version ?? '0.0.0') : project.installed.get(name)?.version;
	return version === undefined ? range : prefix + (/^[~^]$/.test(wanted) ? wanted : '') + version;
}
