import path from 'node:path';
import { GateError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { unique } from '../../base/lists.ts';
import { isFile, normalise } from '../../base/paths.ts';
import type { BuiltCheckout, PackedPackage } from '../../collect/collector.ts';
import type { Lister } from '../../project/lister.ts';
import type { Workspace } from '../../project/monorepo.ts';
import { layoutOf } from '../../project/plan/layout.ts';
import { publicationAfterBuild } from '../../project/plan/planned-package.ts';
import type { Publication } from '../../project/published.ts';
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
		.filter((file) => isFile(path.join(dir, file)))
		.sort();
}

/** What a checkout would publish, now that its build has run. */
export async function packBuilt(
	built: Omit<BuiltCheckout, 'config'>,
	tools: Pick<PackedPackage, 'analyser' | 'typescript' | 'probe'>
): Promise<PackedPackage> {
	const publication = await publicationAfterBuild(built.pkg, built.startedAt);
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
