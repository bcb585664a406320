import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { statOf } from './paths.ts';

/** The stamp of a path at which there is nothing. */
export const absent = 'absent';

/** A value that changes when the file does. Links are not followed. */
export function stampOf(file: string): string {
	const stats = statOf(file, 'keep');
	if (!stats) return absent;
	if (stats.isSymbolicLink()) return `link ${fs.readlinkSync(file)}`;
	return stampOfContents(file, stats);
}

function stampOfContents(file: string, stats: fs.Stats): string {
	if (!stats.isFile()) return 'folder';

	// In pieces, because an untracked download may not fit in memory.
	const hash = createHash('sha256');
	const piece = Buffer.allocUnsafe(Math.min(stats.size + 1, 1 << 20));
	const handle = fs.openSync(file, 'r');
	try {
		for (let read; (read = fs.readSync(handle, piece)) > 0;) hash.update(piece.subarray(0, read));
	} finally {
		fs.closeSync(handle);
	}
	return `${stats.mode & 0o100 ? 'executable' : 'file'} ${hash.digest('hex')}`;
}

/** The stamp of what is read through the path: links are followed. */
export function contentStampOf(file: string): string {
	const stats = statOf(file);
	return stats ? stampOfContents(file, stats) : absent;
}

/** A value that changes with every write, also one that restores the contents and the time of modification. */
export function writeStampOf(file: string): string {
	const stats = statOf(file, 'keep');
	return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : absent;
}
