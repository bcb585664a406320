import fs from 'node:fs';
import path from 'node:path';
import { isFile } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';

export interface FolderEntry {
	name: string;
	/** From the package's root. */
	file: string;
	isFolder: boolean;
}

/** Without links, which no registry serves. */
export function entriesIn(dir: string, folder: string): FolderEntry[] {
	return fs
		.readdirSync(path.join(dir, folder), { withFileTypes: true })
		.filter((entry) => entry.isFile() || entry.isDirectory())
		.map((entry) => ({
			name: entry.name,
			file: path.posix.join(folder, entry.name),
			isFolder: entry.isDirectory()
		}));
}

/** The patterns of a folder's `.npmignore` or, if it has none, of its `.gitignore`. */
export function ignorePatternsIn(dir: string, folder: string): string[] {
	const file = ['.npmignore', '.gitignore'].map((name) => path.join(dir, folder, name)).find(isFile);
	return (file ? readText(file).split('\n') : [])
		.map((line) => line.trim())
		.filter((line) => line !== '' && !line.startsWith('#'));
}
