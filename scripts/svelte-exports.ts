// Writes src/rules/svelte-exports.json: in which release each of Svelte's run-time exports came, or went.
// It reads the first release of every minor, and the patches before one in which something changed.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'acorn';
import { exports as resolveExports } from 'resolve.exports';
import semver from 'semver';
import { list } from 'tar';
import { tarballOf } from './npm-packages.ts';

/** What the last Svelte 3 has counts as always there. */
const oldest = '3.59.2';
const notRunTime = /^\.\/(internal|compiler|package\.json|register|ssr|types|elements|action)|\*/;

const all: string[] = JSON.parse(execSync('npm view svelte versions --json', { encoding: 'utf8' }));
const releases = semver.sort(
	all.filter((version) => !semver.prerelease(version) && semver.gte(version, oldest))
);
const read = new Map<string, Set<string>>();

/** `module name` for each export, and `module *` for each module. */
function exportsOf(version: string) {
	if (read.has(version)) return read.get(version)!;
	const files = new Map<string, Buffer[]>();
	list({
		file: tarballOf('svelte', version),
		sync: true,
		onReadEntry(entry) {
			const chunks: Buffer[] = [];
			files.set(entry.path.replace('package/', ''), chunks);
			entry.on('data', (chunk) => chunks.push(chunk));
		}
	});
	const text = (file: string) => Buffer.concat(files.get(path.posix.normalize(file))!).toString();
	const namesIn = (file: string): string[] =>
		parse(text(file), { ecmaVersion: 'latest', sourceType: 'module' }).body.flatMap((node) => {
			if (node.type === 'ExportAllDeclaration')
				return namesIn(path.posix.join(path.posix.dirname(file), String(node.source.value)));
			if (node.type !== 'ExportNamedDeclaration') return [];
			const { declaration, specifiers } = node;
			if (!declaration) return specifiers.map(({ exported }) => exported.name);
			return declaration.type === 'VariableDeclaration'
				? declaration.declarations.map(({ id }) => id.name)
				: [declaration.id.name];
		});

	const manifest = JSON.parse(text('package.json'));
	const names = Object.keys(manifest.exports)
		.filter((subpath) => !notRunTime.test(subpath))
		.flatMap((subpath) => {
			const [file] = resolveExports(manifest, subpath, { browser: true })!;
			return ['*', ...namesIn(file)].map((name) => `svelte${subpath.slice(1)} ${name}`);
		});
	return read.set(version, new Set(names)).get(version)!;
}

const sampled = releases.filter(
	(version, index) => index === 0 || index === releases.length - 1 || semver.patch(version) === 0
);
const latest = exportsOf(releases.at(-1)!);
const table = { latest: releases.at(-1), added: {}, removed: {} };

for (const key of [...new Set(sampled.flatMap((version) => [...exportsOf(version)]))].sort()) {
	const isAsNow = (version: string) => exportsOf(version).has(key) === latest.has(key);
	const lastOtherwise = sampled.findLastIndex((version) => !isAsNow(version));
	if (lastOtherwise < 0) continue;
	// Back from the next sample, for as long as it is as it is now.
	let index = releases.indexOf(sampled[lastOtherwise + 1]);
	while (isAsNow(releases[index - 1])) index--;

	const [module, name] = key.split(' ');
	(table[latest.has(key) ? 'added' : 'removed'][module] ??= {})[name] = releases[index];
}
fs.writeFileSync('src/rules/svelte-exports.json', `${JSON.stringify(table, null, '\t')}\n`);
