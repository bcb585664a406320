import path from 'node:path';
import type { Toolchain } from './facts.ts';
import { Layout } from '../plan/layout.ts';
import type { ConfigSummary } from './worker/config.ts';
import { findTsconfig } from '../plan/plan.ts';
import type { Skip } from '../findings/finding.ts';
import { isFolder } from '../core/paths.ts';
import { firstLine } from '../core/words.ts';
import { dependencyNames } from '../project/manifest.ts';
import { notInstalled } from '../project/project.ts';
import { admitsSvelte5 } from '../project/svelte-range.ts';
import type { Job } from '../plan/planned-package.ts';

/** What holds where the Svelte config says nothing, or has not been loaded yet. */
export const usualConfig: ConfigSummary = { lib: 'src/lib', extensions: ['.svelte'], aliases: [] };

export function toolchainOf({ project, publication, plan }: Job): Toolchain {
	const svelte = project.installed.get('svelte');
	if (!svelte && dependencyNames(project.manifest, ['dependencies', 'devDependencies']).includes('svelte'))
		throw notInstalled(project, 'svelte');
	const packager = project.installed.get('@sveltejs/package');
	return {
		dir: project.dir,
		svelte: svelte?.version,
		admitsSvelte5: admitsSvelte5(publication.manifest),
		vitePackager: packager && Number.parseInt(packager.version) >= 3 ? packager.dir : undefined,
		tsconfig: findTsconfig(project.dir, plan.packagers[0])
	};
}

export function toolchainSkips({ project, pathOf }: Job, { failure }: ConfigSummary): Skip[] {
	const skips: Skip[] = [];
	if (!project.installed.has('svelte'))
		skips.push({
			check: "the project's compiler and the server import",
			reason: 'Svelte is not installed, so the bundled compiler was used'
		});
	if (failure) {
		const reason = `${pathOf(failure.file)} failed to load: ${firstLine(failure.message)}`;
		skips.push({ check: "the project's compiler options and warning filter", reason });
	}
	return skips;
}

export async function layoutOf(
	{ project, plan, outputs }: Job,
	{ lib, extensions }: ConfigSummary
): Promise<Layout> {
	const absolute = (folder: string): string => path.resolve(project.dir, folder);
	if (plan.packagers.length > 0) {
		return new Layout(
			plan.packagers.map(({ input, output }) => ({
				input: absolute(input ?? lib),
				output: absolute(output)
			})),
			extensions
		);
	}
	// Another tool or an earlier step wrote the output. A file of the same name in the usual place is its source.
	const input = [lib, 'src'].map(absolute).find(isFolder);
	const built = await outputs.generated();
	return new Layout(input ? built.map((output) => ({ input, output: absolute(output) })) : [], extensions);
}
