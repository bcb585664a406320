// Every entry that reaches a shipped file, for `ignore[].entries`. The model's `reached` has only the first.
import { closure, groupBy, remember, unique, uniqueBy } from '../../base/lists.ts';
import type { Model } from '../files/model.ts';
import { declarationOf, fileOfResolution } from '../files/resolve.ts';

/** An entry's key in `exports` and, where that has a `*`, the subpath with it filled in. */
export type EntryNames = string[];

export function entriesReaching({ edges, entries, packed }: Model): (file: string) => EntryNames[] {
	const importers = groupBy(edges, ({ resolution }) => fileOfResolution(resolution));
	const roots = entries.flatMap(({ file, subpath, target }) =>
		[file, declarationOf(packed, file)].map((root) => ({ root, names: unique([target.subpath, subpath]) }))
	);
	const byFile = groupBy(roots, ({ root }) => root);
	const known = new Map<string, EntryNames[]>();
	return (file) =>
		remember(known, file, () => {
			const above = closure([file], (each) => (importers.get(each) ?? []).map((edge) => edge.file));
			const found = [...above].flatMap((each) => byFile.get(each) ?? []).map(({ names }) => names);
			return uniqueBy(found, (names) => names.at(-1));
		});
}
