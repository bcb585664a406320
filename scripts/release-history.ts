// Finds in which releases of a package its exports were added and removed, by bisection, so that few are downloaded.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import semver from 'semver';
import { list } from 'tar';
import type { NamesByModule } from '../src/collect/files/worker/framework-exports.ts';
import { tarballOf } from './npm-packages.ts';

/** The text of each file of a release that `wanted` matches, by its path in the package. */
export function filesOf(name: string, version: string, wanted: RegExp) {
	const files = new Map<string, Buffer[]>();
	list({
		file: tarballOf(name, version),
		sync: true,
		filter: (file) => wanted.test(file.replace('package/', '')),
		onReadEntry(entry) {
			const chunks: Buffer[] = [];
			files.set(entry.path.replace('package/', ''), chunks);
			entry.on('data', (chunk) => chunks.push(chunk));
		}
	});
	return new Map([...files].map(([file, chunks]) => [file, Buffer.concat(chunks).toString()]));
}

/** `module name` for each name. */
export const keysOf = (names: NamesByModule) =>
	Object.entries(names).flatMap(([module, list = []]) => list.map((name) => `${module} ${name}`));

/**
 * Brings a table up to date: by module and name, the release in which each export was added or removed, and what the newest
 * release has. Only releases after the table's `latest` are read; without the file, all from `oldest` on, whose
 * exports count as always there. `exportsOf` gives `module name` for each export, and `module *` for each module.
 */
export function updateTable(
	file: string,
	name: string,
	oldest: string,
	exportsOf: (version: string) => string[],
	knownOf = exportsOf
) {
	const table = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : { latest: oldest };
	const all: string[] = JSON.parse(execSync(`npm view ${name} versions --json`, { encoding: 'utf8' }));
	const releases = semver.sort(
		all.filter((each) => !semver.prerelease(each) && semver.gte(each, table.latest))
	);
	const read = new Map<number, Set<string>>();
	const at = (index: number) =>
		read.get(index) ?? read.set(index, new Set(exportsOf(releases[index]))).get(index)!;
	const [added, removed] = [byKey(table.added), byKey(table.removed)];

	function bisect(from: number, to: number) {
		const addedKeys = [...at(to)].filter((key) => !at(from).has(key));
		const removedKeys = [...at(from)].filter((key) => !at(to).has(key));
		const between = releases.slice(from + 1, to);
		// An export that was added in one major and removed in the next shows only in between, so each major's first and last releases are read.
		const major = between.find((version) => version.endsWith('.0.0'));
		const endsMajor = releases[to].endsWith('.0.0') && between.length > 0;
		if (!major && !endsMajor && addedKeys.length + removedKeys.length === 0) return;
		if (between.length === 0) {
			for (const key of removedKeys) removed.set(key, releases[to]);
			for (const key of addedKeys) {
				added.set(key, releases[to]);
				removed.delete(key);
			}
			return;
		}
		// Most changes come with a minor, and the patch before it confirms that.
		const minors = between.filter((version) => semver.patch(version) === 0);
		const patch = semver.patch(releases[to]) === 0 ? between.at(-1)! : between[between.length >> 1];
		const middle = releases.indexOf(major ?? (endsMajor ? patch : (minors[minors.length >> 1] ?? patch)));
		bisect(from, middle);
		bisect(middle, to);
	}
	bisect(0, releases.length - 1);
	console.log(`Read ${read.size} of ${releases.length} releases of ${name}.`);
	const latest = releases.at(-1)!;
	const names = byModule(new Map(knownOf(latest).map((key) => [key, latest])));
	const known = Object.fromEntries(
		Object.entries(names).map(([module, each]) => [module, Object.keys(each).join(' ')])
	);
	const updated = { latest, added: byModule(added), removed: byModule(removed), known };
	fs.writeFileSync(file, `${JSON.stringify(updated, null, '\t')}\n`);
}

function byKey(table: Record<string, Record<string, string>> = {}) {
	return new Map(
		Object.entries(table).flatMap(([module, names]) =>
			Object.entries(names).map(([name, version]) => [`${module} ${name}`, version])
		)
	);
}

function byModule(versions: Map<string, string>) {
	const table: Record<string, Record<string, string>> = {};
	for (const key of [...versions.keys()].sort()) {
		const [module, name] = key.split(' ');
		(table[module] ??= {})[name] = versions.get(key)!;
	}
	return table;
}
