import fs from 'node:fs';
import path from 'node:path';
import { GateError } from '../base/errors.ts';
import { kindOf } from '../base/file-kinds.ts';
import { dependenciesFirst, uniqueBy } from '../base/lists.ts';
import { findUp, isFile, isFolder, normalise } from '../base/paths.ts';
import { declares, dependencyNames, isPrivate, readPackage } from './manifest.ts';
import type { Package } from './manifest.ts';
import { findWorkspace } from './monorepo.ts';
import type { Workspace } from './monorepo.ts';
import { exportTargets } from './targets.ts';

export interface Member extends Package {
	workspace?: Workspace;
}

export const isTarball = (file: string): boolean => /\.(tgz|tar\.gz)$/i.test(file);

export const isSourceFile = (file: string): boolean => kindOf(file) !== undefined && isFile(file);

/** The real path of a folder, tarball or source file as someone typed it: `./pkg/`, `pkg\ui`, `pkg/package.json`. */
export function resolveTarget(cwd: string, typed: string): string {
	const target = path.resolve(cwd, normalise(typed.trim()).replace(/(^|\/)package\.json$/, '$1'));
	if (isFolder(target) || isSourceFile(target) || (isTarball(target) && isFile(target)))
		return fs.realpathSync.native(target);
	throw new GateError(
		isFile(target) ? `${typed} is neither a folder nor a .tgz file.` : `${typed} does not exist.`
	);
}

/** The nearest folder that is a package or a workspace root. */
export function projectFolder(cwd: string, top?: string): string {
	const file = findUp(['package.json', 'pnpm-workspace.yaml'], cwd, top);
	return file ? path.dirname(file) : cwd;
}

/** The packages to check in the given folders, each after those it depends on. */
export async function discoverPackages(dirs: string[], top?: string): Promise<Member[]> {
	const found = await Promise.all(dirs.map((dir) => packagesAt(dir, top)));
	const members = uniqueBy(found.flat(), ({ dir }) => dir);
	return inDependencyOrder(members).flatMap(({ dir }) => members.filter((member) => member.dir === dir));
}

async function packagesAt(dir: string, top: string | undefined): Promise<Member[]> {
	const workspace = await findWorkspace(dir, top);
	if (workspace?.dir !== dir || workspace.members.length === 0) return [{ ...readPackage(dir), workspace }];

	const root = isFile(path.join(dir, 'package.json')) ? [readPackage(dir)] : [];
	const libraries = [...root.filter(hasEntryPoint), ...workspace.members].filter(isPublishableLibrary);
	if (libraries.length > 0) return libraries.map((library) => ({ ...library, workspace }));
	throw new GateError(
		`The workspace in ${dir} has no publishable Svelte package: each is private, has no name or does not use Svelte. Name a folder to check it anyway.`
	);
}

function hasEntryPoint({ manifest }: Package): boolean {
	const { exports, svelte, main, module, publishConfig } = manifest;
	return Boolean(exports ?? svelte ?? main ?? module ?? publishConfig?.exports ?? publishConfig?.directory);
}

export function isPublishableLibrary(pkg: Package): boolean {
	const { manifest } = pkg;
	if (isPrivate(pkg) || !manifest.name) return false;
	const published = { ...manifest, exports: manifest.publishConfig?.exports ?? manifest.exports };
	if (manifest.svelte || exportTargets(published).some(({ conditions }) => conditions.includes('svelte')))
		return true;
	// An app that someone forgot to mark private uses Svelte too, but offers nothing to import.
	const packages = Object.values(manifest.scripts ?? {}).some((script) => script.includes('svelte-package'));
	return packages || (declares(manifest, 'svelte') && hasEntryPoint(pkg));
}

function directDependencies({ manifest, workspace }: Member): Member[] {
	const names = new Set(dependencyNames(manifest));
	return (workspace?.members ?? [])
		.filter((member) => member.manifest.name !== undefined && names.has(member.manifest.name))
		.map((member) => ({ ...member, workspace }));
}

/** The packages and the workspace members they need, dependencies first.  */
function inDependencyOrder(members: Member[]): Member[] {
	const byDir = new Map(members.map((member) => [member.dir, member]));
	const needsOf = (dir: string): string[] => {
		const needs = directDependencies(byDir.get(dir)!);
		for (const need of needs) if (!byDir.has(need.dir)) byDir.set(need.dir, need);
		return needs.map((need) => need.dir);
	};
	return dependenciesFirst([...byDir.keys()], needsOf).map((dir) => byDir.get(dir)!);
}

/** The workspace members that a package needs, directly or not, in the order to build them. */
export function workspaceDependencies(member: Member): Member[] {
	return inDependencyOrder([member]).slice(0, -1);
}

/** The names of private workspace members that the package asks for by a range which only they can meet. */
export function privateDependencies(member: Member): string[] {
	return directDependencies(member)
		.filter(isPrivate)
		.map(({ manifest }) => manifest.name!)
		.filter((name) => /^(workspace:|\*$)/.test(member.manifest.dependencies?.[name] ?? ''));
}
