// Which packages the workflow checks.
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { GateError } from '../../base/errors.ts';
import { isFile, relativePath } from '../../base/paths.ts';
import { membersOf } from '../../options/selection.ts';
import type { Selection } from '../../options/selection.ts';
import { discoverPackages, isPublishableLibrary } from '../../project/discover.ts';
import type { Member } from '../../project/discover.ts';
import { dependencyNames, readPackage } from '../../project/manifest.ts';

/** Those that a check would take. If that is no library and none was named, the libraries in the folders below. */
export async function findLibraries(selection: Selection, isNamed: boolean): Promise<Member[]> {
	const [tarball] = selection.tarballs;
	if (tarball) throw new GateError(`init takes the folder of a library, and ${tarball} is a tarball.`);
	if (isNamed) return membersOf(selection);

	const here = selection.folders[0] ?? selection.root;
	const isProject = ['package.json', 'pnpm-workspace.yaml'].some((name) => isFile(path.join(here, name)));
	const members = isProject ? await membersOf(selection) : [];
	// A private package may still assemble the library that is published.
	const isLibrary = (pkg: Member): boolean =>
		isPublishableLibrary({ ...pkg, manifest: { ...pkg.manifest, private: false } });
	if (members.some(isLibrary)) return members;

	const below = await librariesBelow(here, selection);
	if (below.length > 0) return below;
	if (members.some(({ manifest }) => dependencyNames(manifest).includes('svelte'))) return members;
	throw new GateError(
		`There is no Svelte library in ${here}. Name its folder: \`svelte-gate init <folder>\`.`
	);
}

async function librariesBelow(dir: string, { repository }: Selection): Promise<Member[]> {
	const ignore = ['**/{node_modules,example,examples,fixtures,templates,test,tests}/**'];
	const files = globSync(['*/package.json', '*/*/package.json'], { cwd: dir, ignore, absolute: true }).sort();
	const folders: string[] = [];
	for (const file of files) {
		const folder = path.resolve(file, '..');
		const isIgnored = await repository.value?.ignores(relativePath(repository.value.root, file));
		if (!isIgnored && isPublishableLibrary(readPackage(folder))) folders.push(folder);
	}
	return discoverPackages(folders, repository.value?.root);
}
