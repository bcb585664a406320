// Finds the uses of those exports of Svelte or Kit that a release added or removed.
import semver from 'semver';
import { constructsOf } from '../../../collect/files/model.ts';
import type { Model } from '../../../collect/files/model.ts';
import type { Edge } from '../../../collect/files/resolve.ts';
import type { NamesByModule } from '../../../collect/files/worker/framework-exports.ts';
import type { Releases } from '../../../collect/frameworks/tables.ts';

/** A place that fails without some export of Svelte or Kit. */
export interface ExportUse {
	/** The release that added or removed it. */
	release: string;
	/** The installed version, where that has the export and our tables do not. `release` is then a lower bound. */
	seenIn?: string;
	specifier: string;
	/** `*` for the module itself. */
	name: string;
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

/** Calls `find` with the exports that the table lists as added, and those that only a newer installed release has. */
export function usesOfAdded(
	{ latest, added, known }: Table,
	installed: { version: string; names: NamesByModule } | undefined,
	find: (releases: Releases) => ExportUse[]
): ExportUse[] {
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

/** The imports of listed names. A listed module counts only if none of the imported names is listed. */
export function importedExports(edges: Edge[], releases: Releases): ExportUse[] {
	return edges.flatMap(({ file, specifier, kind, names, offset, optional }) => {
		if (kind === 'type' || optional) return [];
		const named = names.flatMap(({ name, offset }) =>
			name === '*' ? [] : lookUpExport(releases, specifier, name, { file, offset })
		);
		return named.length > 0 ? named : lookUpExport(releases, specifier, '*', { file, offset });
	});
}

/** The same for members of `import * as x` that are used with no check. */
export function namespaceMembers(model: Model, releases: Releases): ExportUse[] {
	// In a package that checks which release it runs on, the result may decide whether a function is ever called.
	const detectsFeatures =
		constructsOf(model, 'namespace-probe').length > 0 ||
		model.edges.some(({ names }) => names.some(({ name }) => name === 'VERSION'));
	const members = [
		...constructsOf(model, 'member-on-load'),
		...(detectsFeatures ? [] : constructsOf(model, 'member-in-function'))
	];
	return members.flatMap(({ file, offset, detail }) => {
		const [specifier = '', name = ''] = detail.split(' ');
		return lookUpExport(releases, specifier, name, { file, offset });
	});
}

export function lookUpExport(
	releases: Releases,
	specifier: string,
	name: string,
	at: ExportUse['at']
): ExportUse[] {
	const names = Object.hasOwn(releases, specifier) ? releases[specifier]! : {};
	if (!Object.hasOwn(names, name)) return [];
	const what = name === '*' ? `\`${specifier}\`` : `\`${name}\` from \`${specifier}\``;
	return [{ release: names[name]!, specifier, name, what, at }];
}
