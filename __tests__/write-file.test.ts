// A file is written whole or left as it was. A limit on file size stands in for a full disk.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFile } from '../src/base/paths.ts';
import { start } from './support/cli.ts';
import { git, read, scratch, sourceLibrary, write } from './support/library.ts';

const cliFile = path.join(import.meta.dirname, '../dist/cli.js');
const inShell = (cwd, script, ...args) =>
	start('bash', ['-c', script, '-', process.execPath, cliFile, '--app', 'off', '--cache', 'false', ...args], {
		cwd
	}).finished;
// Node writes its compile cache after the last handler is gone, and would be killed for it.
const withoutRoom = (cwd, ...args) =>
	inShell(cwd, 'unset NODE_COMPILE_CACHE; ulimit -f 64; exec "$@"', '--format', 'json', ...args);

const wrong = "export * from './_one';";
const long = `${wrong} // ${'work '.repeat(20_000)}\n`;
const library = (files) => sourceLibrary({ 'lib/_one.js': 'export const one = 1;\n', ...files });

describe.skipIf(process.platform === 'win32')('writing a file', () => {
	test('`--fix` without room keeps the file, fixes the others and ends with status error', async () => {
		const dir = library({ 'lib/a.js': long, 'lib/b.js': wrong });
		const { status, stdout } = await withoutRoom(dir, '--fix');
		const report = JSON.parse(stdout);
		expect([status, report.status]).toEqual([2, 'error']);
		expect(report.failures).toEqual([
			{ message: expect.stringMatching(/lib\/a\.js could not be written: EFBIG/) }
		]);
		expect(report.fixed.flatMap(({ edits }) => edits.map(({ file }) => file))).toEqual(['lib/b.js']);
		expect(git(dir, 'status', '--porcelain').trim()).toBe('M lib/b.js');
	});

	test('a patch without room leaves the earlier one', async () => {
		const out = scratch();
		write(out, { 'fixes.patch': 'earlier' });
		const { status, stdout } = await withoutRoom(
			library({ 'lib/a.js': long }),
			'--patch',
			`${out}/fixes.patch`
		);
		expect([status, JSON.parse(stdout).failures[0].message]).toEqual([
			2,
			expect.stringContaining(`${out}/fixes.patch`)
		]);
		expect([fs.readdirSync(out), read(out, 'fixes.patch')]).toEqual([['fixes.patch'], 'earlier']);
	});

	test.each(['| cat >', '>>'])('a patch goes to /dev/stdout with `%s`', async (redirect) => {
		const out = scratch();
		await inShell(library({ 'lib/a.js': wrong }), `"$@" ${redirect} "${out}/log"`, '--patch', '/dev/stdout');
		expect(read(out, 'log')).toMatch(/\+export \* from '\.\/_one\.js';[^]*import-specifier/);
	});

	test('links stay links, even to a new file, and modes stay', () => {
		const dir = scratch();
		writeFile(path.join(dir, 'real/old'), 'old', 0o700);
		for (const name of ['old', 'new']) {
			fs.symlinkSync(`real/${name}`, path.join(dir, name));
			writeFile(path.join(dir, name), 'text');
			expect([fs.readlinkSync(path.join(dir, name)), read(dir, `real/${name}`)]).toEqual([
				`real/${name}`,
				'text'
			]);
		}
		expect(fs.statSync(path.join(dir, 'old')).mode & 0o777).toBe(0o700);
	});
});
