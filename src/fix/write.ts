import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { messageOf } from '../core/errors.ts';
import { firstLine } from '../core/words.ts';
import { changedSinceRead, leftAlone, readOwnFile } from './rewrites.ts';
import type { Rewrite, Rewrites } from './rewrites.ts';

/** Writes each file whole or not at all, and gives those that were written. */
export function writeRewrites({ rewrites, skipped }: Rewrites, root: string): Rewrites {
	const done: Rewrites = { rewrites: [], skipped: [...skipped] };
	for (const rewrite of rewrites) {
		const obstacle = write(rewrite, root);
		if (obstacle) done.skipped.push(leftAlone(rewrite.file, obstacle));
		else done.rewrites.push(rewrite);
	}
	return done;
}

/** Gives the reason if the file stays as it was. */
function write({ file, before, after }: Rewrite, root: string): string | undefined {
	const place = path.join(root, file);
	try {
		if (readOwnFile(root, file) !== before) return changedSinceRead;
		// Renaming a new file into its place would pass over this.
		if ((fs.statSync(place).mode & 0o222) === 0) return 'it is read-only';
		writeFileAtomic.sync(place, after);
		return undefined;
	} catch (error) {
		return `it could not be written: ${firstLine(messageOf(error))}`;
	}
}
