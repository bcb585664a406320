import path from 'node:path';
import { relativePath } from '../core/paths.ts';
import { Repository } from '../git/repository.ts';
import type { Member } from '../project/discover.ts';
import { openProject } from '../project/project.ts';
import type { Project } from '../project/project.ts';
import { publicationOf } from '../project/published.ts';
import type { Publication } from '../project/published.ts';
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
	/** What reported paths are relative to. */
	root: string;
	/** A path of the package as reports give it. */
	pathOf: (file: string) => string;
}

/** A package that gets a verdict, with the workspace packages that it needs, in the order to build them. */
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
	const publication = publicationOf(project, member.workspace);
	const outputs = new Outputs(member.dir, publication, repository);
	const needsBuild = await outputs.needsBuild();
	const plan = planBuild(project, options, needsBuild);
	const pathOf = (file: string): string => relativePath(root, path.resolve(member.dir, file));
	return {
		name: displayNameOf(member),
		member,
		project,
		publication,
		plan,
		needsBuild,
		outputs,
		root,
		pathOf
	};
}
