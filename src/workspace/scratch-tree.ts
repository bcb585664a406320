// A commit, checked out beside the work tree with the work tree's installed packages.
import fs from 'node:fs';
import path from 'node:path';
import { withScratchFolder } from '../base/cleanup.ts';
import { GateError } from '../base/errors.ts';
import { isCheckedOut } from '../base/git/checked-out.ts';
import { Repository, modes } from '../base/git/repository.ts';
import { unique } from '../base/lists.ts';
import { ancestors, contains, isFile, isFolder, statOf, writeFile } from '../base/paths.ts';
import { findPlugAndPlay } from '../project/installed.ts';

/** Hands `use` a repository of its own at `commit`. Nothing is written to the work tree or its `.git`. */
export function withScratchTree<Value>(
	repository: Repository,
	commit: string,
	packageDirs: string[],
	use: (copy: Repository) => Promise<Value>
): Promise<Value> {
	if (packageDirs.some(findPlugAndPlay))
		throw new GateError("what Plug'n'Play installs cannot be used from another folder");
	return withScratchFolder(async (dir) => {
		const copy = await checkOut(repository, commit, dir);
		for (const folder of unique(packageDirs.flatMap((each) => ancestors(each, repository.root)))) {
			const target = path.join(dir, path.relative(repository.root, folder));
			if (isFolder(target))
				linkModules(
					path.join(folder, 'node_modules'),
					path.join(target, 'node_modules'),
					repository.root,
					dir
				);
		}
		return use(copy);
	});
}

async function checkOut(repository: Repository, commit: string, dir: string): Promise<Repository> {
	const [objects = '', shallow = '', format = ''] = (
		await repository.git([
			'rev-parse',
			'--git-path',
			'objects',
			'--git-path',
			'shallow',
			'--show-object-format'
		])
	).split('\n');
	const copy = new Repository(dir);
	await copy.git(['init', `--object-format=${format}`]);
	// It borrows the objects, which it only reads.
	writeFile(path.join(dir, '.git/objects/info/alternates'), `${path.resolve(repository.root, objects)}\n`);
	if (isFile(path.resolve(repository.root, shallow)))
		fs.copyFileSync(path.resolve(repository.root, shallow), path.join(dir, '.git/shallow'));
	// There is no remote to fetch LFS files from, and their pointers are no reason to fail.
	writeFile(path.join(dir, '.git/info/attributes'), '* -filter\n');
	// Not `checkout`, which would run the user's hooks.
	await copy.git(['read-tree', '-u', '--reset', commit]);
	writeFile(path.join(dir, '.git/HEAD'), `${commit}\n`);

	for (const { mode, file } of await copy.treeOf(commit)) {
		if (mode !== modes.submodule || !isCheckedOut(repository, file)) continue;
		const filter = (source: string): boolean => !/^(\.git|node_modules)$/.test(path.basename(source));
		fs.cpSync(path.join(repository.root, file), path.join(dir, file), {
			recursive: true,
			verbatimSymlinks: true,
			filter
		});
	}
	return copy;
}

/** A folder of links, so that what tools write into node_modules stays in the copy. Workspace packages lead to their copies. */
function linkModules(from: string, to: string, root: string, copyRoot: string): void {
	if (!isFolder(from)) return;
	fs.mkdirSync(to, { recursive: true });
	// The other hidden folders are caches, and Kit generates `$app`.
	for (const name of fs.readdirSync(from).filter((each) => each === '.bin' || !/^[.$]/.test(each))) {
		const source = path.join(from, name);
		if (name.startsWith('@')) linkModules(source, path.join(to, name), root, copyRoot);
		else if (isFolder(source) && !statOf(path.join(to, name), 'keep')) {
			const real = fs.realpathSync.native(source);
			const inRoot = path.relative(root, real);
			const isMember = contains(root, real) && !inRoot.split(path.sep).includes('node_modules');
			fs.symlinkSync(isMember ? path.join(copyRoot, inRoot) : real, path.join(to, name), 'junction');
		}
	}
}
