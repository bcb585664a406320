// The README's examples, and what they import that the package lacks.
import path from 'node:path';
import { kindOf } from '../../base/file-kinds.ts';
import { remember, unique } from '../../base/lists.ts';
import { isFile } from '../../base/paths.ts';
import type { Import } from '../../base/syntax/imports.ts';
import { codeBlocks } from '../../base/syntax/markdown.ts';
import { Lines, readText } from '../../base/text.ts';
import type { Point } from '../../base/text.ts';
import { subpathsOf } from '../../project/targets.ts';
import { importsPackage } from '../app/site-imports.ts';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';
import type { Model } from '../files/model.ts';
import { namesOf } from '../files/names.ts';
import { bundlerConditions, lookUp, splitSpecifier } from '../files/resolve.ts';

import { serverEntries } from '../files/server-entries.ts';

export interface ReadmeExample {
	readme: string;
	code: string;
	/** Those of the package. */
	imports: Import[];
	pointAt: (offset: number) => Point;
}

export interface MissingImport {
	/** As the report gives it. */
	readme: string;
	point: Point;
	specifier: string;
	/** Absent if it is the entry that does not exist. */
	name?: string;
	/** The entry's names, or the package's entries. */
	known: string[];
}

const examplesByPackage = new WeakMap<PackedPackage, Promise<ReadmeExample[]>>();

/** The `svelte` blocks that are whole components and import the package, in its own README and in the repository's. */
export const readmeExamples = (pkg: PackedPackage): Promise<ReadmeExample[]> =>
	remember(examplesByPackage, pkg, () => readExamples(pkg));

async function readExamples({ checkout, analyser, publication }: PackedPackage): Promise<ReadmeExample[]> {
	const { name } = publication.manifest;
	if (!checkout || !name || checkout.options.examples) return [];
	const blocks = unique([checkout.pkg.project.dir, checkout.pkg.root])
		.flatMap(
			(dir) => ['README.md', 'readme.md', 'Readme.md'].map((file) => path.join(dir, file)).find(isFile) ?? []
		)
		.flatMap((readme) => {
			const lines = new Lines(readText(readme));
			return codeBlocks(lines.text, 'svelte')
				.filter(({ code }) => code.includes(name))
				.map(({ code, offset }) => ({ readme, code, pointAt: (at: number) => lines.pointAt(offset + at) }));
		});
	if (blocks.length === 0) return [];
	const imports = await analyser.ask(
		'importsOfComponents',
		blocks.map(({ code }) => code),
		'reading the README'
	);
	return blocks
		.map((block, index) => ({
			...block,
			imports: (imports[index] ?? []).filter(({ specifier }) => importsPackage(specifier, name))
		}))
		.filter((block) => block.imports.length > 0);
}

export async function collectReadme(pkg: PackedPackage, model: Model): Promise<Collected<MissingImport[]>> {
	const { manifest, entries, packed } = model;
	// Without an entry, other rules report the cause.
	const examples = entries.length > 0 ? await readmeExamples(pkg) : [];
	const isDeclared = (name: string): boolean =>
		[...packed].some(
			(file) =>
				kindOf(file) === 'declaration' && readText(path.join(pkg.publication.dir, file)).includes(name)
		);
	const missing = examples.flatMap(({ readme, code, imports, pointAt }) =>
		imports.flatMap(({ specifier, offset, kind, names }): MissingImport[] => {
			if (kind === 'type') return [];
			const at = (where: number): Omit<MissingImport, 'known'> => ({
				readme: pkg.pathOf(readme),
				point: pointAt(where),
				specifier
			});
			const subpath = `.${splitSpecifier(specifier).name.slice(manifest.name!.length)}`;
			const target = manifest.exports ? lookUp(manifest, subpath, bundlerConditions) : undefined;
			// A target that is named outright and not packed is reported in package.json.
			const isNamed = subpathsOf(manifest.exports).some((each) => each.subpath === subpath);
			if (manifest.exports && !isNamed && !packed.has(path.posix.normalize(target ?? '.')))
				return [
					{ ...at(offset), known: unique(entries.map((entry) => manifest.name + entry.subpath.slice(1))) }
				];

			const file = target
				? path.posix.normalize(target)
				: subpath === '.'
					? serverEntries(model)[0]?.file
					: undefined;
			const known = file && kindOf(file) !== 'component' ? namesOf(model, file) : undefined;
			// TypeScript may import a type without the keyword.
			const mayBeType = (name: string): boolean =>
				name !== 'default' && /lang=["']ts/.test(code) && isDeclared(name);
			return names
				.filter(({ name }) => known && name !== '*' && !known.has(name) && !mayBeType(name))
				.map(({ name, offset: where }) => ({ ...at(where), name, known: [...known!] }));
		})
	);
	return collected(missing);
}
