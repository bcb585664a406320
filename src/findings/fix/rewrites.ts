// What the findings' edits make of each file. Nothing is written here.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { groupBy } from '../../base/lists.ts';
import { patchOf } from '../../base/patch.ts';
import { contains, isFile } from '../../base/paths.ts';
import { applySplices } from '../../base/splice.ts';
import { Lines } from '../../base/text.ts';
import type { Skip } from '../../collect/collector.ts';
import { checksumOf, joinAutofixes } from '../edits.ts';
import type { Edit, Autofix } from '../edits.ts';

/** A file's whole text, with its byte-order mark, before and after its edits. */
export interface Rewrite {
	file: string;
	before: string;
	after: string;
	edits: Edit[];
}

export interface Rewrites {
	rewrites: Rewrite[];
	/** The files that are left alone, and why. */
	skipped: Skip[];
}

export const leftAlone = (file: string, reason: string): Skip => ({ check: `the edits to ${file}`, reason });

export const changedSinceRead = 'it has changed since it was read';

/** `root` is what the findings' paths are relative to. */
export function planRewrites(findings: Autofix[], root: string): Rewrites {
	const { edits = [], checksums = {} } = joinAutofixes(findings);
	const planned: Rewrites = { rewrites: [], skipped: [] };
	for (const [file, inFile] of groupBy(edits, (edit) => edit.file)) {
		const before = readOwnFile(root, file);
		const text = before?.replace(/^\uFEFF/, '');
		if (before === undefined || text === undefined || checksumOf(text) !== checksums[file]) {
			planned.skipped.push(leftAlone(file, changedSinceRead));
			continue;
		}
		const after = before.slice(0, before.length - text.length) + applyEdits(text, inFile);
		planned.rewrites.push({ file, before, after, edits: inFile });
	}
	return planned;
}

/** Undefined unless it is a text file below the root and behind no link, which a finding from the cache does not prove. */
export function readOwnFile(root: string, file: string): string | undefined {
	const place = path.join(fs.realpathSync.native(root), file);
	if (
		!isFile(place) ||
		!contains(fs.realpathSync.native(root), place) ||
		fs.realpathSync.native(place) !== place
	)
		return undefined;
	const bytes = fs.readFileSync(place);
	return isUtf8(bytes) ? bytes.toString('utf8') : undefined;
}

/** The edits must be compatible and in reading order. */
export function applyEdits(text: string, edits: Edit[]): string {
	const lines = new Lines(text);
	const splices = edits.map((edit) => {
		const start = lines.offsetAt(edit);
		const end = lines.offsetAt({ line: edit.endLine, column: edit.endColumn });
		// The edit may come from the cache of a checkout with other line ends.
		const lineEnd = /\r?\n/.exec(text.slice(start))?.[0] ?? '\n';
		return { start, end, text: edit.text.replace(/\r?\n/g, lineEnd) };
	});
	return applySplices(text, splices);
}

export const patchFor = (rewrites: Pick<Rewrite, 'file' | 'before' | 'after'>[]): string =>
	rewrites.map(({ file, before, after }) => patchOf(file, before, after)).join('');
