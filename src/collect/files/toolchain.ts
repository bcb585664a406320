import { readText } from '../../base/text.ts';
import { firstLine } from '../../base/words.ts';
import { findConfig } from '../../project/config-files.ts';
import { dependencyNames } from '../../project/manifest.ts';
import { findTsconfig } from '../../project/plan/plan.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';
import { notInstalled } from '../../project/project.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import type { Skip } from '../collector.ts';
import type { Toolchain } from './facts.ts';
import type { ConfigSummary } from './worker/config.ts';

/** What applies where the Svelte config says nothing, or has not been loaded yet. */
export const defaultConfig: ConfigSummary = { lib: 'src/lib', extensions: ['.svelte'], aliases: [] };

export function toolchainOf({ project, publication, plan }: PlannedPackage): Toolchain {
	const svelte = project.installed.get('svelte');
	if (!svelte && dependencyNames(project.manifest, ['dependencies', 'devDependencies']).includes('svelte'))
		throw notInstalled(project, 'svelte');
	const packager = project.installed.get('@sveltejs/package');
	return {
		dir: project.dir,
		svelte: svelte?.version,
		allowsSvelte5: allowsSvelte5(publication.manifest),
		vitePackager: packager && Number.parseInt(packager.version) >= 3 ? packager.dir : undefined,
		viteConfig: project.installed.has('vite') ? viteConfigWithOptions(project.dir) : undefined,
		tsconfig: findTsconfig(project.dir, plan.packagers[0])
	};
}

/** Loading Vite takes a second, so it is loaded only for a config that may hold options for the compiler. */
function viteConfigWithOptions(dir: string): string | undefined {
	const file = findConfig(dir, 'vite', ['js', 'ts', 'mjs', 'mts']);
	return file && /\b(compilerOptions|onwarn)\b/.test(readText(file)) ? file : undefined;
}

export function toolchainSkips({ project, pathOf }: PlannedPackage, { failure }: ConfigSummary): Skip[] {
	const skips: Skip[] = [];
	if (project.installed.get('svelte')?.version.startsWith('3.'))
		skips.push({
			check: 'the checks specific to Svelte 3',
			reason: 'Svelte 3 is not supported, so the package was checked as for Svelte 4'
		});
	if (failure) {
		const reason = `${pathOf(failure.file)} failed to load: ${firstLine(failure.message)}`;
		skips.push({ check: "the project's compiler options and warning filter", reason });
	}
	return skips;
}
