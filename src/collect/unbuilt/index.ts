// Public files that are missing where git expects built ones, so that the build which ran may not be the whole build.
import fs from 'node:fs';
import path from 'node:path';
import { unique } from '../../base/lists.ts';
import { isFile, isUnder, relativePath, statOf } from '../../base/paths.ts';
import { listSome } from '../../base/words.ts';
import { possibleWriters, textOfSteps } from '../../project/plan/writers.ts';
import { fileOf, matchStar, publicTargets } from '../../project/targets.ts';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';
import { candidatesOf } from '../files/entries.ts';
import type { Model } from '../files/model.ts';
import { declarationOf } from '../files/resolve.ts';
import type { Unbuilt, UnbuiltFiles } from './evidence.ts';
import { ignoredSources, spellingsOf } from './sources.ts';

export const declarationPathOf = (file: string): string => file.replace(/\.([cm]?)js$|$/, '.d.$1ts');

export async function collectUnbuilt(
	{ checkout, publication, layout }: PackedPackage,
	{ manifest, packed, entries, edges, outputs, exists }: Model
): Promise<Collected<UnbuiltFiles>> {
	const found = new Map<string, Unbuilt>();
	const repository = checkout?.pkg.outputs.repository;
	if (!checkout || !repository) return collected(found);
	const { pkg } = checkout;

	const targets = publicTargets(manifest)
		.filter((target) => !candidatesOf(target).some(exists))
		.map(fileOf)
		.filter((file) => ![...packed].some((each) => matchStar(file, each) !== undefined));
	const declarations = entries
		.filter(({ file }) => /\.(svelte|[cm]?js)$/.test(file) && !declarationOf(packed, file))
		.map(({ file }) => declarationPathOf(file));
	const imported = edges.flatMap(({ resolution }) =>
		resolution.kind === 'missing' ? resolution.wanted : []
	);
	const missing = unique([...targets, ...declarations, ...imported]).filter(
		(file) => isUnder(file, '.') && !exists(file)
	);
	if (missing.length === 0) return collected(found);

	const fromRoot = (file: string): string =>
		relativePath(repository.root, path.join(publication.dir, file.replaceAll('*', 'any')));
	const ignored = await repository.ignoredAmong(missing.flatMap(spellingsOf).map(fromRoot));
	const sourcesOf = (file: string): string[] => {
		const names = spellingsOf(file).flatMap((name) =>
			layout.possibleSourcesOf(path.join(publication.dir, name))
		);
		return names.some(isFile) ? [] : names;
	};
	const generated = await ignoredSources(pkg, layout, missing.flatMap(sourcesOf));
	const copies = [
		...textOfSteps(pkg.project.dir, pkg.plan.steps).matchAll(/\bcp +-[a-zA-Z]+ +([\w./-]+)\/ +[\w./-]+/g)
	].map(([command, from]) => ({ command, from: from! }));
	const holdsManifest = (name: string): boolean => isFile(path.join(publication.dir, name, 'package.json'));
	const folders =
		publication.dir === pkg.project.dir
			? await pkg.outputs.replaceable(fs.readdirSync(publication.dir).filter(holdsManifest))
			: [];
	const written = outputs.filter((output) => statOf(path.join(publication.dir, output)));
	const writersOf = possibleWriters(pkg, [...packed], publication.dir !== pkg.project.dir);
	for (const file of missing) {
		const copy = copies.find(({ from }) =>
			[...packed].some((each) => {
				const nested = `${path.posix.basename(from)}/${file}`;
				return each === nested || (file.includes('*') && matchStar(nested, each) !== undefined);
			})
		);
		if (copy) {
			found.set(file, { writers: [], copy });
			continue;
		}
		const ungenerated = sourcesOf(file).find((name) => generated.has(name));
		const source = ungenerated && relativePath(pkg.project.dir, ungenerated);
		const generators = source ? writersOf(source, 'source') : [];
		if (generators.length > 0) {
			found.set(file, { writers: generators, source });
			continue;
		}
		const folder = targets.includes(file) ? folders.find((name) => exists(`${name}/${file}`)) : undefined;
		if (!folder && !spellingsOf(file).some((name) => ignored.has(fromRoot(name)))) continue;
		// In a folder that the build did write, a wrong path is likelier, unless a script points to the file.
		const isInOutput = publication.dir !== pkg.project.dir || written.some((output) => isUnder(file, output));
		if (isInOutput && !targets.includes(file) && !imported.includes(file)) continue;
		const writers = writersOf(file).filter(({ isLikely }) => isLikely || !isInOutput);
		if (folder || writers.length > 0 || !isInOutput) found.set(file, { writers, folder });
	}
	const unchecked = unique(targets).filter((file) => found.has(file));
	const gap = { check: `the checks of ${listSome(unchecked)}`, reason: 'not written by the build that ran' };
	return collected(found, unchecked.length > 0 ? [gap] : []);
}
