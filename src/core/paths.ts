import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from './errors.ts';

export const toPosix = (file: string): string => file.split(path.sep).join('/');

/** With forward slashes, and `.` for the folder itself. */
export function relativePath(from: string, to: string): string {
	return toPosix(path.relative(from, to)) || '.';
}

/** Whether `file` is `folder` or below it. Both are normalised, relative and use `/`. */
export function isUnder(file: string, folder: string): boolean {
	if (folder === '.') return file !== '..' && !file.startsWith('../') && !path.isAbsolute(file);
	return file === folder || file.startsWith(`${folder}/`);
}

export const contains = (dir: string, file: string): boolean => isUnder(relativePath(dir, file), '.');

/** `./dist/`, `dist\` and `dist` are one path. */
export function normalise(file: string): string {
	return path.posix.normalize(file.replaceAll('\\', '/')).replace(/(?<=.)\/$/, '');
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

/** Writes a file that the user named, with the folders that lead to it. */
export function writeFile(typed: string, text: string): void {
	fs.mkdirSync(path.dirname(normalise(typed)), { recursive: true });
	fs.writeFileSync(normalise(typed), text);
}
