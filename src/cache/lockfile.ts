// The part of a lockfile that one package reaches. It is loaded only when a result is saved, or the lockfile has changed.
import path from 'node:path';
import { loadAll } from 'js-yaml';
import * as v from 'valibot';
import { digest } from '../base/hash.ts';
import { closure } from '../base/lists.ts';
import { ancestors, isFile, relativePath } from '../base/paths.ts';
import { stampOf } from '../base/stamp.ts';
import { readText } from '../base/text.ts';
import { lockfilePathsOf } from '../project/project.ts';

interface Reach {
	/** The workspace packages that the package does not read. Folders are from the lockfile's. */
	isUnused: (folder: string) => boolean;
	/** Packages that were imported. They count even if only another package had them installed. */
	imported: string[];
}

const dependencyFields = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];
const table = v.record(v.string(), v.record(v.string(), v.unknown()));
type Entry = Record<string, unknown>;

const dependenciesOf = (entry: Entry = {}): [name: string, wanted: unknown][] =>
	dependencyFields.flatMap((field) => Object.entries(entry[field] ?? {}));

const npmSchema = v.looseObject({ lockfileVersion: v.picklist([2, 3]), packages: table });

function reachedInNpm(text: string, { isUnused, imported }: Reach): unknown {
	const { packages } = v.parse(npmSchema, JSON.parse(text));
	const isInstalled = (folder: string): boolean => /(^|\/)node_modules\//.test(folder);
	const resolve = (from: string, name: string): string[] =>
		ancestors(from || '.')
			.map((folder) => path.posix.join(folder, 'node_modules', name))
			.filter((folder) => Object.hasOwn(packages, folder))
			.slice(0, 1);
	const own = Object.keys(packages).filter((folder) => !isInstalled(folder) && !isUnused(folder));
	// TypeScript includes every hoisted `@types` package unasked.
	const types = Object.keys(packages).filter((folder) => folder.startsWith('node_modules/@types/'));
	const hoisted = own.flatMap((folder) => imported.flatMap((name) => resolve(folder, name)));
	const reached = closure([...own, ...types, ...hoisted], (folder) => {
		const entry = packages[folder];
		return entry?.link
			? [String(entry.resolved)]
			: dependenciesOf(entry).flatMap(([name]) => resolve(folder, name));
	});
	// The other entries repeat a package.json of the repository, with its version.
	return [...reached]
		.filter(isInstalled)
		.sort()
		.map((folder) => [folder, { ...packages[folder], dev: 0, devOptional: 0, optional: 0, peer: 0 }]);
}

const pnpmSchema = v.looseObject({
	lockfileVersion: v.literal('9.0'),
	importers: table,
	packages: v.optional(table, {}),
	snapshots: v.optional(table, {})
});
const pnpmReference = v.union([
	v.string(),
	v.pipe(
		v.object({ version: v.string() }),
		v.transform(({ version }) => version)
	)
]);

function reachedInPnpm(document: unknown, { isUnused, imported }: Reach): unknown {
	const { importers, packages, snapshots, ...settings } = v.parse(pnpmSchema, document);
	const idsIn = (entry?: Entry): string[] =>
		dependenciesOf(entry).map(([name, wanted]) => {
			const reference = v.parse(pnpmReference, wanted);
			// An alias refers to its package by the whole id.
			return Object.hasOwn(snapshots, reference) ? reference : `${name}@${reference}`;
		});
	const reach = (ids: string[]): string[] => [...closure(ids, (id) => idsIn(snapshots[id]))];
	const own = Object.entries(importers).filter(([folder]) => !isUnused(folder));
	const declared = reach(own.flatMap(([, entry]) => idsIn(entry)));
	const named = (ids: string[], name: string): string[] => ids.filter((id) => id.startsWith(`${name}@`));
	const hoisted = imported
		.filter((name) => named(declared, name).length === 0)
		.flatMap((name) => named(Object.keys(snapshots), name));
	return [
		// A catalog only says where the ranges of `importers` came from.
		{ ...settings, catalogs: 0 },
		own,
		reach([...declared, ...hoisted])
			.sort()
			.map((id) => [id, { ...snapshots[id], optional: 0 }, packages[id.replace(/\(.*/, '')]])
	];
}

/** Any other format or version counts as a whole. */
function reachedIn(file: string, reach: Reach): unknown {
	try {
		if (file.endsWith('.json')) return reachedInNpm(readText(file), reach);
		if (file.endsWith('.yaml')) return loadAll(readText(file)).map((each) => reachedInPnpm(each, reach));
	} catch (error) {
		const isUnreadable = error instanceof Error && /^(Syntax|Vali)Error$|^YAMLException$/.test(error.name);
		if (!isUnreadable) throw error;
	}
	return stampOf(file);
}

/** A hash of what the lockfiles say about the packages that can be reached from `dir`. `unused` are folders from `root`. */
export function hashLockedPackages(dir: string, root: string, unused: string[], imported: string[]): string {
	const parts = lockfilePathsOf(dir, root)
		.filter(isFile)
		.map((file) => {
			const isUnused = (folder: string): boolean =>
				unused.includes(relativePath(root, path.resolve(path.dirname(file), folder)));
			return [relativePath(root, file), reachedIn(file, { isUnused, imported })];
		});
	return digest(parts);
}
