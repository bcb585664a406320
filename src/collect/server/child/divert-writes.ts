// In the probe's process: what library code writes goes to a scratch folder, and not to the user's repository.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { ancestors, contains, isFile, isFolder, tryLinkFolder } from '../../../base/paths.ts';
import type { ProbeStart } from '../protocol.ts';

type Access = 'read' | 'write';

const alike = (names: string, ...paths: Access[]): [string, Access[]][] =>
	names.split(' ').map((name) => [name, paths]);

/** What each function of `fs` does to the paths that lead its arguments. `open` writes if its flags say so. */
const accesses = [
	...alike(
		'writeFile appendFile createWriteStream truncate chmod utimes mkdir mkdtemp rm rmdir unlink',
		'write'
	),
	...alike('rename', 'write', 'write'),
	...alike('copyFile cp link symlink', 'read', 'write'),
	...alike('open readFile createReadStream readdir exists access stat lstat', 'read')
];

const opensToWrite = (flags: unknown): boolean =>
	typeof flags === 'number'
		? (flags & (fs.constants.O_WRONLY | fs.constants.O_RDWR | fs.constants.O_CREAT)) !== 0
		: typeof flags === 'string' && /[wa+]/.test(flags);

/** Moves to a scratch working folder, and makes the repository copy-on-write for callers of `fs`. */
export function divertWrites({ dir, root, scratch }: ProbeStart): void {
	process.chdir(mirrorOf(dir, scratch));
	const repository = fs.realpathSync(root);
	const copies = fs.mkdtempSync(path.join(scratch, 'written-'));
	let hasWritten = false;

	function diverted(given: unknown, access: Access): unknown {
		const name = given instanceof URL ? fileURLToPath(given) : given;
		if (typeof name !== 'string' || (access === 'read' && !hasWritten)) return given;
		const file = withLinksResolved(path.resolve(name));
		const relative = path.relative(repository, file);
		// Tools keep their caches in node_modules, and the temporary folder may lie in the repository.
		if (
			!contains(repository, file) ||
			contains(scratch, file) ||
			relative.split(path.sep).includes('node_modules')
		)
			return given;
		const copy = path.join(copies, relative);
		if (access === 'read') return isFile(copy) || !fs.existsSync(file) ? copy : given;

		hasWritten = true;
		const folder = [file, path.dirname(file)].find(isFolder);
		if (folder) fs.mkdirSync(path.join(copies, path.relative(repository, folder)), { recursive: true });
		if (isFile(file) && !isFile(copy)) fs.copyFileSync(file, copy);
		return copy;
	}

	// `diverted` calls `fs` too, and must see the disk as it is.
	let isDiverting = false;
	function divertedArguments(args: unknown[], paths: Access[]): unknown[] {
		if (isDiverting) return args;
		isDiverting = true;
		try {
			return args.map((each, index) => (paths[index] ? diverted(each, paths[index]) : each));
		} finally {
			isDiverting = false;
		}
	}

	for (const [name, paths] of accesses) {
		const forms = [
			[fs, name],
			[fs, `${name}Sync`],
			[fs.promises, name]
		] as const;
		for (const [holder, key] of forms) {
			const original: unknown = Reflect.get(holder, key);
			if (typeof original !== 'function') continue;
			const apply = (target: typeof original, self: unknown, args: unknown[]): unknown =>
				Reflect.apply(
					target,
					self,
					divertedArguments(args, name === 'open' && opensToWrite(args[1]) ? ['write'] : paths)
				);
			Reflect.set(holder, key, new Proxy(original, { apply }));
		}
	}
	syncBuiltinESMExports();
}

/** A folder that reads like `dir`, without its dotfiles. It also catches the new files of native code and child processes. */
function mirrorOf(dir: string, scratch: string): string {
	const mirror = fs.mkdtempSync(path.join(scratch, 'app-'));
	for (const name of fs.readdirSync(dir).filter((each) => !each.startsWith('.'))) {
		const [from, to] = [path.join(dir, name), path.join(mirror, name)];
		// Windows lets anyone link a folder, but not a file.
		if (process.platform === 'win32' && isFile(from)) fs.copyFileSync(from, to);
		else if (!tryLinkFolder(from, to).ok)
			fs.cpSync(from, to, {
				recursive: true,
				filter: (each) => path.basename(each) !== 'node_modules' && !fs.lstatSync(each).isSymbolicLink()
			});
	}
	return mirror;
}

function withLinksResolved(file: string): string {
	const existing = ancestors(file).find((each) => fs.existsSync(each));
	return existing ? path.join(fs.realpathSync(existing), path.relative(existing, file)) : file;
}
