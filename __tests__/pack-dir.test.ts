import fs from 'node:fs';
import path from 'node:path';
import { list } from 'tar';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkout, gate, start } from './support/cli.ts';
import { startGitHub } from './support/github.ts';
import {
	below,
	builds,
	commit,
	copiedLibrary,
	exists,
	read,
	repository,
	scratch,
	sourceFiles,
	sourceLibrary,
	write
} from './support/library.ts';
import { callManager, managers, packWith } from './support/managers.ts';
import { runAction } from './support/runner.ts';

/** Each file's text, and whether it is executable. The manifest is parsed. */
function filesIn(tarball) {
	const files = {};
	const onReadEntry = (entry) => {
		if (entry.type === 'Directory') return;
		const file = (files[entry.path.replace('package/', '')] = { text: '', runs: (entry.mode & 0o100) !== 0 });
		entry.on('data', (chunk) => (file.text += chunk));
	};
	list({ file: tarball, sync: true, onReadEntry });
	return { ...files, 'package.json': JSON.parse(files['package.json'].text) };
}

const hook = (code) => `module.exports = { hooks: { async beforePacking(manifest) { ${code} } } };\n`;

test.concurrent.for(Object.keys(managers))(
	'the tarball equals that of %s, and installs',
	{ tags: ['slow'] },
	async (name, { expect }) => {
		const isPnpm = name.startsWith('pnpm');
		const rewrites = !name.startsWith('npm') && name !== 'yarn 1';
		const bundles = name.startsWith('npm') || name === 'bun';
		const seeing = hook('return { ...manifest, seen: manifest.devDependencies };');
		const catalogs = { catalog: { slip: '^2.0.0' } };
		const member = sourceFiles(
			{
				'lib/cli.js': '#!/usr/bin/env node\n',
				'fire.js': '#!/usr/bin/env node\n',
				'lib/glaze.sh': 'true\n',
				[`lib/${'long-'.repeat(25)}näme.txt`]: 'text\n',
				'README.md': '# Kiln\n'
			},
			{
				name: '@acme/kiln',
				bin: { kiln: 'lib/cli.js', fire: 'fire.js' },
				scripts: { test: 'exit 0', postpublish: 'exit 0' },
				publishConfig: { access: 'public', types: './lib/index.d.ts', executableFiles: ['./README.md'] },
				peerDependencies: { svelte: '*' },
				peerDependenciesMeta: { svelte: { optional: true } },
				...(rewrites && {
					devDependencies: {
						clay: 'workspace:^',
						...(isPnpm && { slip: 'catalog:', mud: 'workspace:clay@*', earth: 'workspace:../clay' })
					}
				})
			}
		);
		const root = repository(
			{
				'package.json': {
					private: true,
					packageManager: managers[name].packageManager,
					workspaces: ['packages/*']
				},
				'.gitignore': 'node_modules\n.yarn\n',
				LICENSE: 'MIT\n',
				...(isPnpm && {
					'pnpm-workspace.yaml': {
						packages: ['packages/*'],
						linkWorkspacePackages: true,
						autoInstallPeers: false,
						...catalogs
					},
					...(name === 'pnpm'
						? { '.pnpmfile.cjs': seeing }
						: { '.pnpmfile.mjs': seeing.replace('module.exports =', 'export const { hooks } =') })
				}),
				...(name === 'yarn' && { '.yarnrc.yml': 'nodeLinker: node-modules\n' }),
				'packages/clay/package.json': { name: 'clay', version: '2.1.0' },
				'packages/slip/package.json': { name: 'slip', version: '2.1.0' },
				...below('packages/kiln', member)
			},
			null
		);
		const dir = path.join(root, 'packages/kiln');
		fs.chmodSync(path.join(dir, 'lib/glaze.sh'), 0o755);
		if (rewrites) await callManager(name, root, 'install');
		if (isPnpm) {
			const manifest = member['package.json'];
			const fromJsr = { '@acme/ash': 'jsr:^1.0.0', soot: 'jsr:@acme/soot@2', flux: 'jsr:@acme/flux' };
			write(dir, {
				'package.json': { ...manifest, devDependencies: { ...manifest.devDependencies, ...fromJsr } }
			});
		}
		if (bundles) {
			const manifest = { ...member['package.json'], dependencies: { ash: '1' }, bundleDependencies: ['ash'] };
			write(dir, {
				'package.json': manifest,
				'node_modules/ash/package.json': { name: 'ash', version: '1.0.0', dependencies: { soot: '1' } },
				'node_modules/ash/index.js': '',
				'node_modules/soot/package.json': { name: 'soot', version: '1.0.0' },
				'node_modules/unused/package.json': { name: 'unused', version: '1.0.0' }
			});
		}

		const out = scratch();
		const { packages, failures } = await gate(dir, ['--pack-dir', out, '--fail-on', 'never']);
		expect(failures).toEqual([]);
		const { tarball } = packages[0];
		expect(tarball).toBe(path.join(out, 'acme-kiln-1.0.0.tgz'));
		expect(filesIn(tarball)).toEqual(filesIn((await packWith(name, dir)).tarball));

		const app = scratch();
		write(app, { 'package.json': { private: true, dependencies: { '@acme/kiln': `file:${tarball}` } } });
		await callManager(isPnpm ? name : 'npm 11', app, 'install', '--offline');
		expect(read(app, 'node_modules/@acme/kiln/README.md')).toBe('# Kiln\n');
	}
);

test('the tarball of publishConfig.directory equals that of pnpm', { tags: ['slow'] }, async () => {
	const manifest = { packageManager: managers.pnpm.packageManager, publishConfig: { directory: 'dist' } };
	const assembled = { ...sourceFiles()['package.json'], files: undefined, exports: { svelte: './index.js' } };
	const dir = copiedLibrary({ 'lib/package.json': assembled }, manifest);
	const [{ tarball }] = (await gate(dir, ['--pack-dir', scratch(), '--fail-on', 'never'])).packages;
	expect(filesIn(tarball)).toHaveProperty(['Rule.svelte']);
	expect(filesIn(tarball)).toEqual(filesIn((await packWith('pnpm', dir)).tarball));
});

test('a tarball in the repository is no change, is not packed, and is the same on a hit', async () => {
	const dir = copiedLibrary({ '.npmignore': 'src\n' }, { files: undefined });
	const bytes = () => fs.readFileSync(path.join(dir, 'out/kiln-1.0.0.tgz'));
	const args = ['--dirty', 'fail', '--pack-dir', 'out'];
	expect(await gate(dir)).toMatchObject({ status: 'pass', cache: 'miss' });
	expect(await gate(dir, args)).toMatchObject({
		cache: 'hit',
		packages: [{ tarball: 'out/kiln-1.0.0.tgz' }]
	});
	const ofHit = bytes();
	expect(await gate(dir, ['--dirty', 'fail'])).toMatchObject({ status: 'pass', cache: 'hit' });
	expect(await gate(dir, [...args, '--force'])).toMatchObject({ status: 'pass', cache: 'miss' });
	expect(bytes()).toEqual(ofHit);
	expect(builds(dir)).toBe(2);
});

test('what prepack changes is in the tarball, in every run', async () => {
	const writes = (text) => `node -e "fs.writeFileSync('README.md', '${text}')"`;
	const scripts = { prepack: `node build.js && ${writes('packed')}`, postpack: writes('written') };
	const dir = copiedLibrary({ 'README.md': 'written' }, { scripts });
	for (const reason of [/no entry/, /README.md is not as it was packed/]) {
		const [{ tarball, cacheReason }] = (await gate(dir, ['--pack-dir', scratch()])).packages;
		expect(cacheReason).toMatch(reason);
		expect(filesIn(tarball)['README.md'].text).toBe('packed');
	}
});

test('no tarball is written if another package fails, or a workspace: range would be published', async () => {
	const dir = repository({
		'package.json': { private: true, workspaces: ['a', 'b'] },
		...below('a', sourceFiles({}, { name: 'a' })),
		...below('b', sourceFiles({}, { name: 'b', dependencies: { a: 'workspace:*' } }))
	});
	expect(await gate(dir, ['--pack-dir', 'out'])).toMatchObject({
		status: 'fail',
		packages: [{ status: 'pass' }, { status: 'fail' }]
	});
	expect(await gate(dir, ['--pack-dir', 'out', '--fail-on', 'never'])).toMatchObject({
		status: 'error',
		failures: [{ package: 'b', message: expect.stringMatching(/`a` in dependencies .* `workspace:\*`/) }]
	});
	expect(exists(dir, 'out')).toBe(false);
});

test("the manifest is judged after pnpm's beforePacking hook", async () => {
	const dir = sourceLibrary(
		{ 'pnpm-lock.yaml': '', '.pnpmfile.cjs': hook('delete manifest.dependencies;') },
		{ dependencies: { clay: 'link:../clay' } }
	);
	expect(await gate(dir)).toMatchObject({ status: 'pass', findings: [] });

	commit(dir, { '.pnpmfile.cjs': hook("manifest.dependencies.clay = 'file:../clay';") });
	const line = read(dir, 'package.json').split('"clay"')[0].split('\n').length;
	expect((await gate(dir)).findings).toMatchObject([
		{
			rule: 'dependency-local',
			file: 'package.json',
			line,
			message: expect.stringContaining('beforePacking')
		}
	]);

	commit(dir, { '.pnpmfile.cjs': hook("throw new Error('no clay');") });
	expect((await gate(dir)).failures).toMatchObject([
		{ message: '.pnpmfile.cjs threw, so pnpm cannot pack: no clay' }
	]);
});

test.skipIf(process.platform === 'win32')(
	"the guide's step for release-please lets only a declared break pass",
	async () => {
		const workflows = read(checkout, 'docs/guides/publishing.md').matchAll(/```yaml\n([^]*?)```/g);
		const step = [...workflows]
			.flatMap(([, text]) => Object.values(parse(text).jobs).flatMap(({ steps }) => steps))
			.find(({ id }) => id === 'declared');
		const releaseFor = async (TITLE, BODY = '') => {
			const cwd = scratch();
			write(cwd, { output: '' });
			await start('bash', ['-ec', step.run], { cwd, env: { TITLE, BODY, GITHUB_OUTPUT: 'output' } }).finished;
			return read(cwd, 'output').trim().replace('release=', '');
		};
		expect(await releaseFor('fix(card)!: drop tone')).toBe('major');
		expect(await releaseFor('fix: drop tone', 'Why.\r\n\r\nBREAKING CHANGE: tone is gone')).toBe('major');

		const exports = sourceFiles()['package.json'].exports;
		const dir = sourceLibrary({}, { exports: { ...exports, './old': exports['.'] } });
		const github = await startGitHub();
		const act = async (...pull) =>
			runAction(dir, {
				github,
				inputs: { against: 'base', base: 'HEAD~', 'pack-dir': 'out', release: await releaseFor(...pull) }
			});
		commit(dir, { 'package.json': sourceFiles()['package.json'] });
		expect(await act('fix: say "hi!: there"', 'No BREAKING CHANGE: none')).toMatchObject({
			report: { findings: [{ rule: 'api-break' }] },
			outputs: { status: 'fail', tarballs: '[]' }
		});
		expect((await act('feat!: drop an entry')).outputs).toMatchObject({
			status: 'pass',
			tarballs: JSON.stringify([path.join(dir, 'out/kiln-1.0.0.tgz')])
		});
	}
);
