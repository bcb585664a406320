// Sources that a script must generate before the build reads them.
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { unique } from '../../base/lists.ts';
import { contains, isFile, isUnder, relativePath, statOf } from '../../base/paths.ts';
import type { Layout } from '../../project/plan/layout.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';
import { possibleWriters } from '../../project/plan/writers.ts';
import { collected } from '../collector.ts';
import type { Collected } from '../collector.ts';
import type { UnbuiltFiles } from './evidence.ts';

/** The files that an import of this path may mean. */
export const spellingsOf = (file: string): string[] =>
	path.extname(file)
		? unique([file, file.replace(/\.js$/, '.ts')])
		: ['', '.js', '.ts', '/index.js'].map((ending) => file + ending);

/** Those of the absolute paths that git ignores, and that lie where the package keeps sources. */
export async function ignoredSources(
	{ project, outputs, plan }: PlannedPackage,
	layout: Layout,
	files: string[]
): Promise<Set<string>> {
	const { repository } = outputs;
	if (!repository || files.length === 0) return new Set();
	const built = [...(await outputs.generated()), ...plan.packagers.map(({ output }) => output)];
	const own = unique(files).filter(
		(file) =>
			contains(project.dir, file) &&
			!/(^|\/)(node_modules|\.svelte-kit)(\/|$)/.test(relativePath(project.dir, file)) &&
			!built.some((folder) => isUnder(relativePath(project.dir, file), folder)) &&
			!layout.pairs.some(({ output }) => contains(output, file))
	);
	const fromRoot = (file: string): string => relativePath(repository.root, file.replaceAll('*', 'any'));
	const ignored = own.length > 0 ? await repository.ignoredAmong(own.map(fromRoot)) : new Set();
	return new Set(own.filter((file) => ignored.has(fromRoot(file))));
}

/** The ignored source that a failed build asks for in its output, if a script could write it. */
export async function collectUnbuiltSource(
	pkg: PlannedPackage,
	layout: Layout,
	output: string
): Promise<Collected<UnbuiltFiles>> {
	const { dir } = pkg.project;
	const complaints =
		/not (be )?(find|found|resolve|load|read)|can't find|failed to resolve|unresolved|ENOENT/i;
	const pathsIn = (text: string): string[] =>
		unique(text.replaceAll('file://', '').match(/(?:\b[A-Z]:)?[\w.@~+-]*(?:[\\/][\w.@~+-]+)+/g) ?? []);
	const text = stripVTControlCharacters(output).slice(-20_000);
	// A relative path starts at the file that imports it, which the tools name nearby.
	const importers = pathsIn(text)
		.map((name) => path.resolve(dir, name))
		.filter((file) => contains(dir, file) && isFile(file));
	const folders = unique([dir, ...importers.map((file) => path.dirname(file))]);
	const absent = text
		.split('\n')
		.filter((line) => complaints.test(line))
		.flatMap(pathsIn)
		.flatMap((name) => (name.startsWith('.') ? folders : [dir]).map((from) => path.resolve(from, name)))
		.map(spellingsOf)
		.filter((names) => !names.some((name) => statOf(name)));
	const writersOf = possibleWriters(pkg, [], false);
	const found = [...(await ignoredSources(pkg, layout, absent.flat()))]
		.map((file) => relativePath(dir, file))
		.map((source) => ({ source, writers: writersOf(source, 'source') }))
		.find(({ writers }) => writers.length > 0);
	return collected(new Map(found && [[found.source, found]]));
}
