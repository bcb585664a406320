// What the project's package manager would put into the tarball: each file with its mode, and the manifest.
import fs from 'node:fs';
import path from 'node:path';
import { valueAt } from '../../base/json.ts';
import { isFile, isUnder, normalise, relativePath } from '../../base/paths.ts';
import { contentStampOf } from '../../base/stamp.ts';
import { readText } from '../../base/text.ts';
import type { PackedPackage } from '../../collect/collector.ts';
import { parseLooseManifest } from '../../project/manifest.ts';
import type { Manifest } from '../../project/manifest.ts';
import { commandFiles, textsAmong } from '../../project/named-files.ts';
import type { TarballContents } from '../../project/packing/contents.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';
import type { Manager } from '../../project/project.ts';
import { listBundled } from './bundled.ts';

export async function contentsOf(
	pkg: PlannedPackage,
	{ publication, packed }: Pick<PackedPackage, 'publication' | 'packed'>
): Promise<TarballContents> {
	const { dir, rewritten } = publication;
	const { manager, lister } = pkg.project;
	const text = rewritten ? JSON.stringify(rewritten, null, 2) : readText(path.join(dir, 'package.json'));
	const manifest = parseLooseManifest(text);

	const bundled = manager === 'yarn' ? [] : await listBundled(dir, manifest);
	const sources = new Map([
		...packed.map((file) => [file, path.join(dir, file)] as const),
		// One that is hoisted to the workspace's root goes into the package's own node_modules.
		...bundled.map((file) => [file.slice(file.indexOf('node_modules/')), path.join(dir, file)] as const),
		...workspaceLicences(pkg, dir, packed).map((file) => [path.basename(file), file] as const)
	]);
	sources.delete('package.json');

	// pnpm 10 and Yarn 2+ go by the manifest alone.
	const keepsModes = lister !== 'pnpm-10' && lister !== 'yarn';
	const isCommand = commandsOf(manager, manifest);
	const files = [...sources].map(([name, source]) => ({
		name,
		source: relativePath(pkg.project.dir, source),
		stamp: contentStampOf(source),
		executable: isCommand(name) || (keepsModes && (fs.statSync(source).mode & 0o100) !== 0)
	}));
	return { manifest: text, files };
}

/** Whether the manager makes a file executable because the manifest names it. Installing does so for every `bin`. */
function commandsOf(manager: Manager, manifest: Manifest): (name: string) => boolean {
	const commands = commandFiles(manifest);
	if (manager === 'yarn-classic') return () => false;
	// npm drops a path's first folder before it compares.
	if (manager === 'npm') return (name) => commands.includes(name.replace(/^[^/]*\//, ''));
	const declared = manager === 'bun' ? [] : [manifest.publishConfig?.executableFiles].flat();
	const folder = manifest.bin || manager === 'yarn' ? undefined : valueAt(manifest, ['directories', 'bin']);
	const places = [...commands, ...textsAmong(...declared, folder).map(normalise)];
	return (name) => places.some((place) => isUnder(name, place));
}

/** pnpm gives the workspace's licence to a member that packs none. */
function workspaceLicences({ project, member }: PlannedPackage, dir: string, packed: string[]): string[] {
	const root = member.workspace?.dir;
	const isLicence = (file: string): boolean =>
		(project.lister === 'pnpm-10' ? /licen[sc]e/i : /^licen[sc]e(\..+)?$/i).test(file);
	if (project.manager !== 'pnpm' || !root || root === dir || packed.some(isLicence)) return [];
	return fs
		.readdirSync(root)
		.filter((name) => /^LICEN[SC]E(\..*)?$/.test(name))
		.map((name) => path.join(root, name))
		.filter(isFile);
}
