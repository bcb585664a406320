import { kindOf } from '../../base/file-kinds.ts';
import type { JsonPath } from '../../base/json.ts';
import { groupBy } from '../../base/lists.ts';
import { entriesOf, isForTypes } from '../files/entries.ts';
import type { Entry } from '../files/entries.ts';
import { typedEntries } from '../files/typed-entries.ts';
import { isExposedByAccident } from '../files/unused-files.ts';
import { adds, breaks } from './difference.ts';
import type { Difference } from './difference.ts';
import type { Release } from './release.ts';

/** What a consumer gets for one subpath. */
export interface EntryPoint {
	/** The key of the manifest that offers it. */
	key: JsonPath;
	types?: string;
	code?: string;
}

export function entryPointsOf({ manifest, packed: files }: Release): Map<string, EntryPoint> {
	const packed = new Set(files);
	// A wildcard also exposes declarations and maps under their own names, which nobody imports.
	const isMeant = (entry: Entry): boolean =>
		entry.target.field !== 'bin' &&
		!isExposedByAccident(entry, undefined) &&
		!(entry.target.value.includes('*') && /\.(d\.[cm]?ts|map)$/.test(entry.subpath));
	const entries = entriesOf(manifest, packed).filter(isMeant);
	const typed = groupBy(typedEntries({ manifest, packed, entries }), ({ subpath }) => subpath);
	return new Map(
		[...groupBy(entries, ({ subpath }) => subpath)].map(([subpath, group]) => {
			const code = group.filter(
				({ file, target }) => !isForTypes(target) && kindOf(file) && kindOf(file) !== 'declaration'
			);
			const forSvelte = code.find(
				({ target }) => target.field === 'svelte' || target.conditions.includes('svelte')
			);
			const point: EntryPoint = {
				key: group[0]!.target.path.slice(0, 2),
				types: typed.get(subpath)?.[0]?.types,
				code: (forSvelte ?? code[0])?.file
			};
			return [subpath, point];
		})
	);
}

/** How one entry point differs, whatever it exports. */
export function compareEntryPoint(was: EntryPoint | undefined, is: EntryPoint | undefined): Difference[] {
	if (!was || !is) return [is ? adds('added') : breaks('removed')];
	return was.types && !is.types ? [breaks('retyped', 'no longer has declarations')] : [];
}
