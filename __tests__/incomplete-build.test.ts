// A file that is missing because another script writes it.
import { expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import { repository } from './support/library.ts';

const manifest = {
	name: 'kiln',
	version: '1.0.0',
	type: 'module',
	sideEffects: false,
	files: ['lib', 'types'],
	exports: { '.': { types: './types/index.d.ts', default: './lib/index.js' } },
	peerDependencies: { svelte: '^5.0.0' },
	scripts: { test: 'exit 1', 'build:css': 'node -e 0', 'build:docs': 'npm test && node docs.js' }
};
const files = {
	'.gitignore': 'node_modules\ntypes\n',
	'package.json': manifest,
	'lib/index.js': 'export const heat = 1;\n',
	'docs.js':
		"import fs from 'node:fs';\nfs.mkdirSync('types');\nfs.writeFileSync('types/index.d.ts', 'export declare const heat: 1;');\n"
};
const quick = ['--app', 'off', '--cache', 'false'];

test('the finding says what to pass, and passing it builds the file without the tests', async () => {
	const dir = repository(files);
	const { exit, findings, skipped } = await gate(dir, quick);
	expect(exit).toBe(1);
	expect(findings).toMatchObject([
		{
			rule: 'exports-target-missing',
			message: expect.stringMatching(/^svelte-gate probably did not run.*"build:docs".*"build:css"/)
		}
	]);
	expect(JSON.stringify(skipped)).toContain('types/index.d.ts');
	const [, build] = /--build "(.+?)"/.exec(findings[0].fix);
	expect(await gate(dir, [...quick, '--build', build])).toMatchObject({ exit: 0, findings: [] });
});

test('a path that git does not ignore is simply wrong', async () =>
	expect(
		(await gate(repository({ ...files, '.gitignore': 'node_modules\n' }), quick)).findings
	).toMatchObject([{ message: expect.stringMatching(/^`exports/) }]));

test('a folder that was assembled earlier is named', async () => {
	const dir = repository({
		'.gitignore': 'node_modules\nout\n',
		'package.json': { ...manifest, scripts: {}, files: undefined, exports: './index.js' },
		'out/package.json': { ...manifest, exports: './index.js' },
		'out/index.js': 'export {};\n'
	});
	expect((await gate(dir, quick)).findings).toContainEqual(
		expect.objectContaining({ fix: expect.stringContaining('--publish-dir out') })
	);
});

test("another package's build is not blamed for a wrong path in an assembled folder", async () => {
	const dir = repository({
		'.gitignore': 'node_modules\nout\n',
		'package.json': {
			...manifest,
			scripts: { 'build:plain': 'cp package.json b.css plain', 'build:css': 'sass a' }
		},
		'out/package.json': { ...manifest, files: undefined, exports: { './a': './a.css', './b': './b.css' } },
		'out/a.css': 'a {}\n'
	});
	const { findings } = await gate(dir, [...quick, '--build', 'none', '--publish-dir', 'out']);
	expect(findings.filter(({ rule }) => rule === 'exports-target-missing')).toMatchObject([
		{ message: expect.stringMatching(/^`exports/) }
	]);
});
