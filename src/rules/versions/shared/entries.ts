import { closure } from '../../../base/lists.ts';
import type { Model } from '../../../collect/files/model.ts';
import { fileOfResolution } from '../../../collect/files/resolve.ts';

/** The files that the entries import, leaving out entries that are named for one version, such as `./svelte5`. */
export function filesForEveryVersion(model: Model, versioned: RegExp): Set<string> {
	if (model.entries.length === 0) return new Set(model.reached.keys());
	const roots = model.entries.filter(({ subpath }) => !versioned.test(subpath)).map(({ file }) => file);
	return closure(roots, (file) =>
		(model.edgesFrom.get(file) ?? []).flatMap(({ kind, resolution }) =>
			kind === 'type' ? [] : (fileOfResolution(resolution) ?? [])
		)
	);
}
