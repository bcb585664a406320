import path from 'node:path';
import { kindOf } from '../../base/file-kinds.ts';
import { isLfsPointer } from '../../base/git/checked-out.ts';
import { isFile, relativePath } from '../../base/paths.ts';
import { assetsInCss } from '../../base/syntax/assets.ts';
import { readText } from '../../base/text.ts';
import { tsconfigAliases } from '../../project/aliases.ts';
import { privateDependencies } from '../../project/discover.ts';
import { readLooseManifest } from '../../project/manifest.ts';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage, Skip } from '../collector.ts';
import { buildModel } from './model.ts';
import type { Model } from './model.ts';
import { findSecrets } from './secrets.ts';
import { toolchainSkips } from './toolchain.ts';

/** Analyses each packed file once, and resolves the imports between them. */
export async function collectFiles(pkg: PackedPackage): Promise<Collected<Model>> {
	const { publication, packed, layout, analyser, checkout } = pkg;
	const { dir, manifest } = publication;
	const project = checkout?.pkg.project;
	const model = buildModel({
		manifest,
		packed: new Set(packed),
		outputs: layout.pairs.map(({ output }) => relativePath(dir, output)),
		exists: (file) => isFile(path.join(dir, file)),
		facts: await analyser.analyse(dir, packed, layout),
		stylesheets: new Map(
			packed
				.filter((file) => file.endsWith('.css'))
				.map((file) => [file, assetsInCss(readText(path.join(dir, file)))])
		),
		installed: project?.installed ?? new Map(),
		aliases:
			checkout && project
				? [...checkout.config.aliases, ...tsconfigAliases(project.dir, analyser.toolchain.tsconfig)]
				: [],
		privatePackages: checkout ? privateDependencies(checkout.pkg.member) : [],
		moduleTypes: moduleTypesOf(pkg),
		lfsPointers: packed.filter((file) => !kindOf(file) && isLfsPointer(path.join(dir, file))),
		secrets: findSecrets(dir, packed),
		isYarnClassic: project?.manager === 'yarn-classic',
		unappliedOverrides: publication.unapplied,
		isTarball: !checkout
	});
	return collected(model, [
		...(checkout ? toolchainSkips(checkout.pkg, checkout.config) : []),
		...analysisSkips(model, pkg)
	]);
}

function moduleTypesOf({ publication: { dir, manifest }, packed }: PackedPackage): Map<string, unknown> {
	const nested = packed
		.filter((file) => file.endsWith('/package.json'))
		.map((file): [string, unknown] => [
			path.posix.dirname(file),
			readLooseManifest(path.join(dir, file)).type
		]);
	return new Map([['.', manifest.type], ...nested]);
}

function analysisSkips({ facts }: Model, { analyser, publication, pathOf }: PackedPackage): Skip[] {
	const unparsed = [...facts]
		.filter(([, { unread }]) => unread)
		.map(([file, { unread }]) => ({
			check: `the imports and syntax of ${pathOf(path.join(publication.dir, file))}`,
			reason: `our parser cannot read it: ${unread}`
		}));
	const { svelte, allowsSvelte5 } = analyser.toolchain;
	if (svelte || allowsSvelte5) return unparsed;
	const reason = 'Svelte is not installed, and the peer range does not allow the bundled Svelte 5';
	return [{ check: 'compiling', reason }, ...unparsed];
}
