import path from 'node:path';
import { remember } from '../../base/lists.ts';
import { isFile, isFolder, isUnder, listTree, relativePath } from '../../base/paths.ts';
import type { PlannedPackage } from './planned-package.ts';

interface FolderPair {
	input: string;
	output: string;
}

/** Which source file each built file comes from. Paths are absolute. */
export class Layout {
	readonly pairs: FolderPair[];
	private readonly extensions: string[];
	private readonly copies: FolderPair[];
	private readonly found = new Map<string, string>();

	/** `copies` are places where a script may have put files. They are tried last, and only to find a source. */
	constructor(pairs: FolderPair[], extensions: string[], copies: FolderPair[] = []) {
		this.copies = copies;
		// The deepest output first, so that `dist/icons` beats `dist`.
		this.pairs = pairs.toSorted((a, b) => b.output.length - a.output.length);
		this.extensions = extensions;
	}

	/** The file itself where nothing built it, or its source is unknown. */
	sourceOf(shipped: string): string {
		return remember(this.found, shipped, () => this.possibleSourcesOf(shipped).find(isFile) ?? shipped);
	}

	/** The likeliest first, whether or not they exist. */
	possibleSourcesOf(shipped: string): string[] {
		return [...this.pairs, ...this.copies].flatMap(({ input, output }) => {
			const name = relativePath(output, shipped);
			return isUnder(name, '.') ? this.sourceNames(name).map((each) => path.join(input, each)) : [];
		});
	}

	private sourceNames(name: string): string[] {
		if (name.endsWith('.svelte'))
			return [name, ...this.extensions.map((extension) => name.replace(/\.svelte$/, extension))];
		if (name.endsWith('.js')) return [name, name.replace(/js$/, 'ts')];
		if (!name.endsWith('.d.ts')) return [name];
		const stem = name.slice(0, -'.d.ts'.length);
		return [name, `${stem}.ts`, `${stem}.js`, ...(stem.endsWith('.svelte') ? this.sourceNames(stem) : [])];
	}

	/** Every source file, with the path that the packager gives it. */
	sources(): { source: string; shipped: string }[] {
		return this.pairs.flatMap(({ input, output }) =>
			listTree(input)
				.filter((name) => isFile(path.join(input, name)))
				.map((name) => {
					const extension = this.extensions.find((known) => name.endsWith(known));
					const built = extension
						? `${name.slice(0, -extension.length)}.svelte`
						: name.replace(/(?<!\.d)\.ts$/, '.js');
					return { source: path.join(input, name), shipped: path.join(output, built) };
				})
		);
	}
}

export async function layoutOf(
	{ project, publication, plan, outputs }: PlannedPackage,
	{ lib, extensions }: { lib: string; extensions: string[] }
): Promise<Layout> {
	const absolute = (folder: string): string => path.resolve(project.dir, folder);
	const pairs = plan.packagers.map(({ input, output }) => ({
		input: absolute(input ?? lib),
		output: absolute(output)
	}));
	// Where another tool or an earlier step wrote the output, a file of the same name in the usual place is its source.
	const input = pairs[0]?.input ?? [lib, 'src'].map(absolute).find(isFolder);
	const isAssembled = publication.dir !== project.dir;
	if (input && pairs.length === 0 && !isAssembled)
		pairs.push(...(await outputs.generated()).map((output) => ({ input, output: absolute(output) })));
	if (!isAssembled) return new Layout(pairs, extensions);

	// An assembled folder holds the library's files at its top, or folders of the package under their own names.
	const copies = [
		...pairs.map((pair) => ({
			...pair,
			output: path.join(publication.dir, path.relative(project.dir, pair.output))
		})),
		...[input ?? [], project.dir].flat().map((from) => ({ input: from, output: publication.dir }))
	];
	return new Layout(pairs, extensions, copies);
}
