import fs from 'node:fs';
import path from 'node:path';
import { isFile, statOf } from '../paths.ts';
import { readText } from '../text.ts';
import { Repository, modes } from './repository.ts';

/** Whether a file is the note that Git LFS leaves in place of contents that were not fetched. */
export function isLfsPointer(file: string): boolean {
	const stats = statOf(file, 'keep');
	if (!stats?.isFile() || stats.size < 100 || stats.size > 1024) return false;
	return /^version https:\/\/git-lfs\S+\r?\n[^]*^oid sha256:[\da-f]{64}\r?$/m.test(
		fs.readFileSync(file, 'latin1')
	);
}

export const isCheckedOut = (repository: Repository, submodule: string): boolean =>
	statOf(path.join(repository.root, submodule, '.git')) !== undefined;

/** What a commit has and this clean checkout of it lacks: submodules, and the contents of LFS files. */
export async function leftOutOfCheckout(repository: Repository, commit: string): Promise<string[]> {
	const tree = await repository.treeOf(commit);
	const absolute = (file: string): string => path.join(repository.root, file);
	const usesLfs = tree.some(
		({ file }) =>
			/(^|\/)\.gitattributes$/.test(file) &&
			isFile(absolute(file)) &&
			readText(absolute(file)).includes('filter=lfs')
	);
	const inLfs = usesLfs ? await repository.fields(['ls-files', '-z', '--', ':(attr:filter=lfs)']) : [];
	const submodules = tree
		.filter(({ mode }) => mode === modes.submodule)
		.map(async ({ file }) =>
			isCheckedOut(repository, file)
				? (await leftOutOfCheckout(repository.submodule(file), 'HEAD')).map((inner) => `${file}/${inner}`)
				: [file]
		);
	return [...inLfs.filter((file) => isLfsPointer(absolute(file))), ...(await Promise.all(submodules)).flat()];
}
