import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import { isRecord } from '../../base/json.ts';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';
import type { Model } from '../files/model.ts';

/** A source that a file's map names, and that neither ships nor is inside the map. */
export interface AbsentSource {
	file: string;
	source: string;
}

/** For each file that consumers load, the first source of its map that they cannot see. */
export function collectSourceMaps(
	{ publication: { dir } }: PackedPackage,
	{ reached, packed }: Model
): Collected<AbsentSource[]> {
	const absent = [...reached.keys()].flatMap((file) => {
		if (!/\.([cm]?js|css)$/.test(file) || !packed.has(`${file}.map`)) return [];
		// Tolerantly: a map that is no JSON names no source.
		const map: unknown = parse(fs.readFileSync(path.join(dir, `${file}.map`), 'utf8'));
		if (!isRecord(map)) return [];
		const listed = (key: string): unknown[] => (Array.isArray(map[key]) ? map[key] : []);
		const root = typeof map.sourceRoot === 'string' ? map.sourceRoot : '';
		const source = listed('sources').find(
			(each, index): each is string =>
				typeof each === 'string' &&
				typeof listed('sourcesContent')[index] !== 'string' &&
				!URL.canParse(root + each) &&
				!packed.has(path.posix.join(path.posix.dirname(file), root, each))
		);
		return source === undefined ? [] : [{ file, source }];
	});
	return collected(absent);
}
