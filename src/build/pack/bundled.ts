import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import packlist from 'npm-packlist';
import { remember } from '../../base/lists.ts';
import { findUp } from '../../base/paths.ts';
import { dependencyNames, readLooseManifest } from '../../project/manifest.ts';
import type { Manifest } from '../../project/manifest.ts';

/** As much of npm's tree of installed packages as its walker reads. */
interface Installed {
	path: string;
	package: Manifest;
	edgesOut: {
		get: (name: string) => { to: { path: string; isLink: boolean; target: Installed } } | undefined;
	};
}

/** The files of `bundleDependencies` and of all that those depend on, from `dir`. */
export async function listBundled(dir: string, manifest: Manifest): Promise<string[]> {
	const listed = manifest.bundleDependencies ?? manifest.bundledDependencies;
	const names = dependencyNames(manifest, ['dependencies', 'optionalDependencies']).filter(
		(name) => listed === true || (Array.isArray(listed) && listed.includes(name))
	);
	if (names.length === 0) return [];

	const known = new Map<string, Installed>();
	const edgesFrom = (from: string): Installed['edgesOut'] => ({
		get(name) {
			const file = findUp([path.join('node_modules', name, 'package.json')], from);
			if (!file) return undefined;
			const folder = path.dirname(file);
			const real = fs.realpathSync(folder);
			const target = remember(known, real, () => ({
				path: real,
				package: readLooseManifest(file),
				edgesOut: edgesFrom(real)
			}));
			return { to: { path: folder, isLink: fs.lstatSync(folder).isSymbolicLink(), target } };
		}
	});
	const root = {
		path: dir,
		isProjectRoot: true as const,
		package: { files: [], bin: {}, bundleDependencies: names },
		edgesOut: edgesFrom(dir)
	};
	const [files] = (await once(new packlist.Walker(root, { isPackage: true }).start(), 'done')) as [string[]];
	return files.filter((file) => file.includes('node_modules/'));
}
