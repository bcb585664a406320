// `svelte-gate init`, and actionlint on every workflow that we write or show.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkout, cli, start } from './support/cli.ts';
import { findActionlint } from './support/conda.ts';
import { startGitHub } from './support/github.ts';
import {
	below,
	clone,
	commit,
	exists,
	git,
	imageWithoutAlt,
	read,
	repository,
	scratch,
	sourceFiles,
	sourceLibrary,
	tree,
	write
} from './support/library.ts';
import { shapes } from './support/repositories.ts';
import { runAction } from './support/runner.ts';

const file = '.github/workflows/svelte-gate.yml';
const stepsOf = (text) => Object.values(parse(text).jobs).flatMap((job) => job.steps.slice(1));
const brief = ({ run, uses, with: inputs = {}, 'working-directory': folder }) =>
	[
		run ?? uses.split('@')[0],
		...Object.entries(inputs).map((pair) => pair.join('=')),
		...(folder ? ['in', folder] : [])
	].join(' ');

/** What npm would publish, copied to `folder`. */
function copyGate(folder) {
	for (const name of ['package.json', ...JSON.parse(read(checkout, 'package.json')).files])
		fs.cpSync(path.join(checkout, name), path.join(folder, name), { recursive: true });
}

describe('the workflow', { tags: ['slow'] }, () => {
	const written = {};
	beforeAll(async () => {
		const init = async ([name, [files]]) => {
			const dir = repository(files, null);
			const { stderr } = await cli(dir, ['init']);
			written[name] = stderr || read(dir, file);
		};
		await Promise.all(Object.entries(shapes).map(init));
	});

	test.each(Object.keys(shapes))('fits %s', (name) => {
		expect(stepsOf(written[name]).map(brief)).toEqual(shapes[name][1]);
	});

	test("passes actionlint, as do our own workflows and the docs'", ({ skip }) => {
		const actionlint = findActionlint();
		skip(!actionlint && !(process.env.CI && process.platform === 'linux'), 'actionlint is not installed');
		const pages = [read(checkout, 'README.md'), ...Object.values(tree(path.join(checkout, 'docs')))];
		const workflows = [
			...Object.values(written),
			...Object.values(tree(path.join(checkout, '.github/workflows'))),
			...pages.flatMap((page) => [...page.matchAll(/```yaml\n([^]*?)```/g)].map(([, text]) => text)),
			'on: push\njobs:\n  wrong:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: ./node_modules/svelte-gate\n        with: { nonsense: 1 }\n'
		];
		const named = workflows.map((text, index) => [`.github/workflows/${index}.yml`, text]);
		const action = { 'action.yml': read(checkout, 'action.yml'), 'dist/action.js': '' };
		const dir = repository(
			{ ...Object.fromEntries(named), ...action, ...below('node_modules/svelte-gate', action) },
			null
		);
		const { stdout } = spawnSync(actionlint, ['-format', '{{json .}}'], { cwd: dir, encoding: 'utf8' });
		// Only the last, which shows that the check can fail.
		expect(JSON.parse(stdout).map(({ message, snippet }) => `${message}\n${snippet}`)).toEqual([
			expect.stringContaining('input "nonsense" is not defined')
		]);
	});

	test("runs with its own inputs, through pnpm's link to the dev dependency", async () => {
		const manifest = { packageManager: 'pnpm@10.4.1', devDependencies: { 'svelte-gate': '0' } };
		const dir = repository(below('ui', sourceFiles({ 'lib/A.svelte': imageWithoutAlt }, manifest)));
		const stored = path.join(dir, 'ui/node_modules/.pnpm/svelte-gate@0/node_modules/svelte-gate');
		copyGate(stored);
		fs.symlinkSync(stored, path.join(dir, 'ui/node_modules/svelte-gate'), 'junction');
		await cli(dir, ['init']);
		commit(dir);

		const step = stepsOf(read(dir, file)).at(-1);
		expect(step).toEqual({ uses: './ui/node_modules/svelte-gate', with: { packages: 'ui' } });
		const actionFolder = path.join(dir, step.uses);
		expect(read(actionFolder, 'action.yml')).toBe(read(checkout, 'action.yml'));
		const result = await runAction(dir, { github: await startGitHub(), inputs: step.with, actionFolder });
		expect(result).toMatchObject({ status: 0, annotations: [{ level: 'warning', file: 'ui/lib/A.svelte' }] });
	});

	test('names the major tag of the repository that published the gate', async () => {
		const [gate, cwd] = [scratch(), repository(sourceFiles(), null)];
		copyGate(gate);
		const manifest = JSON.parse(read(gate, 'package.json'));
		const url = 'git+https://github.com/acme/svelte-gate.git';
		write(gate, { 'package.json': { ...manifest, repository: { url } } });
		const { stdout } = await start(process.execPath, [path.join(gate, 'dist/cli.js'), 'init'], { cwd })
			.finished;
		expect(stepsOf(read(cwd, file)).at(-1).uses).toBe(`acme/svelte-gate@v${parseInt(manifest.version)}`);
		expect(stdout).not.toContain('OWNER');
	});
});

test("init shows what it detects, takes the remote's default branch, and writes only the workflow", async () => {
	const origin = repository(sourceFiles({ '.releaserc.json': {} }), null);
	git(origin, 'branch', '-m', 'next+1');
	const dir = clone(origin);
	git(dir, 'switch', '-q', '-c', 'main');
	const { stdout, status } = await cli(dir, ['init']);
	expect(status).toBe(0);
	expect(stdout).toMatch(
		/Package +kiln\n[^]*npm, with no lockfile[^]*next\+1\n.*semantic-release[^]*replace OWNER/
	);
	expect(parse(read(dir, file)).on.push.branches).toEqual(['next\\+1']);
	expect(git(dir, 'status', '--porcelain', '-uall')).toBe(`?? ${file}`);
});

test('init asks for a build that it cannot find, saves it, and overwrites nothing', async () => {
	const dir = repository(
		sourceFiles({ [file]: '# ours\n' }, { exports: { svelte: './dist/index.js' } }),
		null
	);
	expect((await cli(dir, ['init'])).stdout).toContain('svelte-gate init --build');
	expect(exists(dir, 'svelte-gate.json')).toBe(false);
	await cli(dir, ['init', '--build', 'make lib']);
	expect((await cli(dir, ['init', '--build', 'make all'])).stdout).toContain(
		'Add this to it: "build":"make all"'
	);
	expect([JSON.parse(read(dir, 'svelte-gate.json')), read(dir, file)]).toEqual([
		{ build: 'make lib' },
		'# ours\n'
	]);
});

test('init writes no second workflow for pull requests', async () => {
	const ci = 'on: pull_request\njobs:\n  a:\n    steps:\n      - run: npx svelte-gate\n';
	const dir = repository(sourceFiles({ '.github/workflows/ci.yml': ci }), null);
	expect((await cli(dir, ['init'])).stdout).toContain('ci.yml runs svelte-gate already');
	expect(exists(dir, file)).toBe(false);
});

test.each([
	['There is no Svelte library in', { 'package.json': { name: 'plain' } }, []],
	['but not --fail-on', sourceFiles(), ['--fail-on', 'never']],
	['.yarnrc.yml is not valid YAML', sourceFiles({ '.yarnrc.yml': '[' }, { packageManager: 'yarn@4.9.1' }), []]
])('init says "%s", and writes nothing', async (message, files, flags) => {
	const dir = repository(files, null);
	expect(await cli(dir, ['init', ...flags])).toMatchObject({
		status: 2,
		stderr: expect.stringContaining(message)
	});
	expect(git(dir, 'status', '--porcelain')).toBe('');
});

test('a package in a folder named init or explain is still checked', async () => {
	const dir = sourceLibrary({
		...below('init', sourceFiles()),
		...below('explain', sourceFiles({}, { name: 'b' }))
	});
	const { stdout } = await cli(dir, ['init', 'explain', '--app', 'off', '--format', 'json']);
	expect(JSON.parse(stdout).packages.map(({ name }) => name)).toEqual(['kiln', 'b']);
	expect((await cli(dir, ['explain', 'import-case'])).stdout).toMatch(/^import-case\n/);
});
