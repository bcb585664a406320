import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { tarballOf } from '../scripts/npm-packages.ts';
import { gate } from './support/cli.ts';
import { archive, exists, scratch, sourceFiles, write } from './support/library.ts';

function check(bytes) {
	const dir = scratch();
	write(dir, { 'kiln.tgz': bytes });
	return gate(dir, ['check', 'kiln.tgz']);
}

test('runs the rules with paths from the package root, and none of its code', async () => {
	const witness = scratch();
	const code = `import fs from 'node:fs';\nfs.writeFileSync(${JSON.stringify(path.join(witness, 'ran'))}, '');\n`;
	const files = sourceFiles(
		{
			'svelte.config.js': code,
			'.pnp.cjs': 'process.exit(9);',
			'node_modules/svelte/compiler.js': code,
			'lib/a.js': `${code}window.a = 1;`,
			'lib/A.svelte': '{#if}'
		},
		{ scripts: { prepack: 'node svelte.config.js' } }
	);
	expect(await check(archive(files))).toMatchObject({
		exit: 1,
		packages: [{ name: 'kiln', dir: '.', cache: 'skipped' }],
		brief: [
			'error compile-error lib/A.svelte:1:5',
			'error ssr-import-throws lib/a.js:3:1',
			'notice files-unreached svelte.config.js'
		]
	});
	expect(exists(witness, 'ran')).toBe(false);
});

test('a package for Svelte 4 alone is not held to the bundled compiler', async () => {
	const files = sourceFiles(
		{ 'lib/A.svelte': '<table><tr></tr></table>' },
		{ peerDependencies: { svelte: '^4.0.0' } }
	);
	const report = await check(archive(files));
	expect(report.brief).toEqual([]);
	expect(report.skipped.map(({ check }) => check)).toContain('compiling');
});

test('links are left out, so nothing is written through one', async () => {
	const outside = scratch();
	const extra = [
		{ path: 'package/out', type: 'SymbolicLink', linkpath: outside },
		{ path: 'package/out/a.txt', body: 'a' }
	];
	expect((await check(archive(sourceFiles(), extra))).exit).toBe(0);
	expect(exists(outside, 'a.txt')).toBe(false);
});

test.each([
	[
		'a path that climbs out',
		archive(sourceFiles(), [{ path: 'package/../../a.txt' }]),
		/leads out of the package/
	],
	['an absolute path', archive(sourceFiles(), [{ path: '/a.txt' }]), /leads out of the package/],
	[
		'a file past the size limit',
		archive(sourceFiles(), [{ path: 'package/big', size: 2 ** 30 }]),
		/limit of 512 MiB/
	],
	[
		'padding past the size limit',
		Buffer.concat([archive(sourceFiles()), ...Array(33).fill(gzipSync(Buffer.alloc(2 ** 24)))]),
		/limit of 512 MiB/
	],
	['a cut-off download', archive(sourceFiles()).subarray(0, 200), /cannot be read/],
	['something else', Buffer.from('<html>'), /cannot be read/],
	['no manifest', archive({ 'a.js': '' }), /no package.json/],
	['a bad manifest', archive({ 'package.json': '{' }), /kiln.tgz.package.json:1:2 is not valid JSON/]
])('refuses %s', async (_name, bytes, message) => {
	expect(await check(bytes)).toMatchObject({
		exit: 2,
		failures: [{ message: expect.stringMatching(message) }]
	});
});

test('@threlte/core 8.6.0 allows Svelte 5.0 but needs 5.25', async () => {
	const { findings } = await gate(scratch(), [tarballOf('@threlte/core', '8.6.0')]);
	expect(findings.filter(({ severity }) => severity === 'error')).toMatchObject([
		{ rule: 'peer-range-too-low', fix: expect.stringContaining('>=5.25.0') }
	]);
});
