// A build's scripts, held against what the real package manager does with them.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { gate, startCli } from './support/cli.ts';
import {
	commit,
	copiedFiles,
	copiedLibrary,
	exists,
	git,
	packagedLibrary,
	read,
	repository,
	scratch,
	script,
	tree,
	untypedLibrary,
	write
} from './support/library.ts';
import { callManager, managers } from './support/managers.ts';

const posix = process.platform !== 'win32';

/** The manager on the path, as a job has it. */
function pathWith(name) {
	const bin = scratch();
	const command = managers[name]
		.command()
		.map((word) => `'${word}'`)
		.join(' ');
	fs.writeFileSync(path.join(bin, name.split(' ')[0]), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
	return { PATH: bin + path.delimiter + process.env.PATH };
}

const hooks = { build: 'node build.js', postbuild: 'touch dist/late.css' };
const braces = { build: 'mkdir -p dist && cp src/lib/*.{js,ts,svelte} dist/' };
const withNodeModules = 'nodeLinker: node-modules\n';

test.runIf(posix).each([
	['npm 11', 'runs post scripts', hooks, {}],
	['pnpm', 'runs post scripts', hooks, {}],
	['bun', 'runs post scripts', hooks, {}],
	['yarn', 'runs none', hooks, { '.yarnrc.yml': withNodeModules }],
	[
		'yarn',
		'runs those of a script that npm calls',
		{ build: 'npm run copy', copy: hooks.build, postcopy: hooks.postbuild },
		{ '.yarnrc.yml': withNodeModules }
	],
	['npm 11', 'takes script-shell', braces, { '.npmrc': 'script-shell=bash\n' }],
	['pnpm', 'takes scriptShell', braces, { 'pnpm-workspace.yaml': 'scriptShell: /bin/bash\n' }],
	[
		'pnpm',
		'takes shellEmulator',
		{ build: 'node build.js && ls src/**/lib/**/*.ts > dist/list' },
		{ 'pnpm-workspace.yaml': 'shellEmulator: true\n' }
	],
	['bun', 'expands braces', braces, {}],
	[
		'bun',
		'has a shell of its own',
		{ build: 'mkdir dist && cp **/Rule.svelte dist/Copy.svelte && node build.js' },
		{ 'bunfig.toml': '[run]\nshell = "bun"\n' }
	],
	[
		'yarn',
		'has `run` and globstar',
		{
			build: 'run copy && run more -- && cp src/**/*.d.ts dist',
			copy: hooks.build,
			more: 'touch dist/more.css'
		},
		{ '.yarnrc.yml': withNodeModules }
	]
])('%s %s, and so does the gate', { tags: ['slow'] }, async (manager, _what, scripts, files) => {
	const manifest = { scripts, packageManager: managers[manager].packageManager, peerDependencies: undefined };
	const dir = repository(
		{ ...copiedFiles({}, manifest), ...files, '.gitignore': 'node_modules\ndist\n.yarn\n' },
		null
	);
	if (manager === 'yarn') await callManager(manager, dir, 'install');
	await callManager(manager, dir, 'run', 'build');
	const theirs = tree(path.join(dir, 'dist'));
	commit(dir, { dist: null });
	expect((await gate(dir, [], pathWith(manager))).exit).toBe(0);
	expect(tree(path.join(dir, 'dist'))).toEqual(theirs);
});

test.runIf(posix)(
	'Yarn starts although its settings name a token that project code does not get',
	{ tags: ['slow'] },
	async () => {
		const manifest = { packageManager: managers.yarn.packageManager, peerDependencies: undefined };
		const files = copiedFiles({}, manifest, "fs.writeFileSync('dist/token.txt', process.env.GITHUB_TOKEN);");
		const dir = repository({ ...files, '.gitignore': 'node_modules\ndist\n.yarn\n.pnp.*\n' }, null);
		await callManager('yarn', dir, 'install');
		commit(dir, { '.yarnrc.yml': 'npmAuthToken: "${GITHUB_TOKEN}"\n' });
		expect((await gate(dir, [], { ...pathWith('yarn'), GITHUB_TOKEN: 'secret' })).exit).toBe(0);
		expect(read(dir, 'dist/token.txt')).not.toContain('secret');
	}
);

/** `prepack` strips the manifest and then runs `code`, and `postpack` puts the manifest back. */
const stripping = (code, postpack = 'node restore.js') =>
	repository({
		...copiedFiles(
			{},
			{ scripts: { prepack: 'node strip.js && node build.js', postpack, postinstall: 'tsc' } },
			code
		),
		'strip.js':
			"import fs from 'node:fs';\nfs.copyFileSync('package.json', 'package.json.bak');\nfs.writeFileSync('package.json', JSON.stringify({ ...JSON.parse(fs.readFileSync('package.json')), scripts: {} }));",
		'restore.js': "import fs from 'node:fs';\nfs.renameSync('package.json.bak', 'package.json');"
	});

test('what prepack leaves is judged, and postpack undoes it, as in a real pack', async () => {
	const dir = stripping('');
	expect((await gate(dir)).brief).toEqual([]);
	expect(git(dir, 'status', '--porcelain')).toBe('');
	expect((await gate(dir)).cache).toBe('hit');
});

test.each([
	['fails', 'process.exit(1);', 1],
	['times out', 'setInterval(() => {}, 1000);', 2]
])('postpack runs when the build %s', { tags: ['slow'] }, async (_how, code, exit) => {
	const dir = stripping(code);
	const report = await gate(dir, ['--timeout', '4']);
	expect([report.exit, git(dir, 'status', '--porcelain')]).toEqual([exit, '']);
	expect(report.brief.join()).not.toContain('mutates');
});

test.runIf(posix)('postpack runs after a signal', async () => {
	const dir = stripping('setInterval(() => {}, 1000);');
	const { child, finished } = startCli(dir);
	await vi.waitUntil(() => exists(dir, 'node_modules/builds'), { timeout: 60_000 });
	child.kill('SIGTERM');
	expect([(await finished).status, git(dir, 'status', '--porcelain')]).toEqual([2, '']);
});

test('a postpack that fails is a finding, and one that belongs to no prepack is not run', async () => {
	expect((await gate(stripping('', 'node restore.js && node missing.js'))).findings).toMatchObject([
		{ rule: 'build-failed', excerpt: expect.stringContaining('postpack') }
	]);
	expect(
		(await gate(copiedLibrary({}, { scripts: { build: 'node build.js', postpack: 'node missing.js' } })))
			.brief
	).toEqual([]);
});

test(
	'Kit is synced before a step that reads its tsconfig, though the script syncs later',
	{ tags: ['slow'] },
	async () => {
		const dir = packagedLibrary(
			{ 'read.js': "import fs from 'node:fs';\nfs.readFileSync('.svelte-kit/tsconfig.json');" },
			{ scripts: { build: 'node read.js && svelte-kit sync && svelte-package' } },
			'kit2'
		);
		expect((await gate(dir)).brief).toEqual([]);
	}
);

test('compiler options in the Vite config count with packager 2', async () => {
	const files = { 'svelte.config.js': null, 'src/lib/A.svelte': script('const a = await 1;', '{a}') };
	const dir = untypedLibrary(files, { peerDependencies: { svelte: '^5.39.0' } });
	write(dir, {
		'vite.config.js':
			"import { svelte } from '@sveltejs/vite-plugin-svelte';\nexport default { plugins: [svelte({ compilerOptions: { experimental: { async: true } } })] };"
	});
	commit(dir);
	expect(await gate(dir)).toMatchObject({
		exit: 0,
		brief: ['warning await-needs-flag src/lib/A.svelte:2:11']
	});
});
