import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import {
	below,
	clone,
	commit,
	copiedLibrary,
	git,
	install,
	repository,
	scratch,
	sourceFiles,
	sourceLibrary,
	write
} from './support/library.ts';

describe('clean workspace', () => {
	test('names each dirty path with its state, and never its contents', async () => {
		const dir = sourceLibrary({ 'a.txt': '1', 'b.txt': '1', 'c.txt': '1' });
		write(dir, { 'a.txt': 'hunter2', 'b.txt': 'hunter2', 'c.txt': null, 'new/d.txt': 'hunter2' });
		git(dir, 'add', 'b.txt');
		const report = await gate(dir, ['--dirty', 'fail']);
		expect(report.findings.map(({ file, message }) => [file, /was (\w+)/.exec(message)[1]])).toEqual([
			['a.txt', 'modified'],
			['b.txt', 'staged'],
			['c.txt', 'deleted'],
			['new/d.txt', 'untracked']
		]);
		expect(report).toMatchObject({ exit: 1, cache: 'skipped' });
		expect(JSON.stringify(report)).not.toContain('hunter2');
	});

	test('`dirty` decides the severity, and the cache stays out either way', async () => {
		const dir = sourceLibrary();
		write(dir, { 'a.txt': '' });
		expect(await gate(dir)).toMatchObject({
			exit: 0,
			cache: 'skipped',
			brief: ['warning workspace-dirty a.txt']
		});
		expect(await gate(dir, ['--dirty', 'ignore'])).toMatchObject({ exit: 0, cache: 'skipped', brief: [] });
	});

	test('an allowed path is no finding and keeps the cache, but its contents count unless it holds registry settings', async () => {
		const dir = sourceLibrary({ 'svelte-gate.json': { 'allow-dirty': ['.npmrc', 'gen'] } });
		write(dir, { '.npmrc': 'token=1', 'gen/a': '1' });
		expect(await gate(dir, ['--dirty', 'fail'])).toMatchObject({ exit: 0, cache: 'miss', brief: [] });
		write(dir, { '.npmrc': 'token=2' });
		expect((await gate(dir)).cache).toBe('hit');
		write(dir, { 'gen/a': '2' });
		expect((await gate(dir)).cache).toBe('miss');
	});

	test.skipIf(process.platform === 'win32')('odd file names survive', async () => {
		const names = [' lead', 'a -> b', 'line\nbreak', 'quote"d', 'trail ', '日本語'];
		const dir = sourceLibrary();
		write(dir, Object.fromEntries(names.map((name) => [name, ''])));
		expect((await gate(dir)).findings.flatMap(({ file, others = [] }) => [file, ...others])).toEqual(names);
	});

	test('a shallow clone with a detached HEAD and a linked worktree are clean', async () => {
		const origin = sourceLibrary();
		commit(origin);
		const shallow = clone(origin, '--depth', '1');
		git(shallow, 'checkout', '-q', '--detach');
		const linked = path.join(scratch(), 'linked');
		git(origin, 'worktree', 'add', '-q', linked);
		install(linked);
		for (const dir of [shallow, linked])
			expect(await gate(dir)).toMatchObject({ exit: 0, cache: 'miss', brief: [] });
	});

	test('paths inside a submodule are named, before and after the build', async () => {
		const dir = copiedLibrary({}, {}, "fs.appendFileSync('vendor/a.txt', '!');");
		git(dir, 'submodule', 'add', '-q', repository({ 'a.txt': '1' }, null), 'vendor');
		commit(dir);
		write(dir, { 'vendor/a.txt': '2' });
		expect((await gate(dir)).brief).toEqual([
			'error build-mutates-source vendor/a.txt',
			'warning workspace-dirty vendor/a.txt'
		]);
	});

	test.each([
		['there is no git repository', () => {}],
		['the repository has no commit', (dir) => git(dir, 'init', '-q')]
	])('when %s, the rest is still checked', async (reason, prepare) => {
		const dir = scratch();
		write(dir, sourceFiles({ 'lib/A.svelte': '{#if}' }));
		install(dir);
		prepare(dir);
		const report = await gate(dir);
		expect(report).toMatchObject({
			exit: 1,
			cache: 'skipped',
			brief: ['error compile-error lib/A.svelte:1:5']
		});
		expect(report.skipped).toContainEqual({
			check: 'the git checks and the cache',
			reason,
			rules: ['workspace-dirty']
		});
	});

	test('a package that git ignores is never cached', async () => {
		const dir = repository({ '.gitignore': 'node_modules\ntmp\n' });
		write(dir, below('tmp', sourceFiles()));
		expect((await gate(dir, ['tmp'])).packages[0]).toMatchObject({
			cache: 'skipped',
			cacheReason: 'git ignores tmp/package.json'
		});
	});
});

describe('no source mutation', () => {
	test('names what the build changed, created and deleted, and caches nothing', async () => {
		const dir = copiedLibrary(
			{ a: '1', b: '1' },
			{},
			"fs.writeFileSync('a', '2'); fs.rmSync('b'); fs.writeFileSync('c', '');"
		);
		const report = await gate(dir);
		expect(
			report.findings.map(({ rule, file, message }) => `${rule} ${file} ${message.split(' ')[2]}`)
		).toEqual([
			'build-mutates-source a changed',
			'build-mutates-source b deleted',
			'build-mutates-source c created'
		]);
		git(dir, 'checkout', '.');
		fs.rmSync(path.join(dir, 'c'));
		expect((await gate(dir)).cache).toBe('miss');
	});

	test('sees a second edit to a dirty file and an edit undone, but not a rewrite of the same bytes', async () => {
		const dir = copiedLibrary(
			{ a: '1', b: '1', c: '1' },
			{},
			"for (const [name, text] of ['a3', 'b1', 'c2']) fs.writeFileSync(name, text);"
		);
		write(dir, { a: '2', b: '2', c: '2' });
		expect((await gate(dir, ['--dirty', 'ignore'])).brief).toEqual([
			'error build-mutates-source a',
			'error build-mutates-source b'
		]);
	});

	test('a commit during the build hides nothing', async () => {
		const build = 'node build.js && git -c user.name=t -c user.email=t@example.com commit -qam stamp';
		const dir = copiedLibrary({ a: '1' }, { scripts: { build } }, "fs.writeFileSync('a', '2');");
		expect((await gate(dir, ['--build', build])).brief).toEqual([
			'error build-mutates-source a',
			'notice build-moves-head package.json'
		]);
	});
});
