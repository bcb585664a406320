import { isTypeScript } from '../../base/file-kinds.ts';
import { groupBy, unique } from '../../base/lists.ts';
import { isForTypes } from './entries.ts';
import type { Model } from './model.ts';
import { declarationOf } from './resolve.ts';

export interface TypedEntry {
	subpath: string;
	/** The file that TypeScript reads. */
	types: string;
	/** The files that run, under any condition. */
	code: string[];
}

export function typedEntries(model: Pick<Model, 'entries' | 'packed' | 'manifest'>): TypedEntry[] {
	const { entries, packed, manifest } = model;
	// TypeScript ignores the `types` field once there is `exports`.
	const followed = entries.filter(({ target: { field } }) =>
		manifest.exports ? field === 'exports' : field !== 'bin'
	);
	return [...groupBy(followed, ({ subpath }) => subpath)].flatMap(([subpath, group]) => {
		const code = unique(group.filter(({ target }) => !isForTypes(target)).map(({ file }) => file));
		const named = group.filter(({ target }) => isForTypes(target)).map(({ file }) => file);
		const types = (named.length > 0 ? named : code).flatMap((file) =>
			isTypeScript(file) ? file : (declarationOf(packed, file) ?? [])
		);
		return unique(types).map((file) => ({ subpath, types: file, code }));
	});
}
