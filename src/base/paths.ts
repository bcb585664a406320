import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { GateError, codeOf, messageOf } from './errors.ts';
import { available, unavailable } from './result.ts';
import type { Result } from './result.ts';

export const toPosix = (file: string): string => file.split(path.sep).join('/');

/** With forward slashes, and `.` for the folder itself. */
export function relativePath(from: string, to: string): string {
	// Most paths are plainly below the folder, and `path.relative` is slow enough to count in a large package.
	const rest = to.startsWith(from + path.sep) && from ? toPosix(to.slice(from.length + 1)) : '';
	if (!/(^|\/)\.{0,2}(\/|$)/.test(rest)) return rest;
	return toPosix(path.relative(from, to)) || '.';
}

/** Whether `file` is `folder` or below it. Both are normalised, relative and use `/`. */
export function isUnder(file: string, folder: string): boolean {
	if (folder === '.') return file !== '..' && !file.startsWith('../') && !path.isAbsolute(file);
	return file === folder || file.startsWith(`${folder}/`);
}

export const contains = (dir: string, file: string): boolean => isUnder(relativePath(dir, file), '.');

/** `\\server\share`, which Windows also takes with forward slashes. */
const uncRoot = path.sep === '\\' ? /^[\\/]{2}[^\\/]+[\\/][^\\/]+/ : /^\\\\[^\\/]+[\\/][^\\/]+/;

/** `./dist/`, `dist\` and `dist` are one path. A network share and a drive's root stay what they are. */
export function normalise(file: string): string {
	const forward = file.replaceAll('\\', '/');
	const share = forward.slice(0, uncRoot.exec(file)?.[0].length ?? 0);
	const rest = path.posix.normalize(forward.slice(share.length) || (share && '/'));
	return (share + rest).replace(/(?<=.)(?<!^[a-z]:)\/$/i, '');
}

/** The folder and its parents, nearest first, ending at `top` if that is one of them. */
export function ancestors(dir: string, top?: string): string[] {
	const parent = path.dirname(dir);
	return dir === top || parent === dir ? [dir] : [dir, ...ancestors(parent, top)];
}

export function findUp(names: readonly string[], dir: string, top?: string): string | undefined {
	return ancestors(dir, top)
		.flatMap((folder) => names.map((name) => path.join(folder, name)))
		.find(isFile);
}

/** Undefined where nothing is at that path. */
export function statOf(file: string, links: 'follow' | 'keep' = 'follow'): fs.Stats | undefined {
	try {
		return (links === 'follow' ? fs.statSync : fs.lstatSync)(file, { throwIfNoEntry: false });
	} catch (error) {
		if (['ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'ERR_INVALID_ARG_VALUE'].includes(codeOf(error) ?? ''))
			return undefined;
		throw error;
	}
}

export const isFile = (file: string): boolean => statOf(file)?.isFile() ?? false;
export const isFolder = (file: string): boolean => statOf(file)?.isDirectory() ?? false;

/** Every file and link at or below `start`, relative to `dir` and sorted. Links are never followed. */
export function listTree(dir: string, start = '.'): string[] {
	const stats = statOf(path.join(dir, start), 'keep');
	if (!stats?.isDirectory()) return stats ? [start] : [];
	const list = (folder: string): string[] =>
		fs.readdirSync(path.join(dir, folder), { withFileTypes: true }).flatMap((entry) => {
			const name = path.posix.join(folder, entry.name);
			return entry.isDirectory() ? list(name) : [name];
		});
	return list(start).sort();
}

export const remove = (target: string): void => fs.rmSync(target, { recursive: true, force: true });

/** Makes a link to a folder, or says why the system cannot. A Windows junction needs no privilege, but cannot lead to a network share or lie on FAT. */
export function tryLinkFolder(target: string, link: string): Result<string> {
	try {
		fs.symlinkSync(target, link, 'junction');
		return available(link);
	} catch (error) {
		const code = codeOf(error) ?? '';
		if (!['ENOTSUP', 'ENOSYS', 'EPERM', 'EINVAL', 'EISDIR'].includes(code)) throw error;
		return unavailable(`this system cannot make a link to a folder (${code})`);
	}
}

// Past a limit on file size, a write must fail with an error. The lock's library would turn the signal into an exit.
process.on('SIGXFSZ', () => undefined);

/**
 * Writes a file whole or leaves it as it was, and makes the folders that lead to it.
 * An existing file keeps its mode, and a link stays a link. `mode` is for a new file.
 */
export function writeFile(typed: string, content: string | Uint8Array, mode = 0o666): void {
	try {
		const file = statOf(typed, 'keep') ? typed : normalise(typed);
		fs.mkdirSync(path.dirname(file), { recursive: true });
		const old = fs.statSync(file, { throwIfNoEntry: false });
		const target = linkTarget(path.resolve(file));
		// A device, a pipe or an open descriptor cannot be replaced, and has no old content to keep.
		if (isDescriptor(target) || (old && !old.isFile())) fs.writeFileSync(file, content);
		else replaceFile(target, content, old ?? mode);
	} catch (error) {
		throw writeFailure(typed, error);
	}
}

export const writeFailure = (file: string, cause: unknown): GateError =>
	new GateError(`${file} could not be written: ${messageOf(cause)}`, { cause });

const isDescriptor = (file: string): boolean => /^\/(dev|proc\/[^/]+)\/fd\/\d+$/.test(file);

/** Unlike `realpath`, it follows a link to a file that does not exist yet, and stops at a descriptor. */
function linkTarget(file: string): string {
	if (isDescriptor(file) || !statOf(file, 'keep')?.isSymbolicLink()) return file;
	return linkTarget(path.resolve(fs.realpathSync.native(path.dirname(file)), fs.readlinkSync(file)));
}

/** Writes a draft beside the file and renames it. `like` is the old file, or the mode of a new one. */
function replaceFile(file: string, content: string | Uint8Array, like: fs.Stats | number): void {
	const draft = path.join(path.dirname(file), `.svelte-gate-${randomUUID()}.tmp`);
	try {
		if (typeof like === 'number') fs.writeFileSync(draft, content, { flag: 'wx', mode: like });
		else {
			// Renaming would replace a read-only file too.
			fs.accessSync(file, fs.constants.W_OK);
			// Some file systems report a full disk only when flushed.
			fs.writeFileSync(draft, content, { flag: 'wx', mode: 0o600, flush: true });
			keepOwner(draft, like);
			if (fs.statSync(draft).mode !== like.mode) fs.chmodSync(draft, like.mode);
		}
		fs.renameSync(draft, file);
	} catch (error) {
		fs.rmSync(draft, { force: true });
		throw error;
	}
}

function keepOwner(draft: string, { uid, gid }: fs.Stats): void {
	try {
		fs.chownSync(draft, uid, gid);
	} catch (error) {
		// Only root may give a file away, and not every file system has owners.
		if (!['EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP'].includes(codeOf(error) ?? '')) throw error;
	}
}
