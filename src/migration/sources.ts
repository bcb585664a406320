import path from 'node:path';
import { glob } from 'tinyglobby';
import { GateError } from '../core/errors.ts';
import { kindOf } from '../core/file-kinds.ts';
import { limits } from '../core/limits.ts';
import { unique } from '../core/lists.ts';
import { isFolder, relativePath, statOf } from '../core/paths.ts';
import { Repository, literal } from '../git/repository.ts';
import type { Selection } from '../options/selection.ts';

/** The components and scripts below the selected folders that git does not ignore, from its root. */
export async function listSources(selection: Selection): Promise<string[]> {
	const all = unique((await Promise.all(selection.folders.map((dir) => listFolder(selection, dir)))).flat());
	// A component's declaration is written by a tool, and a link would count its target twice.
	const isSource = (file: string): boolean =>
		kindOf(file) !== undefined &&
		!/(^|\/)(node_modules|\.yarn)\/|\.svelte\.d\.ts$|\.min\.js$|\.pnp\./.test(file);
	const files = all.filter(
		(file) =>
			isSource(file) &&
			!selection.settings.ignores(file) &&
			statOf(path.join(selection.root, file), 'keep')?.isFile()
	);
	if (files.length > limits.files)
		throw new GateError(
			`There are ${files.length} source files, past the limit of ${limits.files}. Name a smaller folder.`
		);
	return files.sort();
}

async function listFolder({ root, repository }: Selection, dir: string): Promise<string[]> {
	const folder = relativePath(root, dir);
	// A folder that git ignores whole, such as an installed package, was named on purpose.
	if (repository instanceof Repository && (folder === '.' || !(await repository.ignores(`${folder}/`)))) {
		return repository.fields([
			'ls-files',
			'-z',
			'--cached',
			'--others',
			'--exclude-standard',
			'--',
			literal(folder)
		]);
	}
	const built = isFolder(path.join(dir, 'src')) ? ['dist/**', 'build/**'] : [];
	const files = await glob('**/*', {
		cwd: dir,
		ignore: ['**/node_modules/**', ...built],
		followSymbolicLinks: false
	});
	return files.map((file) => path.posix.join(folder, file));
}
