// Real installs, so each package manager lays out the project as it does for users.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { list } from 'tar';
import { expect, test } from 'vitest';
import { listPackedFiles } from '../src/build/packed.ts';
import { baseEnvironment, gate } from './support/cli.ts';
import {
	commit,
	imageWithoutAlt,
	packagedFiles,
	repository,
	scratch,
	sourceFiles,
	write
} from './support/library.ts';
import { modulesOf } from './support/toolchains.ts';

const tools = modulesOf('managers');
const registry = execFileSync('npm config get registry', { shell: true, encoding: 'utf8' }).trim();
const commands = {
	npm: [process.execPath, process.env.npm_execpath],
	pnpm: [process.execPath, path.join(tools, 'pnpm/bin/pnpm.cjs')],
	yarn: [process.execPath, path.join(tools, '@yarnpkg/cli-dist/bin/yarn.js')],
	bun: [path.join(tools, '@oven', fs.readdirSync(path.join(tools, '@oven'))[0], 'bin/bun')]
};
const env = {
	...baseEnvironment(),
	YARN_NPM_REGISTRY_SERVER: registry,
	YARN_ENABLE_TELEMETRY: '0',
	YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
	YARN_NPM_MINIMAL_AGE_GATE: '0',
	DO_NOT_TRACK: '1'
};
const call = (manager, cwd, ...args) =>
	execFileSync(commands[manager][0], [...commands[manager].slice(1), ...args], { cwd, env, stdio: 'pipe' });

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
	call(manager, dir, 'install');
	commit(dir);
	expect(await gate(dir)).toMatchObject({
		exit: 0,
		brief: ['warning compile-warning src/lib/Photo.svelte:1:1'],
		skipped: []
	});
});

test.each([
	['npm', ['pack', '--ignore-scripts']],
	['pnpm', ['pack']],
	['yarn', ['pack', '--out', 'kiln.tgz']],
	['bun', ['pm', 'pack']]
])('lists the files that %s packs', async (manager, args) => {
	const dir = scratch();
	const names = [
		'lib/a.test.js',
		'lib/deep/b.js',
		'lib/deep/b.spec.js',
		'lib/private/c.js',
		'main.js',
		'other.js',
		'README.md',
		'LICENSE'
	];
	const files = sourceFiles(Object.fromEntries(names.map((name) => [name, ''])), {
		files: ['lib', '!lib/**/*.test.*', '!lib/**/*.spec.*', '!lib/private'],
		main: './main.js',
		peerDependencies: undefined
	});
	write(dir, { ...files, '.gitignore': 'lib\n' });
	const ours = await listPackedFiles({ dir, manifest: files['package.json'] }, manager);

	if (manager === 'yarn') call(manager, dir, 'install');
	call(manager, dir, ...args);
	const theirs = [];
	list({
		file: path.join(
			dir,
			fs.readdirSync(dir).find((name) => name.endsWith('.tgz'))
		),
		sync: true,
		onReadEntry: (entry) => theirs.push(entry.path.slice('package/'.length))
	});
	expect(ours).toEqual(theirs.sort());
});
