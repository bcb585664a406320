// Packages whose build assembles what is published, manifest and all, in a folder of its own.
import fs from 'node:fs';
import path from 'node:path';
import { GateError } from '../../base/errors.ts';
import { isFile, statOf } from '../../base/paths.ts';
import { listSome } from '../../base/words.ts';
import { isPrivate, readLooseManifest } from '../manifest.ts';
import type { Project } from '../project.ts';
import { Outputs } from './outputs.ts';

interface PlannedBuild {
	project: Project;
	outputs: Outputs;
}

/** Whether the package's own manifest is plainly the one to publish: it ships from a folder that the build writes. */
async function shipsFromRoot({ project, outputs }: PlannedBuild): Promise<boolean> {
	return !isPrivate(project) && (await outputs.generated()).length > 0;
}

/** The ignored folder that holds a manifest for this package, written at or after `since`. */
export async function findAssembledFolder(pkg: PlannedBuild, since: number): Promise<string | undefined> {
	const { project, outputs } = pkg;
	const foldersIn = (folder: string): string[] =>
		fs
			.readdirSync(path.join(project.dir, folder), { withFileTypes: true })
			.filter((entry) => entry.isDirectory() && !/^(node_modules|\.git|\.svelte-kit)$/.test(entry.name))
			.map(({ name }) => path.posix.join(folder, name));
	const holdsManifest = (folder: string): boolean => {
		const file = path.join(project.dir, folder, 'package.json');
		if (!isFile(file) || statOf(file)!.ctimeMs < since) return false;
		const { name } = readLooseManifest(file);
		// A private root is often named apart from what it publishes.
		return name !== undefined && (name === project.manifest.name || isPrivate(project));
	};
	const candidates = foldersIn('.').flatMap((folder) =>
		holdsManifest(folder) ? [folder] : foldersIn(folder).filter(holdsManifest)
	);
	const found = await outputs.replaceable(candidates);
	if (found.length === 0 || (await shipsFromRoot(pkg))) return undefined;
	if (found.length === 1) return found[0];
	throw new GateError(
		`${listSome(found)} each hold a package.json that could be the one to publish. Name the right folder with the publish-dir option.`
	);
}
