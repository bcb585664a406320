// Makes the app, outside the work tree. Nothing is downloaded: what it needs is linked from the project's install.
import fs from 'node:fs';
import path from 'node:path';
import { resolve as resolveExports } from 'resolve.exports';
import { inTemporaryFolder } from '../../base/cleanup.ts';
import { unique } from '../../base/lists.ts';
import { writeFile } from '../../base/paths.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import { findInstalled, findPlugAndPlay } from '../../project/installed.ts';
import type { Installed } from '../../project/installed.ts';
import { consumerFields, dependencyNames, readLooseManifest } from '../../project/manifest.ts';
import type { Project } from '../../project/project.ts';
import type { PackedPackage } from '../collector.ts';
import type { AppPlan } from './plan.ts';

const pluginName = '@sveltejs/vite-plugin-svelte';

/** The project's Vite and its Svelte plugin, also where only Kit or the plugin depends on them. */
export async function findVite({
	dir,
	installed
}: Project): Promise<Result<Pick<AppPlan, 'vite' | 'plugin'>>> {
	if (findPlugAndPlay(dir)) return unavailable("Yarn's Plug'n'Play has no folders to link an app to");
	const near = async (owner: Installed | undefined, name: string): Promise<Installed | undefined> =>
		owner && (await findInstalled(owner.dir, [name])).get(name);
	const plugin = installed.get(pluginName) ?? (await near(installed.get('@sveltejs/kit'), pluginName));
	const vite = (await near(plugin, 'vite')) ?? installed.get('vite');
	if (!vite || !plugin) return unavailable(`${vite ? pluginName : 'Vite'} is not installed`);
	if (Number.parseInt(vite.version) < 5)
		return unavailable(`the app needs Vite 5 or later, and ${vite.version} is installed`);
	const moduleOf = (pkg: Installed): string =>
		path.join(pkg.dir, resolveExports({ name: '', exports: pkg.exports }, '.')![0]!);
	return available({ vite: moduleOf(vite), plugin: moduleOf(plugin) });
}

/** It works in Svelte 4 and 5. */
const layoutsComponent = `<script>
	export let parts, data, isPage;
</script>

{#if parts.length > 1}
	<svelte:component this={parts[0]} {data} params={data}><svelte:self parts={parts.slice(1)} {data} {isPage} /></svelte:component>
{:else if isPage}
	<svelte:component this={parts[0]} {data} params={data} />
{:else}
	<svelte:component this={parts[0]} />
{/if}
`;

function link(target: string, dir: string, name: string): void {
	const file = path.join(dir, 'node_modules', name);
	fs.mkdirSync(path.dirname(file), { recursive: true });
	fs.symlinkSync(target, file, 'junction');
}

/** The packed files lie beside their declared dependencies alone. The app around them also has the sites' packages, for the examples. Gives the linked folders. */
export async function installApp(
	{ publication, packed }: PackedPackage,
	project: Project,
	plan: AppPlan
): Promise<string[]> {
	const ofSites: [string, Installed][] = [];
	for (const { dir } of plan.sites)
		ofSites.push(
			...(await findInstalled(dir, dependencyNames(readLooseManifest(path.join(dir, 'package.json')))))
		);
	const own = plan.dependencies.map((name): [string, Installed] => [name, project.installed.get(name)!]);
	const packages = new Map([...ofSites.reverse(), ...own].map(([name, { dir }]) => [name, dir])).set(
		plan.name,
		plan.release
	);

	inTemporaryFolder(() => {
		for (const folder of unique(packed.map((file) => path.dirname(file))))
			fs.mkdirSync(path.join(plan.release, folder), { recursive: true });
		for (const file of packed)
			fs.copyFileSync(path.join(publication.dir, file), path.join(plan.release, file));
		writeFile(
			path.join(plan.release, 'package.json'),
			JSON.stringify({ ...publication.manifest, name: plan.name })
		);
		for (const [name, { dir }] of own) link(dir, path.join(plan.dir, '../release'), name);
		for (const [name, dir] of packages) link(dir, plan.dir, name);
		const dependencies = Object.fromEntries([...packages.keys()].map((name) => [name, '*']));
		writeFile(
			path.join(plan.dir, 'package.json'),
			JSON.stringify({ private: true, type: 'module', dependencies })
		);
		writeFile(plan.importer, '');
		writeFile(plan.layoutsComponent, layoutsComponent);
	});
	return [...packages.values()].filter((dir) => dir !== plan.release);
}

/** Every app has Svelte, whether or not the package declares it. */
export const linkedDependencies = (
	{ publication: { manifest } }: PackedPackage,
	{ installed }: Project
): string[] =>
	unique(['svelte', ...dependencyNames(manifest, consumerFields)]).filter(
		(name) => installed.has(name) && name !== manifest.name
	);
