import path from 'node:path';
import { glob } from 'tinyglobby';
import { GateError } from '../base/errors.ts';
import { kindOf } from '../base/file-kinds.ts';
import { literal } from '../base/git/repository.ts';
import { limits } from '../base/limits.ts';
import { unique } from '../base/lists.ts';
import { contains, isFolder, relativePath, statOf } from '../base/paths.ts';
import type { Selection } from '../options/selection.ts';
import { Packages } from './graph.ts';

export interface Sources {
	/** What the report is about. */
	selected: string[];
	/** The rest of their packages, where their callers may be. */
	others: string[];
}

/** Components and scripts that git does not ignore, from the root. A file that was named counts in any case. */
export async function listSources(selection: Selection, packages: Packages): Promise<Sources> {
	const { root, folders, settings } = selection;
	// A component's declaration is written by a tool, and a link would count its target twice.
	const isSource = (file: string): boolean =>
		kindOf(file) !== undefined &&
		!/(^|\/)(node_modules|\.yarn)\/|\.svelte\.d\.ts$|\.min\.js$|\.pnp\./.test(file) &&
		Boolean(statOf(path.join(root, file), 'keep')?.isFile());
	const sourcesIn = async (dirs: string[]): Promise<string[]> =>
		unique((await Promise.all(dirs.map((dir) => listFolder(selection, dir)))).flat()).filter(isSource);

	const inFolders = await sourcesIn(folders);
	const named = selection.files.map((file) => relativePath(root, file));
	const selected = new Set([...inFolders.filter((file) => !settings.ignores(file)), ...named]);
	const packageDirs = unique([...selected].map((file) => packages.of(file)?.dir ?? root));
	const elsewhere = await sourcesIn(
		packageDirs.filter((dir) => !folders.some((folder) => contains(folder, dir)))
	);
	const others = unique([...inFolders, ...elsewhere]).filter((file) => !selected.has(file));
	if (selected.size + others.length > limits.files)
		throw new GateError(
			`There are ${selected.size + others.length} source files, more than the limit of ${limits.files}. Name a smaller folder.`
		);
	return { selected: [...selected].sort(), others: others.sort() };
}

async function listFolder({ root, repository }: Selection, dir: string): Promise<string[]> {
	const folder = relativePath(root, dir);
	// A folder that git ignores entirely, such as an installed package, was named on purpose.
	if (repository.ok && (folder === '.' || !(await repository.value.ignores(`${folder}/`)))) {
		return repository.value.filesNotIgnored(literal(folder));
	}
	const built = isFolder(path.join(dir, 'src')) ? ['dist/**', 'build/**'] : [];
	const files = await glob('**/*', {
		cwd: dir,
		ignore: ['**/node_modules/**', ...built],
		followSymbolicLinks: false
	});
	return files.map((file) => path.posix.join(folder, file));
}
