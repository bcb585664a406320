// How a repository releases: its default branch, and the tool that sets its versions.
import path from 'node:path';
import { globSync } from 'tinyglobby';
import type { Repository } from '../../base/git/repository.ts';
import { isFile } from '../../base/paths.ts';
import { dependencyNames, readPackage } from '../../project/manifest.ts';

/** The files that show each tool, and its package. */
const releaseTools = {
	changesets: { files: '.changeset/config.json', dependency: '@changesets/cli' },
	'release-please': { files: '{,.github/}{,.}release-please*.{json,yml}', dependency: 'release-please' },
	'semantic-release': { files: '{.releaserc*,release.config.*}', dependency: 'semantic-release' },
	'release-it': { files: '.release-it.*', dependency: 'release-it' }
};

export type ReleaseTool = keyof typeof releaseTools;

/** `workflows` are the texts of the repository's workflows, since some tools need no file of their own. */
export function detectReleaseTool(folders: string[], workflows: string[]): ReleaseTool | undefined {
	const dependencies = folders
		.filter((dir) => isFile(path.join(dir, 'package.json')))
		.flatMap((dir) => dependencyNames(readPackage(dir).manifest));
	const steps = workflows.flatMap((text) => text.match(/^[\s-]*(uses|run):.*/gm) ?? []);
	const names = Object.keys(releaseTools) as ReleaseTool[];
	return (
		names.find((name) => {
			const { files, dependency } = releaseTools[name];
			const hasFile = (cwd: string): boolean => globSync(files, { cwd, dot: true, deep: 2 }).length > 0;
			return dependencies.includes(dependency) || folders.some(hasFile);
		}) ?? names.find((name) => steps.some((step) => step.includes(name)))
	);
}

/** The remote's, where the clone knows it. The current branch comes last, since `init` is often run on a new one. */
export async function detectDefaultBranch(repository: Repository | undefined): Promise<string> {
	if (!repository) return 'main';
	const targetOf = async (ref: string): Promise<string> =>
		(await repository.git(['symbolic-ref', '--quiet', ref], [0, 1]))
			.trim()
			.replace(/^refs\/(heads|remotes\/origin)\//, '');
	const remote = await targetOf('refs/remotes/origin/HEAD');
	if (remote) return remote;
	for (const name of ['main', 'master', 'trunk'])
		for (const prefix of ['refs/remotes/origin', 'refs/heads'])
			if (await repository.commit(`${prefix}/${name}`)) return name;
	return (await targetOf('HEAD')) || 'main';
}
