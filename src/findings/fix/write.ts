import fs from 'node:fs';
import path from 'node:path';
import { explain } from '../../base/errors.ts';
import { writeFile } from '../../base/paths.ts';
import { changedSinceRead, leftAlone, readOwnFile } from './rewrites.ts';
import type { Rewrite, Rewrites } from './rewrites.ts';

export interface Written extends Rewrites {
	/** One message for each file that could not be written. */
	failures: string[];
}

/** Writes each file whole or not at all, and gives those that were written. */
export function writeRewrites({ rewrites, skipped }: Rewrites, root: string): Written {
	const done: Written = { rewrites: [], skipped: [...skipped], failures: [] };
	for (const rewrite of rewrites) {
		try {
			const reason = whyNotWritable(rewrite, root);
			if (reason) {
				done.skipped.push(leftAlone(rewrite.file, reason));
				continue;
			}
			writeFile(path.join(root, rewrite.file), rewrite.after);
			done.rewrites.push(rewrite);
		} catch (error) {
			done.failures.push(`${explain(error)}. The file is unchanged.`);
		}
	}
	return done;
}

function whyNotWritable({ file, before }: Rewrite, root: string): string | undefined {
	if (readOwnFile(root, file) !== before) return changedSinceRead;
	return (fs.statSync(path.join(root, file)).mode & 0o222) === 0 ? 'it is read-only' : undefined;
}
