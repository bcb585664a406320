// `--fix` and `--patch`: what they touch, what they leave, and what they say.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { planRewrites } from '../../src/findings/fix/rewrites.ts';
import { writeRewrites } from '../../src/findings/fix/write.ts';
import { cli, gate } from '../support/cli.ts';
import {
	below,
	commit,
	copiedLibrary,
	git,
	read,
	repository,
	scratch,
	sourceFiles,
	sourceLibrary,
	tree,
	write
} from '../support/library.ts';
import { pack } from '../witnesses/harness/pack.ts';

const one = 'export const one = 1;\n';
const [wrong, right] = ["export * from './_one';\n", "export * from './_one.js';\n"];
const twice = { 'lib/_one.js': one, 'lib/a.js': wrong, 'lib/b.js': wrong };
const changed = (dir) => git(dir, 'diff', '--name-only').split('\n').filter(Boolean);

test('a check says what would be fixed, from the cache too, and edits nothing', async () => {
	const dir = sourceLibrary(twice);
	const [miss, hit] = [await gate(dir), await gate(dir)];
	const at = { line: 1, column: 16, endLine: 1, endColumn: 22, text: './_one.js' };
	expect(miss.findings.map(({ edits }) => edits)).toEqual([
		[
			{ file: 'lib/a.js', ...at },
			{ file: 'lib/b.js', ...at }
		]
	]);
	expect([hit.cache, hit.findings]).toEqual(['hit', miss.findings]);
	expect((await cli(dir)).stdout).toContain(
		'`svelte-gate --fix` would fix 1 finding, with 2 edits in 2 files.'
	);
	expect(changed(dir)).toEqual([]);

	const { stdout, status } = await cli(dir, ['--fix', '--fail-on', 'warning', '--dirty', 'fail']);
	expect(stdout).toContain('Fixed import-specifier with 2 edits in lib/a.js, lib/b.js.');
	expect([status, read(dir, 'lib/a.js')]).toEqual([0, right]);
});

test('in a dirty tree; the exit status is that of what is left, and settings keep a file out', async () => {
	const dir = sourceLibrary({ ...twice, 'svelte-gate.json': { ignore: [{ paths: ['lib/b.js'] }] } });
	write(dir, { 'lib/a.js': `// not committed\n${wrong}`, 'lib/Rule.svelte': '{#if}' });
	fs.chmodSync(path.join(dir, 'lib/a.js'), 0o755);
	const { exit, findings, fixed } = await gate(dir, ['--fix']);
	expect([exit, findings.map(({ rule }) => rule), fixed.map(({ file }) => file)]).toEqual([
		1,
		['compile-error'],
		['lib/a.js']
	]);
	expect([read(dir, 'lib/a.js'), read(dir, 'lib/b.js')]).toEqual([`// not committed\n${right}`, wrong]);
	if (process.platform !== 'win32') expect(fs.statSync(path.join(dir, 'lib/a.js')).mode & 0o777).toBe(0o755);
	expect(git(dir, 'ls-files', '--others', '--exclude-standard')).toBe('');
});

test('edits that clash take a round each', async () => {
	const dir = sourceLibrary(
		{
			'lib/a.js': "import './_a.js';\nimport './_b.js';\nexport const a = 1;\n",
			'lib/_a.js': 'globalThis.a = 1;\n',
			'lib/_b.js': 'globalThis.b = 1;\n'
		},
		{ sideEffects: false }
	);
	const { findings, log } = await gate(dir, ['--fix']);
	expect([findings, log.match(/Checking again/g).length]).toEqual([[], 2]);
	expect(JSON.parse(read(dir, 'package.json')).sideEffects.sort()).toEqual(['./lib/_a.js', './lib/_b.js']);
});

test('outputs, ignored files, links, other encodings and what the build changes have no edits', async () => {
	const files = Object.fromEntries(
		['ignored', 'linked', 'latin', 'stamped', 'made', 'plain'].map((name) => [`lib/${name}.js`, wrong])
	);
	const build = `fs.copyFileSync('shared.js', 'dist/linked.js');\nfs.appendFileSync('src/lib/stamped.js', '\\n');\nfs.writeFileSync('dist/made.js', ${JSON.stringify(wrong)});`;
	const dir = copiedLibrary({ 'lib/_one.js': one, ...files }, {}, `fs.rmSync('dist/linked.js');\n${build}`);
	git(dir, 'rm', '-q', 'src/lib/ignored.js', 'src/lib/linked.js', 'src/lib/made.js');
	fs.symlinkSync('../../shared.js', path.join(dir, 'src/lib/linked.js'));
	commit(dir, {
		'.gitignore': 'node_modules\ndist\nignored.js\n',
		'shared.js': wrong,
		'src/lib/ignored.js': wrong,
		'src/lib/latin.js': Buffer.from(`${wrong}// é\n`, 'latin1')
	});
	const { findings } = await gate(dir);
	const { others, edits } = findings.find(({ rule }) => rule === 'import-specifier');
	expect([others.length, edits.map(({ file }) => file)]).toEqual([5, ['src/lib/plain.js']]);
});

test('a tarball has no edits', async () => {
	const { tarball } = await pack(sourceLibrary(twice));
	const { findings, fixed } = await gate(scratch(), [tarball, '--fix']);
	expect([findings.map(({ rule, edits }) => [rule, edits]), fixed]).toEqual([
		[['import-specifier', undefined]],
		[]
	]);
});

test('a file that changed since it was read, or is read-only, is left alone with the reason', async () => {
	const dir = sourceLibrary({ ...twice, 'lib/c.js': wrong, 'lib/d.js': wrong });
	const { findings } = await gate(dir);
	write(dir, { 'lib/a.js': `// moved down\n${wrong}` });
	const planned = planRewrites(findings, dir);
	write(dir, { 'lib/b.js': one });
	fs.chmodSync(path.join(dir, 'lib/c.js'), 0o444);
	expect(writeRewrites(planned, dir).skipped).toEqual([
		{ check: 'the edits to lib/a.js', reason: 'it has changed since it was read' },
		{ check: 'the edits to lib/b.js', reason: 'it has changed since it was read' },
		{ check: 'the edits to lib/c.js', reason: 'it is read-only' }
	]);
	expect(['a', 'b', 'c', 'd'].map((name) => read(dir, `lib/${name}.js`))).toEqual([
		`// moved down\n${wrong}`,
		one,
		wrong,
		right
	]);
});

test('the patch gives what `--fix` gives, from a package in a folder', async () => {
	const files = { ...twice, 'lib/b.js': `\uFEFF// b\r\n${wrong.trim()}`, 'lib/é ü.js': wrong };
	const dir = repository(below('ui', sourceFiles(files)));
	const [ui, patch] = [path.join(dir, 'ui'), path.join(scratch(), 'new/fixes.patch')];
	expect((await cli(ui, ['--patch', patch])).status).toBe(0);
	expect(changed(dir)).toEqual([]);
	git(dir, 'apply', patch);
	const patched = tree(ui);
	git(dir, 'checkout', '.');

	const offered = fs.readFileSync(patch, 'utf8');
	expect((await gate(ui, ['--fix', '--patch', patch])).findings).toEqual([]);
	expect([tree(ui), fs.readFileSync(patch, 'utf8')]).toEqual([patched, offered]);
});

test('nothing but the flag edits the source or writes the patch', async () => {
	const dir = sourceLibrary({ ...twice, 'svelte-gate.json': { patch: 'migration.patch' } });
	await gate(dir);
	expect(git(dir, 'status', '--porcelain')).toBe('');
	expect((await cli(dir, ['--fix', '--watch'])).both).toContain('--fix cannot be used while watching.');
	expect((await cli(dir, ['migration', '--fix'])).both).toContain('--fix belongs to `svelte-gate check`.');
	write(dir, { 'svelte-gate.json': { fix: true } });
	expect(await cli(dir)).toMatchObject({ status: 2, both: expect.stringContaining('fix is no setting') });
});
