import path from 'node:path';
import { GateError } from '../../base/errors.ts';
import { Repository } from '../../base/git/repository.ts';
import { contains, isFile, normalise, relativePath } from '../../base/paths.ts';
import type { Member } from '../discover.ts';
import { readPackage } from '../manifest.ts';
import { openProject } from '../project.ts';
import type { Project } from '../project.ts';
import { publicationOf } from '../published.ts';
import type { Publication } from '../published.ts';
import { findAssembledFolder } from './assembled.ts';
import { Outputs } from './outputs.ts';
import { planBuild } from './plan.ts';
import type { Plan, PlanOptions } from './plan.ts';

/** One package, with all that was decided about it before anything runs. */
export interface PlannedPackage {
	name: string;
	member: Member;
	project: Project;
	publication: Publication;
	plan: Plan;
	/** Whether its entry points are files that something must create. */
	needsBuild: boolean;
	outputs: Outputs;
	/** Whether the folder to publish is for the gate to find out. */
	detectsFolder: boolean;
	/** What reported paths are relative to. */
	root: string;
	/** A path of the package as reports give it. */
	pathOf: (file: string) => string;
}

/** A package to check, with the workspace packages that it needs, in the order to build them. */
export interface GatedPackage extends PlannedPackage {
	dependencies: PlannedPackage[];
}

export const displayNameOf = ({ manifest, dir }: Member): string => manifest.name ?? path.basename(dir);

/** Without a repository, no output is ever replaced. */
export async function planPackage(
	member: Member,
	options: PlanOptions,
	root: string,
	repository: Repository | undefined
): Promise<PlannedPackage> {
	const project = await openProject(member);
	const own = publicationOf(project, member.workspace);
	const planFor = async (
		folder: string | undefined
	): Promise<Pick<PlannedPackage, 'publication' | 'outputs' | 'needsBuild' | 'plan'>> => {
		const publication = folder === undefined ? own : { ...own, dir: folderOf(member, folder) };
		const outputs = new Outputs(member.dir, publication, repository);
		const needsBuild = await outputs.needsBuild();
		const mayAssemble =
			!needsBuild &&
			folder === undefined &&
			member.manifest.scripts?.package !== undefined &&
			(!own.manifest.exports || (await outputs.replaceable(['package'])).length > 0);
		return { publication, outputs, needsBuild, plan: planBuild(project, options, needsBuild, mayAssemble) };
	};
	let planned = await planFor(options['publish-dir']);
	// With no build of ours, an earlier step of the job may have assembled the package.
	if (options.build?.toLowerCase() === 'none' && !options['publish-dir'] && own.dir === member.dir)
		planned = await planFor(await findAssembledFolder({ project, ...planned }, 0));

	const pathOf = (file: string): string => relativePath(root, path.resolve(member.dir, file));
	const detectsFolder = options['publish-dir'] === undefined;
	return { name: displayNameOf(member), member, project, ...planned, detectsFolder, root, pathOf };
}

function folderOf({ dir }: Member, typed: string): string {
	const folder = path.resolve(dir, normalise(typed));
	if (!contains(dir, folder))
		throw new GateError(`publish-dir is ${typed}, which is not a folder of the package in ${dir}.`);
	return folder;
}

/** What would be published, now that the build has run: it may have assembled a folder, and `prepack` may have rewritten the manifest. */
export async function publicationAfterBuild(pkg: PlannedPackage, startedAt: number): Promise<Publication> {
	const { project, member, publication, plan } = pkg;
	const isNamed = publication.dir !== project.dir;
	if (!isNamed && plan.known) return publication;
	const found = isNamed || !pkg.detectsFolder ? undefined : await findAssembledFolder(pkg, startedAt);
	const dir = found ? path.join(project.dir, found) : publication.dir;
	if (dir === project.dir && !plan.steps.some(({ script }) => script === 'prepack')) return publication;
	if (!isFile(path.join(dir, 'package.json')))
		throw new GateError(
			`${pkg.pathOf(dir)} is the folder to publish, but has no package.json after the build. If another command writes it, name that with the build option.`
		);

	const { manifest } = readPackage(dir);
	// What is left out for publishing still tells a package that is declared for development from an alias.
	const { devDependencies } = project.manifest;
	return {
		...publicationOf({ ...project, manifest: { devDependencies, ...manifest } }, member.workspace),
		dir
	};
}
