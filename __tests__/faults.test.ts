import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { checkout, cli, gate, startCli } from './support/cli.ts';
import {
	builds,
	copiedLibrary,
	exists,
	git,
	imageWithoutAlt,
	packagedLibrary,
	read,
	scratch,
	sourceLibrary,
	tree,
	write
} from './support/library.ts';

const posix = process.platform !== 'win32';
const until = (check) => vi.waitUntil(check, { timeout: 60_000, interval: 20 });

/** Code that starts a helper, notes both process ids, and then does `rest`. */
const withChild = (rest) => `{
	const { spawn } = await import('node:child_process');
	const { renameSync, writeFileSync } = await import('node:fs');
	const child = spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'inherit' });
	writeFileSync('node_modules/pids.draft', process.pid + ' ' + child.pid);
	renameSync('node_modules/pids.draft', 'node_modules/pids');
	${rest}
}`;
const hang = withChild('for (;;);');

function isAlive(pid) {
	try {
		process.kill(pid, 0);
		// Where nothing reaps orphans, they linger as zombies.
		return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
	} catch {
		return false;
	}
}
const allEnd = (dir) => until(() => !read(dir, 'node_modules/pids').split(' ').map(Number).some(isAlive));
const failure = (pattern) => ({
	exit: 2,
	status: 'error',
	failures: [{ message: expect.stringMatching(pattern) }]
});

describe('project code that misbehaves', () => {
	test('a build that hangs is stopped with its children, and what it changed is still reported', async () => {
		const dir = copiedLibrary({ a: '1' }, {}, `fs.writeFileSync('a', '2'); ${hang}`);
		expect(await gate(dir, ['--timeout', '4'])).toMatchObject({
			...failure(/`node build.js` was stopped after 4 s/),
			brief: ['error build-mutates-source a']
		});
		await allEnd(dir);
	});

	test.runIf(posix)('a build that leaves children behind', async () => {
		const dir = copiedLibrary({}, {}, withChild('process.exit(0);'));
		expect((await gate(dir)).exit).toBe(0);
		await allEnd(dir);
	});

	test('a build that floods its output', async () => {
		const flood =
			"const line = 'x'.repeat(1e6) + '\\n'; for (let i = 0; i < 600; i++) await new Promise((done) => process.stdout.write(line, done)); console.log('the end'); process.exitCode = 1;";
		const report = await gate(copiedLibrary({}, {}, flood));
		expect(report.findings).toMatchObject([
			{ rule: 'build-failed', message: expect.stringMatching(/the end$/) }
		]);
		expect(report.log.length).toBeLessThan(100_000);
	});

	test.each([
		[
			'dies',
			"console.error('last words'); await new Promise((done) => setTimeout(done, 200)); process.kill(process.pid, 'SIGKILL');",
			/loading the Svelte config died[^]*last words/
		],
		['hangs', 'for (;;);', /loading the Svelte config was stopped after 4 s/]
	])('a worker that %s', async (_name, code, message) => {
		const dir = sourceLibrary({ 'svelte.config.js': withChild(code) });
		expect(await gate(dir, ['--timeout', '4'])).toMatchObject(failure(message));
		await allEnd(dir);
	});

	test.each([
		['hangs', 'for (;;);', /importing .*index.js on a server was stopped after 4 s/],
		['ends the process', 'process.exit(0);', /importing .*index.js on a server died \(exit status 0\)/]
	])('an import that %s hides no other finding, and is not cached', async (_name, code, message) => {
		const dir = sourceLibrary({ 'lib/a.js': code, 'lib/A.svelte': imageWithoutAlt });
		expect(await gate(dir, ['--timeout', '4'])).toMatchObject({
			...failure(message),
			brief: ['warning compile-warning lib/A.svelte:1:1']
		});
		expect((await gate(dir, ['--timeout', '4'])).cache).toBe('miss');
	});

	test('code that messages its parent or reads standard input disturbs nothing', async () => {
		const code = [
			"import fs from 'node:fs';",
			"process.send?.({ result: 'ready' });",
			"if (fs.readFileSync(0, 'utf8')) throw new Error('There was input.');",
			// A line separator that JSON does not escape.
			"export default { note: '\u2028' };"
		].join('\n');
		const report = await gate(packagedLibrary({ 'svelte.config.js': code, 'src/lib/a.js': code }));
		expect(report).toMatchObject({
			failures: [],
			packages: [{ buildReason: 'there is no earlier build to start from' }]
		});
	});

	test.runIf(posix)('a `node` wrapper that forwards only the standard streams still builds', async () => {
		const bin = scratch();
		const wrapper = `process.exit(require('child_process').spawnSync(process.execPath, process.argv.slice(2), { stdio: 'inherit' }).status);`;
		fs.writeFileSync(path.join(bin, 'node'), `#!${process.execPath}\n${wrapper}`, { mode: 0o755 });
		const dir = packagedLibrary();
		expect(await gate(dir, [], { PATH: `${bin}:${process.env.PATH}` })).toMatchObject({
			exit: 0,
			packages: [{ buildReason: expect.stringContaining('run again by itself') }]
		});
	});

	test('a build that calls the gate', async () => {
		const dir = copiedLibrary(
			{},
			{
				scripts: {
					build: `node build.js && svelte-gate && node ${JSON.stringify(path.join(checkout, 'dist/cli.js'))}`
				}
			}
		);
		expect((await gate(dir)).findings).toMatchObject([
			{ rule: 'build-failed', message: expect.stringContaining('The build calls svelte-gate') }
		]);
	});
});

describe.runIf(posix).each(['SIGINT', 'SIGTERM'])('%s', (signal) => {
	const once = (code) => `if (process.env.HANG) ${code}`;
	test.each([
		['the build', () => copiedLibrary({}, {}, once(hang))],
		['the analysis', () => copiedLibrary({ 'svelte.config.js': once(hang) })],
		['the server import', () => copiedLibrary({ 'lib/a.js': once(hang) })]
	])('during %s leaves no process, no temporary file and no entry', async (_stage, make) => {
		const [dir, temp] = [make(), scratch()];
		const { child, finished } = startCli(dir, [], { HANG: '1', TMPDIR: temp });
		await until(() => exists(dir, 'node_modules/pids'));
		child.kill(signal);
		expect(await finished).toMatchObject({
			status: 2,
			stderr: expect.stringContaining(`Stopped by ${signal}`)
		});
		await allEnd(dir);
		expect([fs.readdirSync(temp), git(dir, 'status', '--porcelain')]).toEqual([[], '']);
		expect(await gate(dir)).toMatchObject({ exit: 0, cache: 'miss' });
	});
});

test.runIf(posix)('a signal while the cache is written or restored leaves it whole or absent', async () => {
	const dir = copiedLibrary(
		Object.fromEntries(Array.from({ length: 400 }, (_, index) => [`lib/${index}.txt`, String(index)]))
	);
	for (const stage of ['Saving to the cache', 'Looking in the cache']) {
		write(dir, { dist: null });
		const { child, result, finished } = startCli(dir, [], { GITHUB_ACTIONS: 'true' });
		child.stderr.on('data', () => result.stderr.includes(stage) && child.kill('SIGTERM'));
		await finished;
		expect((await gate(dir)).exit).toBe(0);
		expect(tree(path.join(dir, 'dist'))).toEqual(tree(path.join(dir, 'src/lib')));
	}
});

test('a cache folder that cannot be written', async () => {
	const blocked = path.join(scratch(), 'file');
	fs.writeFileSync(blocked, '');
	expect(await gate(copiedLibrary(), ['--cache-dir', blocked])).toMatchObject({
		exit: 0,
		log: expect.stringContaining('the result was not cached')
	});
});

test('of two runs at once, the second waits and takes what the first built', async () => {
	const dir = copiedLibrary({}, {}, 'await new Promise((done) => setTimeout(done, 3000));');
	const reports = await Promise.all([gate(dir), gate(dir)]);
	expect(reports.map(({ exit, cache }) => `${exit} ${cache}`).sort()).toEqual(['0 hit', '0 miss']);
	expect(reports.some(({ log }) => log.includes('Waiting for it'))).toBe(true);
	expect(builds(dir)).toBe(1);
});

describe('past a limit', () => {
	test('a huge component is refused before the build', async () => {
		const dir = packagedLibrary({ 'src/lib/A.svelte': ' '.repeat(5 * 2 ** 20) });
		expect(await gate(dir)).toMatchObject(failure(/A.svelte is 5 MiB, past the limit of 4 MiB/));
		expect(exists(dir, 'dist')).toBe(false);
	});

	test.each([
		['lib/A.svelte', '<b>'.repeat(20_000) + '</b>'.repeat(20_000)],
		['lib/a.js', `export default ${'['.repeat(20_000)}${']'.repeat(20_000)}`]
	])('deep nesting in %s', async (file, text) => {
		expect(await gate(sourceLibrary({ [file]: text }))).toMatchObject(
			failure(new RegExp(`${file} nests too deeply`))
		);
	});

	test('deep nesting in JSON', async () => {
		const dir = sourceLibrary({ 'svelte-gate.json': '['.repeat(50_000) });
		expect(await cli(dir)).toMatchObject({
			status: 2,
			stderr: expect.stringMatching(/svelte-gate.json nests deeper than the limit of 64/)
		});
	});
});
