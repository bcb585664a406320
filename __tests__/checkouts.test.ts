// What differs from runner to runner for one commit: LFS, submodules, line ends, ownership.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import { startGitHub } from './support/github.ts';
import {
	below,
	builds,
	clone,
	commit,
	copiedLibrary,
	git,
	read,
	repository,
	scratch,
	sourceLibrary,
	untypedFiles,
	write
} from './support/library.ts';
import { runAction } from './support/runner.ts';

const posix = process.platform !== 'win32';

const hasLfs = spawnSync('git', ['lfs', 'version']).status === 0;

test.runIf(hasLfs || process.env.CI)(
	'what was built from LFS pointers is not restored where the files are real',
	async () => {
		const logo = 'The bytes of a picture.';
		const origin = copiedLibrary();
		git(origin, 'lfs', 'install', '--local');
		commit(origin, { '.gitattributes': '*.png filter=lfs -text\n', 'src/lib/logo.png': logo });
		const cache = ['--cache-dir', scratch()];
		const checkOut = ({ lfs }) => {
			const dir = clone(origin, '--no-checkout');
			git(dir, 'lfs', 'install', '--local', ...(lfs ? [] : ['--skip-smudge']));
			git(dir, 'checkout', '-q', 'main');
			return dir;
		};
		expect((await gate(checkOut({ lfs: false }), cache)).brief).toEqual([
			'warning lfs-pointer src/lib/logo.png'
		]);

		const real = checkOut({ lfs: true });
		expect(await gate(real, cache)).toMatchObject({
			cache: 'miss',
			brief: [],
			log: expect.stringContaining('LFS changed')
		});
		expect(read(real, 'dist/logo.png')).toBe(logo);
		expect((await gate(checkOut({ lfs: true }), cache)).cache).toBe('hit');
	}
);

test('errors for a submodule that was not checked out are not replayed once it is', async () => {
	const origin = copiedLibrary({ 'lib/a.js': "import './icons/star.js';" });
	git(origin, 'submodule', 'add', '-q', `file://${repository({ 'star.js': '' }, null)}`, 'src/lib/icons');
	commit(origin);
	const cache = ['--cache-dir', scratch()];
	expect((await gate(clone(origin), cache)).brief).toEqual(['error import-missing src/lib/a.js:1:8']);
	expect(await gate(clone(origin, '--recurse-submodules'), cache)).toMatchObject({
		cache: 'miss',
		brief: []
	});
});

test.each([
	['the same text', 'one\\ntwo\\n', []],
	['another text', 'one\\nthree\\n', ['error build-mutates-source notes.txt']]
])('under core.autocrlf, a generator that writes %s', async (_what, text, brief) => {
	const origin = copiedLibrary({}, {}, `fs.writeFileSync('notes.txt', '${text}');`);
	commit(origin, { 'notes.txt': 'one\ntwo\n' });
	const dir = clone(origin, '--no-checkout', '--config', 'core.autocrlf=true');
	execFileSync('git', ['checkout', '-q', 'main'], { cwd: dir });
	expect(read(dir, 'notes.txt')).toBe('one\r\ntwo\r\n');
	expect((await gate(dir)).brief).toEqual(brief);
});

test('a committed dist with a date in it passes with the documented settings, twice', async () => {
	const dir = copiedLibrary({}, {}, "fs.appendFileSync('dist/index.js', `// ${Date.now()}`);");
	execFileSync(process.execPath, ['build.js'], { cwd: dir });
	commit(dir, { '.gitignore': 'node_modules\n' });
	const build = ['--build', 'node build.js'];
	expect((await gate(dir, build)).findings).toMatchObject([
		{ fix: expect.stringContaining('"allow-dirty"') }
	]);

	commit(dir, {
		'svelte-gate.json': {
			ignore: [{ paths: ['dist'], rules: ['build-mutates-source'] }],
			'allow-dirty': ['dist']
		}
	});
	for (let round = 0; round < 2; round++) expect((await gate(dir, build)).brief).toEqual([]);
});

test("the action trusts a workspace that another user owns, and keeps the job's own git config", async () => {
	const workspace = scratch();
	fs.renameSync(sourceLibrary({ 'notes.txt': '' }), path.join(workspace, 'kiln'));
	write(workspace, { 'kiln/local.txt': '', excludes: 'local.txt\n' });
	const home = scratch();
	const env = {
		HOME: home,
		// git's own switch for acting as if it were so.
		GIT_TEST_ASSUME_DIFFERENT_OWNER: '1',
		GIT_CONFIG_COUNT: '1',
		GIT_CONFIG_KEY_0: 'core.excludesFile',
		GIT_CONFIG_VALUE_0: path.join(workspace, 'excludes')
	};
	expect(await gate(path.join(workspace, 'kiln'), [], env)).toMatchObject({ exit: 2 });
	const run = await runAction(workspace, { github: await startGitHub(), inputs: { packages: 'kiln' }, env });
	expect(run).toMatchObject({ status: 0, report: { findings: [], skipped: [] } });
	expect(fs.readdirSync(home)).toEqual([]);
});

test.runIf(posix)('in a workspace of 300 packages, no command line nears the limit of Windows', async () => {
	const others = Array.from({ length: 300 }, (_, index) => [
		`packages/other-${index}/package.json`,
		{ name: `@kiln/other-${index}`, private: true }
	]);
	const dir = repository({
		...Object.fromEntries(others),
		'package.json': { private: true, workspaces: ['packages/*'] },
		...below('packages/ui', untypedFiles({ 'svelte.config.js': null }))
	});
	const bin = scratch();
	const real = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();
	fs.writeFileSync(path.join(bin, 'git'), `#!/bin/sh\necho "$*" >> ${bin}/calls\nexec ${real} "$@"\n`, {
		mode: 0o755
	});
	expect((await gate(dir, [], { PATH: bin + path.delimiter + process.env.PATH })).exit).toBe(0);
	const calls = read(bin, 'calls').split('\n');
	expect(calls.some((line) => line.startsWith('grep'))).toBe(true);
	expect(Math.max(...calls.map(({ length }) => length))).toBeLessThan(4000);
});

test('a miss names the input that changed, in a clone that lacks the earlier commit', async () => {
	const origin = copiedLibrary();
	const cache = ['--cache-dir', scratch()];
	await gate(origin, cache);
	commit(origin, { 'src/lib/Rule.svelte': '<br />' });
	expect((await gate(clone(origin, '--depth=1'), cache)).packages[0].cacheReason).toMatch(
		/src\/lib\/Rule.svelte changed/
	);
});

test('a build that generates an ignored source file hits on its second run, and in a fresh clone', async () => {
	const dir = repository(
		untypedFiles(
			{
				'.gitignore': 'node_modules\ndist\n.svelte-kit\nsrc/lib/version.js\n',
				'svelte.config.js': null,
				'stamp.js':
					"import fs from 'node:fs';\nfs.writeFileSync('src/lib/version.js', 'export const version = 1;');\nfs.appendFileSync('node_modules/builds', 'x');"
			},
			{ scripts: { package: 'node stamp.js && svelte-package --types=false' } }
		)
	);
	const cache = ['--cache-dir', scratch()];
	await gate(dir, cache);
	for (const place of [dir, clone(dir)]) expect((await gate(place, cache)).cache).toBe('hit');
	expect(builds(dir)).toBe(1);
});

test('a Latin-1 byte in package.json is found at its line', async () => {
	const dir = copiedLibrary({}, { author: 'Ren\u00e9' });
	const text = read(dir, 'package.json');
	commit(dir, { 'package.json': Buffer.from(text, 'latin1') });
	const line = text.split('\n').findIndex((each) => each.includes('author')) + 1;
	expect(await gate(dir)).toMatchObject({ exit: 1, brief: [`error file-encoding package.json:${line}:16`] });
});
