// Real installs, so each package manager lays out the project as it does for users.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { npmLister, pnpmLister } from '../src/project/lister.ts';
import { gate } from './support/cli.ts';
import {
	below,
	commit,
	copiedFiles,
	imageWithoutAlt,
	packagedFiles,
	repository,
	scratch,
	write
} from './support/library.ts';
import { callManager, managers } from './support/managers.ts';

test.each([
	['pnpm', 'pnpm', {}],
	['Bun', 'bun', {}],
	['Yarn with node_modules', 'yarn', { '.yarnrc.yml': 'nodeLinker: node-modules\n' }],
	["Yarn with Plug'n'Play", 'yarn', {}]
])('gates a library installed by %s', async (_name, manager, files) => {
	const devDependencies = { svelte: '5.61.1', '@sveltejs/package': '2.5.8', typescript: '5.9.3' };
	const dir = repository(
		packagedFiles(
			{
				...files,
				'.gitignore': 'node_modules\ndist\n.svelte-kit\n.yarn\n.pnp.*\n',
				'svelte.config.js': null,
				'src/lib/Photo.svelte': imageWithoutAlt
			},
			{ devDependencies }
		),
		null
	);
	await callManager(manager, dir, 'install');
	commit(dir);
	expect(await gate(dir)).toMatchObject({
		exit: 0,
		brief: ['warning compile-warning src/lib/Photo.svelte:1:1'],
		skipped: []
	});
});

test("npm leaves out what the workspace root's .gitignore names", async () => {
	const root = repository({
		'package.json': { private: true, workspaces: ['packages/*'] },
		...below('packages/kiln', copiedFiles({}, { files: undefined }))
	});
	const { exit, findings } = await gate(path.join(root, 'packages/kiln'));
	expect(findings.map(({ rule }) => rule)).toEqual(['exports-target-unpacked']);
	expect(exit).toBe(1);
});

test.skipIf(process.platform === 'win32')(
	'the npm that counts is the declared one, then the one on the path, then 11',
	() => {
		const [linked, shimmed] = [scratch(), scratch()];
		fs.symlinkSync(managers['npm 12'].command()[1], path.join(linked, 'npm'));
		write(shimmed, { npm: '#!/bin/sh\n' });
		expect(npmLister('10.9.0', { PATH: linked })).toBe('npm-11');
		expect(npmLister(undefined, { PATH: linked })).toBe('npm-12');
		expect(npmLister(undefined, { PATH: [shimmed, linked].join(path.delimiter) })).toBe('npm-11');
		expect(npmLister(undefined, {})).toBe('npm-11');
	}
);

test.each([
	['pnpm', 'pnpm-10'],
	['pnpm 12', 'pnpm-11']
])('with no declared version, the %s that installed counts', async (manager, lister) => {
	const dir = scratch();
	write(dir, {
		'package.json': { dependencies: { clay: 'file:clay' } },
		'clay/package.json': { name: 'clay', version: '1.0.0' }
	});
	await callManager(manager, dir, 'install');
	expect(pnpmLister(undefined, dir)).toBe(lister);
});
