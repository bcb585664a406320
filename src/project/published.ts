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

export function publicationOf(project: Project, workspace: Workspace | undefined): Publication {
	const { publishConfig = {} } = project.manifest;
	const isGiven = (key: string): boolean =>
		key === 'name'
			? typeof publishConfig.name === 'string' && publishConfig.name !== ''
			: key in publishConfig;
	const overridden = (overrides[project.manager] ?? []).filter(isGiven);
	const manifest: Manifest = {
		...project.manifest,
		...Object.fromEntries(overridden.map((key) => [key, publishConfig[key]]))
	};
	// What is left of publishConfig says where to publish, and no longer what.
	delete manifest.publishConfig;

	if (project.manager !== 'npm' && project.manager !== 'yarn-classic') {
		for (const field of dependencyFields) {
			const ranges = Object.entries(manifest[field] ?? {});
			if (ranges.length === 0) continue;
			manifest[field] = Object.fromEntries(
				ranges.map(([name, range]) => [name, publishedRange(name, range, workspace)])
			);
		}
	}
	const directory = project.manager === 'pnpm' ? publishConfig.directory : undefined;
	return {
		manifest,
		dir: path.resolve(project.dir, directory ?? '.'),
		overridden,
		unapplied: unappliedOverrides(project.manifest, overridden)
	};
}

/** A range that cannot be rewritten stays as it is, for the rules to report. */
function publishedRange(name: string, range: string, workspace: Workspace | undefined): string {
	if (range.startsWith('catalog:')) {
		const catalog = workspace?.catalogs[range.slice('catalog:'.length).trim() || 'default'];
		const entry = isRecord(catalog) ? catalog[name] : undefined;
		return typeof entry === 'string' || typeof entry === 'number' ? String(entry) : range;
	}
	if (!range.startsWith('workspace:')) return range;
	const wanted = range.slice('workspace:'.length);
	if (!/^([*^~]?|[./].*)$/.test(wanted)) return wanted;
	const version =
		workspace?.members.find((member) => member.manifest.name === name)?.manifest.version ?? '0.0.0';
	return (wanted === '^' || wanted === '~' ? wanted : '') + version;
}
