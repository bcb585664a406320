import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, gate } from './support/cli.ts';
import { startGitHub } from './support/github.ts';
import { below, builds, copiedFiles, imageWithoutAlt, repository, sourceFiles } from './support/library.ts';
import { pullRequest } from './support/pull-request.ts';
import { runAction } from './support/runner.ts';

const globs = ['packages/*', 'apps/**', '!packages/draft'];
const root = { 'package.json': { private: true, workspaces: globs } };

test.each([
	['npm, Yarn and Bun', root],
	[
		'the object form',
		{ 'package.json': { workspaces: { packages: globs.map((glob) => glob.replace(/^p/, './p')) } } }
	],
	['pnpm', { 'pnpm-workspace.yaml': `packages:\n${globs.map((glob) => `  - '${glob}'\n`).join('')}` }]
])('finds the publishable Svelte packages, dependencies first: %s', async (_name, files) => {
	const dir = repository({
		...files,
		...below('packages/a', sourceFiles({}, { name: 'a', dependencies: { z: '1.0.0' } })),
		...below('packages/z', sourceFiles({}, { name: 'z' })),
		...below('packages/draft', sourceFiles({}, { name: 'draft' })),
		...below('packages/tests', sourceFiles({}, { name: 'tests', private: true })),
		'packages/react/package.json': { name: 'react-ui', exports: './index.js' },
		'apps/docs/site/package.json': { name: 'site', dependencies: { svelte: '5' } }
	});
	expect((await cli(dir, ['packages'])).stdout).toBe('["packages/z","packages/a"]\n');
	expect((await cli(path.join(dir, 'packages/tests'), ['packages'])).stdout).toBe('["packages/tests"]\n');
});

test('a workspace with nothing to check is no pass', async () => {
	const dir = repository({ ...root, 'packages/a/package.json': { name: 'a' } });
	expect(await cli(dir)).toMatchObject({
		status: 2,
		stderr: expect.stringContaining('no publishable Svelte package')
	});
});

function workspace(coreCode = '') {
	const core = { name: 'core', peerDependencies: undefined, exports: './dist/index.js' };
	const dir = repository({
		...root,
		...below('packages/core', copiedFiles({ 'lib/Rule.svelte': null }, core, coreCode)),
		...below(
			'packages/a',
			copiedFiles(
				{ 'lib/a.js': "import 'core';" },
				{ name: 'a', dependencies: { core: '1.0.0' } },
				"await import('core');"
			)
		),
		...below(
			'packages/b',
			copiedFiles({ 'lib/B.svelte': imageWithoutAlt }, { name: 'b', devDependencies: { core: '1.0.0' } })
		)
	});
	fs.symlinkSync(path.join(dir, 'packages/core'), path.join(dir, 'node_modules/core'), 'junction');
	return dir;
}

test('builds a dependency once, before those that need it, and gives each package its own entry', async () => {
	const dir = workspace();
	expect(await gate(dir)).toMatchObject({
		exit: 0,
		packages: [
			{ name: 'a', dir: 'packages/a', cache: 'miss' },
			{ name: 'b', cache: 'miss' }
		],
		findings: [{ file: 'packages/b/src/lib/B.svelte', package: 'b' }],
		skipped: []
	});
	expect((await gate(dir, ['packages/b'])).cache).toBe('hit');
	expect(['core', 'a', 'b'].map((name) => builds(path.join(dir, 'packages', name)))).toEqual([1, 1, 1]);
});

test("a dependency's failed build is the finding, and hides no other package", async () => {
	const report = await gate(workspace("fs.rmSync('dist', { recursive: true }); process.exit(1);"));
	expect(report.packages.map(({ status }) => status)).toEqual(['fail', 'pass']);
	expect(report.findings.map(({ rule, file }) => `${rule} ${file}`)).toEqual([
		'build-failed packages/core/package.json',
		'compile-warning packages/b/src/lib/B.svelte'
	]);
});

test('a package that cannot be checked hides no other', async () => {
	const dir = repository({
		...root,
		...below('packages/a', sourceFiles({ 'svelte.config.js': 'process.exit(5);' }, { name: 'a' })),
		...below('packages/b', sourceFiles({ 'lib/B.svelte': imageWithoutAlt }, { name: 'b' }))
	});
	expect(await gate(dir)).toMatchObject({
		exit: 2,
		packages: [{ status: 'error' }, { status: 'pass' }],
		findings: [{ package: 'b' }],
		failures: [{ package: 'a' }]
	});
});

test('mode: packages feeds a matrix whose jobs keep their own comment and check run', async () => {
	const github = await startGitHub();
	const library = (name) =>
		below(`packages/${name}`, sourceFiles({ 'lib/A.svelte': imageWithoutAlt.repeat(11) }, { name }));
	const pull = pullRequest(repository(root), { ...library('a'), ...library('b') });
	const { outputs } = await runAction(pull.dir, { ...pull, github, inputs: { mode: 'packages' } });
	const matrix = JSON.parse(outputs.packages);
	for (const packages of [...matrix, ...matrix])
		await runAction(pull.dir, {
			...pull,
			github,
			matrix: { package: packages },
			inputs: { packages, comment: 'true', cache: 'false' }
		});
	expect(github.comments.map(({ body }) => /packages\/\w/.exec(body)[0])).toEqual([
		'packages/a',
		'packages/b'
	]);
	expect(github.checkRuns.slice(0, 2).map(({ name }) => name)).toEqual([
		'svelte-gate (packages/a)',
		'svelte-gate (packages/b)'
	]);
});

test('so do the jobs of a matrix over anything else', { tags: ['slow'] }, async () => {
	const github = await startGitHub();
	const pull = pullRequest(repository(sourceFiles({ 'lib/A.svelte': '' })), {
		'lib/A.svelte': imageWithoutAlt.repeat(11)
	});
	for (const node of [22, 24, 22])
		await runAction(pull.dir, { ...pull, github, matrix: { node }, inputs: { comment: 'true' } });
	expect(github.comments).toHaveLength(2);
	expect(github.checkRuns.map(({ name }) => name)).toEqual([
		'svelte-gate (22)',
		'svelte-gate (24)',
		'svelte-gate (22)'
	]);
});
