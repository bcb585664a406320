import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import type { Model } from '../model/model.ts';

/** For each file that consumers load, the first source of its map that they cannot see. */
export function findAbsentSources({ reached, packed }: Model, dir: string): Model['absentSources'] {
	return [...reached.keys()].flatMap((file) => {
		if (!/\.([cm]?js|css)$/.test(file) || !packed.has(`${file}.map`)) return [];
		// Tolerantly: a map that is no JSON names no source.
		const map = parse(fs.readFileSync(path.join(dir, `${file}.map`), 'utf8')) as Record<
			string,
			unknown
		> | null;
		const listed = (key: string): unknown[] => (Array.isArray(map?.[key]) ? map[key] : []);
		const root = typeof map?.sourceRoot === 'string' ? map.sourceRoot : '';
		const source = listed('sources').find(
			(each, index): each is string =>
				typeof each === 'string' &&
				typeof listed('sourcesContent')[index] !== 'string' &&
				!URL.canParse(root + each) &&
				!packed.has(path.posix.join(path.posix.dirname(file), root, each))
		);
		return source === undefined ? [] : [{ file, source }];
	});
}
