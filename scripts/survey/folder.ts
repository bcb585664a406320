// A release as its maintainer has it: a folder with its dependencies and tools installed, so that the app runs.
import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { exists, write } from '../../__tests__/support/library.ts';
import { toolchains } from '../../__tests__/support/toolchains.ts';
import { installers } from '../../__tests__/witnesses/harness/install.ts';
import { manifestOf, unpack } from '../../__tests__/witnesses/harness/pack.ts';
import { downloads } from '../npm-packages.ts';

/** The tests' Svelte 5 with its Vite, or their Svelte 4 for a range that leaves it out. */
function toolsFor(range = '*') {
	const tools = semver.satisfies(toolchains.svelte5.svelte, range)
		? toolchains.svelte5
		: toolchains.vite5svelte4;
	const names = ['svelte', 'vite', '@sveltejs/vite-plugin-svelte'];
	return {
		typescript: toolchains.svelte5.typescript,
		...Object.fromEntries(names.map((name) => [name, tools[name]]))
	};
}

export async function installedFolder({ name, tarball }) {
	const dir = path.join(downloads, 'survey-folders', path.basename(tarball, '.tgz'));
	if (exists(dir, 'node_modules/.installed')) return dir;
	fs.rmSync(dir, { recursive: true, force: true });
	unpack(tarball, dir, {});
	const published = fs.readFileSync(path.join(dir, 'package.json'), 'utf8');
	const { dependencies, peerDependencies } = manifestOf(dir);
	const needed = { ...peerDependencies, ...dependencies };
	// Its own devDependencies are for building it, and may name packages of its workspace.
	write(dir, { 'package.json': { private: true, dependencies: { ...needed, ...toolsFor(needed.svelte) } } });
	const errors = await installers['pnpm without hoisting']({ dir });
	if (errors.length > 0) throw new Error(`The dependencies of ${name} could not be installed:\n${errors}`);
	fs.rmSync(path.join(dir, 'pnpm-lock.yaml'));
	write(dir, { 'package.json': published, 'node_modules/.installed': '' });
	return dir;
}
