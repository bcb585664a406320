import path from 'node:path';
import { Outputs } from './outputs.ts';
import { planBuild } from './plan.ts';
import type { Plan } from './plan.ts';
import { relativePath } from '../core/paths.ts';
import type { Settings } from '../options/settings.ts';
import type { Member } from '../project/discover.ts';
import { openProject } from '../project/project.ts';
import type { Project } from '../project/project.ts';
import { publicationOf } from '../project/published.ts';
import type { Publication } from '../project/published.ts';
import type { Run } from '../options/selection.ts';

/** One package, with all that was decided about it before anything runs. */
export interface Job {
	run: Run;
	member: Member;
	name: string;
	project: Project;
	publication: Publication;
	settings: Settings;
	plan: Plan;
	/** Whether its entry points are files that something must create. */
	needsBuild: boolean;
	outputs: Outputs;
	/** A path of the package as reports give it. */
	pathOf: (file: string) => string;
}

export const nameOf = ({ manifest, dir }: Member): string => manifest.name ?? path.basename(dir);

export async function prepareJob(run: Run, member: Member, settings: Settings): Promise<Job> {
	const project = await openProject(member);
	const publication = publicationOf(project, member.workspace);
	const outputs = new Outputs(
		member.dir,
		publication,
		typeof run.git === 'string' ? undefined : run.git.repository
	);
	const needsBuild = await outputs.needsBuild();
	const plan = planBuild(project, settings.options, needsBuild);
	const pathOf = (file: string): string => relativePath(run.root, path.resolve(member.dir, file));
	return {
		run,
		member,
		name: nameOf(member),
		project,
		publication,
		settings,
		plan,
		needsBuild,
		outputs,
		pathOf
	};
}
