import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { GateError } from '../../base/errors.ts';
import { isOwnTarball } from '../../base/git/own-tarball.ts';
import { limits } from '../../base/limits.ts';
import { unique } from '../../base/lists.ts';
import { isFile, normalise } from '../../base/paths.ts';
import type { BuiltCheckout, PackedPackage } from '../../collect/collector.ts';
import type { Lister } from '../../project/lister.ts';
import { readPackage } from '../../project/manifest.ts';
import type { Manifest } from '../../project/manifest.ts';
import type { Workspace } from '../../project/monorepo.ts';
import { layoutOf } from '../../project/plan/layout.ts';
import { publicationAfterBuild } from '../../project/plan/planned-package.ts';
import { rewrittenManifest } from '../../project/published.ts';
import type { Publication } from '../../project/published.ts';
import { runBeforePacking } from './before-packing.ts';
import { listAsBun } from './bun.ts';
import { listAsNpm11, listAsNpm12, listAsPnpm11 } from './npm.ts';
import { listAsYarnClassic } from './yarn-classic.ts';
import { listAsYarn } from './yarn.ts';

type List = (publication: Publication, workspace?: Workspace) => string[] | Promise<string[]>;

const listers: Record<Lister, List> = {
	'npm-11': listAsNpm11,
	'npm-12': listAsNpm12,
	// It brings a glob library of its own, which no other project should have to load.
	'pnpm-10': async (publication) => (await import('./pnpm-10.ts')).listAsPnpm10(publication),
	'pnpm-11': listAsPnpm11,
	yarn: listAsYarn,
	'yarn-classic': listAsYarnClassic,
	bun: listAsBun
};

/**
 * The files that publishing would pack. Calling the package manager would be slower,
 * could download one and, under Yarn, would run lifecycle scripts.
 */
export async function listPackedFiles(
	publication: Publication,
	lister: Lister,
	workspace?: Workspace
): Promise<string[]> {
	const { dir } = publication;
	const listed = await listers[lister](publication, workspace);
	if (listed.length > limits.files)
		throw new GateError(`${dir} would pack ${listed.length} files, past the limit of ${limits.files}.`);
	// npm's lister puts `./` before a name that starts with `@`.
	return unique(listed.map(normalise))
		.filter((file) => isFile(path.join(dir, file)) && !isOwnTarball(path.join(dir, file)))
		.sort();
}

/** With the manifest as the manager, and then pnpm's hook, would rewrite it. */
async function finalPublication({
	pkg,
	startedAt,
	options
}: Omit<BuiltCheckout, 'config'>): Promise<Publication> {
	const publication = await publicationAfterBuild(pkg, startedAt);
	// The parsed document has the keys in their written order.
	const written = readPackage(publication.dir).document.value as Manifest;
	const before = rewrittenManifest({ ...pkg.project, manifest: written }, pkg.member.workspace);
	if (!before) return publication;

	const rewritten = await runBeforePacking(pkg, publication.dir, before, options.timeout);
	const changedByHook = Object.keys({ ...before, ...rewritten }).filter(
		(key) => !isDeepStrictEqual(before[key], rewritten[key])
	);
	const manifest = { ...publication.manifest };
	// No consumer is affected by these, and devDependencies tell a package that is declared for development from an alias.
	for (const key of changedByHook.filter((each) => each !== 'devDependencies' && each !== 'publishConfig')) {
		if (key in rewritten) manifest[key] = rewritten[key];
		else delete manifest[key];
	}
	return { ...publication, manifest, rewritten, changedByHook };
}

/** What a checkout would publish, now that its build has run. */
export async function packBuilt(
	built: Omit<BuiltCheckout, 'config'>,
	tools: Pick<PackedPackage, 'analyser' | 'typescript' | 'probe'>
): Promise<PackedPackage> {
	const publication = await finalPublication(built);
	const pkg = { ...built.pkg, publication };
	const packed = await listPackedFiles(publication, pkg.project.lister, pkg.member.workspace);
	const config = await tools.analyser.config();
	const layout = await layoutOf(pkg, config);
	const {
		project: { document },
		pathOf
	} = pkg;
	return { ...tools, publication, document, packed, layout, pathOf, checkout: { ...built, pkg, config } };
}
