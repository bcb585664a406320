import semver from 'semver';
import type { Model } from '../../../collect/files/model.ts';
import type { Edge } from '../../../collect/files/resolve.ts';
import type { Releases } from '../../../collect/frameworks/tables.ts';
import { filesForEveryVersion } from './entries.ts';
import { importedExports, namespaceMembers } from './export-uses.ts';
import type { ExportUse } from './export-uses.ts';

/** The peer range of SvelteKit, if there is a valid one. */
export function kitRangeOf({ manifest }: Model): string | undefined {
	const range = manifest.peerDependencies?.['@sveltejs/kit'];
	return range !== undefined && semver.validRange(range, { loose: true }) !== null ? range : undefined;
}

/** The uses of the listed exports, in the files that must work with every SvelteKit in the range. */
export function kitUses(model: Model, imports: Edge[], releases: Releases): ExportUse[] {
	const files = filesForEveryVersion(
		model,
		/(^|\/)((svelte)?kit-?\d|svelte-?\d|v\d|runes|next|legacy)($|\/)/
	);
	return [...importedExports(imports, releases), ...namespaceMembers(model, releases)].filter(({ at }) =>
		files.has(at.file)
	);
}
