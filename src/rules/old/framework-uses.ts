import semver from 'semver';
import { constructsOf } from '../../collect/files/model.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import type { NamesByModule } from '../../collect/files/worker/framework-exports.ts';
import type { Releases } from '../../collect/frameworks/tables.ts';
import type { Model } from './rule.ts';

/** A place that fails without some export of Svelte or Kit. */
export interface DatedUse {
	release: string;
	/** The installed version, where that has the export and our tables do not. `release` is then a lower bound. */
	seenIn?: string;
	specifier: string;
	/** Reads well before "needs Svelte 5.7". */
	what: string;
	at: { file: string; offset: number };
}

interface Table {
	latest: string;
	added: Releases;
	/** The names in `latest`, with spaces between them. */
	known: Record<string, string | undefined>;
}

/** What `find` finds of a table's additions, and of what only a newer installed release exports. */
export function usesOfAdded(
	{ latest, added, known }: Table,
	installed: { version: string; names: NamesByModule } | undefined,
	find: (releases: Releases) => DatedUse[]
): DatedUse[] {
	if (!installed) return find(added);
	const next = semver.inc(latest, 'patch')!;
	const releases = { ...added };
	for (const [specifier, names = []] of Object.entries(installed.names)) {
		const old = new Set(known[specifier]?.split(' '));
		const unknown = names.filter((name) => !old.has(name)).map((name): [string, string] => [name, next]);
		releases[specifier] = { ...added[specifier], ...Object.fromEntries(unknown) };
	}
	return find(releases).map((use) => (use.release === next ? { ...use, seenIn: installed.version } : use));
}

/** What the imports name of a table's exports. A module counts by itself only where none of its names does. */
export function datedImports(edges: Edge[], releases: Releases): DatedUse[] {
	return edges.flatMap(({ file, specifier, kind, names, offset, optional }) => {
		if (kind === 'type' || optional) return [];
		const named = names.flatMap(({ name, offset }) =>
			name === '*' ? [] : dated(releases, specifier, name, { file, offset })
		);
		return named.length > 0 ? named : dated(releases, specifier, '*', { file, offset });
	});
}

/** The same for members of `import * as x` that are used with no check. */
export function datedMembers(model: Model, releases: Releases): DatedUse[] {
	// Where a package asks what its release has, the answer may decide whether a function is ever called.
	const asks =
		constructsOf(model, 'namespace-probe').length > 0 ||
		model.edges.some(({ names }) => names.some(({ name }) => name === 'VERSION'));
	const marks = [
		...constructsOf(model, 'member-on-load'),
		...(asks ? [] : constructsOf(model, 'member-in-function'))
	];
	return marks.flatMap(({ file, offset, detail }) => {
		const [specifier = '', name = ''] = detail.split(' ');
		return dated(releases, specifier, name, { file, offset });
	});
}

export function dated(releases: Releases, specifier: string, name: string, at: DatedUse['at']): DatedUse[] {
	const names = Object.hasOwn(releases, specifier) ? releases[specifier]! : {};
	if (!Object.hasOwn(names, name)) return [];
	const what = name === '*' ? `\`${specifier}\`` : `\`${name}\` from \`${specifier}\``;
	return [{ release: names[name]!, specifier, what, at }];
}
