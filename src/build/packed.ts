import { once } from 'node:events';
import path from 'node:path';
import packlist from 'npm-packlist';
import { GateError } from '../core/errors.ts';
import { isRecord } from '../core/json.ts';
import { limits } from '../core/limits.ts';
import { isFile, isFolder, normalise } from '../core/paths.ts';
import type { Manifest } from '../project/manifest.ts';
import type { Manager } from '../project/project.ts';
import type { Publication } from '../project/published.ts';

/** npm's walker tests every file as a folder too, which takes most of its time and cannot change the list. */
class Lister extends packlist.Walker {
	protected override filterEntry(entry: string, asFolder?: boolean, name?: string): boolean {
		if (asFolder && !name && !isFolder(path.join(this.path, entry))) return false;
		return super.filterEntry(entry, asFolder, name);
	}

	protected override walker(entry: string, options: object, done: () => void): void {
		new Lister(this.tree, this.walkerOpt(entry, options)).on('done', done).start();
	}
}

/**
 * The files that publishing would pack. npm's own lister decides, since calling a package manager
 * would be slower, could download one and, under Yarn, would run lifecycle scripts.
 */
export async function listPackedFiles({ dir, manifest }: Publication, manager: Manager): Promise<string[]> {
	const bin = Object.fromEntries(alwaysPacked(manifest, manager).map((file) => [file, file]));
	const lister = new Lister(
		{ path: dir, isProjectRoot: true, package: { files: manifest.files, bin } },
		{ isPackage: true }
	);
	const [listed] = (await once(lister.start(), 'done')) as [string[]];
	if (listed.length > limits.files)
		throw new GateError(`${dir} would pack ${listed.length} files, past the limit of ${limits.files}.`);
	// The lister puts `./` before a name that starts with `@`.
	return listed
		.map(normalise)
		.filter((file) => isFile(path.join(dir, file)))
		.sort();
}

/** What is packed whatever `files` says. This is where the package managers differ. */
function alwaysPacked({ bin, main, module, browser }: Manifest, manager: Manager): string[] {
	const paths = (values: unknown[]): string[] => values.filter((value) => typeof value === 'string');
	const bins = paths(isRecord(bin) ? Object.values(bin) : [bin]).map(normalise);
	if (manager === 'bun') return bins;
	// npm takes these as patterns, in which a leading `./` matches nothing.
	if (manager === 'npm') return [...bins, ...paths([main, browser])];
	return [...bins, ...paths([main, browser, manager === 'yarn' && module]).map(normalise)];
}
