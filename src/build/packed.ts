import path from 'node:path';
import packlist from 'npm-packlist';
import { GateError } from '../core/errors.ts';
import { isRecord } from '../core/json.ts';
import { limits } from '../core/limits.ts';
import { isFile, normalise } from '../core/paths.ts';
import type { Manifest } from '../project/manifest.ts';
import type { Manager } from '../project/project.ts';
import type { Publication } from '../project/published.ts';

/**
 * The files that publishing would pack. npm's own lister decides, since calling a package manager
 * would be slower, could download one and, under Yarn, would run lifecycle scripts.
 */
export async function listPackedFiles({ dir, manifest }: Publication, manager: Manager): Promise<string[]> {
	const bin = Object.fromEntries(alwaysPacked(manifest, manager).map((file) => [file, file]));
	const listed = await packlist({
		path: dir,
		isProjectRoot: true,
		package: { files: manifest.files, bin }
	});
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
