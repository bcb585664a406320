// Libraries whose build assembles what is published, manifest and all, in a folder of its own.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import {
	clone,
	commit,
	exists,
	imageWithoutAlt,
	packagedFiles,
	read,
	repository,
	scratch,
	script,
	tree,
	write
} from './support/library.ts';

const published = {
	name: 'kiln',
	version: '1.0.0',
	type: 'module',
	sideEffects: false,
	peerDependencies: { svelte: '^5.0.0' },
	exports: { '.': { types: './index.d.ts', svelte: './index.js' } }
};
const assemble = (from, folder, manifest) =>
	`import fs from 'node:fs';\nfs.cpSync('${from}', '${folder}', { recursive: true });\nfs.writeFileSync('${folder}/package.json', ${JSON.stringify(JSON.stringify({ ...published, ...manifest }))});\n`;

const library = ({ files, manifest, generated, folder = 'package' } = {}) =>
	repository({
		'.gitignore': 'node_modules\npackage\nout\n',
		'package.json': {
			...published,
			exports: undefined,
			svelte: './src/index.js',
			scripts: { package: 'node assemble.js' },
			...manifest
		},
		'assemble.js': assemble('src', folder, generated),
		'src/Rule.svelte': '<hr />\n',
		'src/index.js': "export { default } from './Rule.svelte';\n",
		'src/index.d.ts': 'export {};\n',
		'demo/App.svelte': script("import 'undeclared';"),
		...files
	});

test('the folder is found, judged at its source lines, and restored from the cache', async () => {
	const dir = library({ files: { 'src/Rule.svelte': `<hr />\n${imageWithoutAlt}` } });
	const cache = ['--cache-dir', scratch()];
	const brief = ['warning compile-warning src/Rule.svelte:2:1'];
	expect(await gate(dir, cache)).toMatchObject({ brief, log: expect.stringContaining('the folder package') });
	expect(await gate(dir, cache)).toMatchObject({ brief, cache: 'hit' });
	const fresh = clone(dir);
	expect(await gate(fresh, cache)).toMatchObject({ brief, cache: 'hit' });
	expect(tree(path.join(fresh, 'package'))).toEqual(tree(path.join(dir, 'package')));
});

test("a finding in the generated manifest is shown at the script, and one that is copied at the root's key", async () => {
	const dependencies = { clay: 'link:../clay' };
	const generated = { dependencies, exports: { ...published.exports, './a.css': './a.css' } };
	expect(
		(await gate(library({ generated, manifest: { dependencies, devDependencies: { svelte: '5' } } })))
			.findings
	).toMatchObject([
		{
			rule: 'exports-target-missing',
			file: 'package.json',
			excerpt: expect.stringContaining('"package"'),
			message: expect.stringContaining('package/package.json')
		},
		{ rule: 'dependency-local', file: 'package.json', excerpt: expect.stringContaining('"clay"') }
	]);
});

test('a manifest that is written beside the output of svelte-package counts', async () => {
	const files = {
		'src/lib/A.svelte': imageWithoutAlt,
		'svelte.config.js': null,
		'assemble.js': assemble('dist', 'package')
	};
	const dir = repository(
		packagedFiles(
			{ ...files, '.gitignore': 'node_modules\ndist\npackage\n.svelte-kit\n' },
			{ files: undefined, exports: undefined, scripts: { build: 'svelte-package && node assemble.js' } }
		)
	);
	expect((await gate(dir)).brief).toEqual(['warning compile-warning src/lib/A.svelte:1:1']);
});

test('a stale folder, or one with another name in it, is not taken for the package', async () => {
	const dir = library({ generated: { name: 'demo' }, folder: 'out' });
	write(dir, { 'package/package.json': published });
	expect((await gate(dir)).findings[0].rule).toBe('exports-missing');
	expect(exists(dir, 'package/package.json')).toBe(true);
});

test('two folders need publish-dir, which also clears what is stale', async () => {
	const dir = library();
	commit(dir, {
		'assemble.js': `${read(dir, 'assemble.js')}fs.cpSync('package', 'out', { recursive: true });`
	});
	expect(await gate(dir)).toMatchObject({
		exit: 2,
		failures: [{ message: expect.stringMatching(/out, package .*publish-dir/) }]
	});
	write(dir, { 'package/stale.js': '' });
	expect(await gate(dir, ['--publish-dir', './package/'])).toMatchObject({ exit: 0, brief: [] });
	expect(exists(dir, 'package/stale.js')).toBe(false);
});

test.each([
	['../elsewhere', /not a folder of the package/],
	['out', /no package.json after the build/]
])('publish-dir %s is refused with the cause', async (folder, message) => {
	expect((await gate(library(), ['--publish-dir', folder])).failures).toMatchObject([
		{ message: expect.stringMatching(message) }
	]);
});

test('with no build, the folder that an earlier step assembled is judged, and a change to it is a miss', async () => {
	const dir = library();
	execFileSync(process.execPath, ['assemble.js'], { cwd: dir });
	expect((await gate(dir, ['--build', 'none'])).brief).toEqual([]);
	write(dir, { 'package/Rule.svelte': null });
	expect((await gate(dir, ['--build', 'none'])).brief).toEqual(['error import-missing src/index.js:1:25']);
});

test("under pnpm's publishConfig.directory, that folder's own manifest counts", async () => {
	const dir = library({
		files: { 'pnpm-lock.yaml': '' },
		manifest: { publishConfig: { directory: 'package' } }
	});
	expect(await gate(dir)).toMatchObject({ exit: 0, brief: [] });
});

test('packager 1 is refused once, before it runs', async () => {
	const dir = repository(packagedFiles(), null);
	write(dir, {
		'node_modules/@sveltejs/package/package.json': { version: '1.0.2' },
		'node_modules/svelte/package.json': { version: '3.59.2' }
	});
	expect(await gate(dir)).toMatchObject({
		exit: 2,
		findings: [],
		failures: [{ message: expect.stringContaining('1.0.2 is not supported') }]
	});
});
