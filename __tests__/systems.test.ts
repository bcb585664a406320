// What differs on Windows and macOS, in a form that can be tried on any system.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { logCleanupFailuresTo, withScratchFolder } from '../src/base/cleanup.ts';
import { normalise, toPosix } from '../src/base/paths.ts';
import { findBrowser } from '../src/base/process/browser.ts';
import { killWithTaskkill, run } from '../src/base/process/run.ts';
import { Frames } from '../src/collect/server/frames.ts';
import { gate } from './support/cli.ts';
import { copiedFiles, folder, read, scratch, sourceFolder, write } from './support/library.ts';

const isWindows = process.platform === 'win32';

afterEach(() => void vi.unstubAllEnvs());

function cleanupLog() {
	const lines = [];
	logCleanupFailuresTo({ info: (text) => lines.push(text) });
	return lines;
}

const endless = [process.execPath, '-e', 'setInterval(() => {}, 1000)'];

test('a command is stopped at its time limit', async () => {
	expect(await run(endless, { cwd: scratch(), env: process.env, seconds: 0.2 })).toMatchObject({
		timedOut: true
	});
});

// Only an executable can stand in for it on Windows.
test.for([
	['is missing', undefined, /ENOENT/],
	...(isWindows
		? []
		: [
				['fails', 'echo Access is denied. >&2; exit 1', /Access is denied/],
				['hangs', 'exec /bin/sleep 600', /ETIMEDOUT/]
			])
])('a process is stopped although taskkill %s', async ([, code, why]) => {
	const [log, bin] = [cleanupLog(), scratch()];
	if (code) fs.writeFileSync(path.join(bin, 'taskkill'), `#!/bin/sh\n${code}\n`, { mode: 0o755 });
	const child = spawn(endless[0], endless.slice(1));
	onTestFinished(() => void child.kill());
	vi.stubEnv('PATH', bin);
	killWithTaskkill(child, why.test('ETIMEDOUT') ? 0.2 : undefined);
	await once(child, 'exit');
	killWithTaskkill(child);
	expect(log).toEqual([expect.stringMatching(why)]);
});

test('a scratch folder that cannot be removed is logged, and the result stands', async () => {
	const [log, parent, cwd] = [cleanupLog(), path.join(scratch(), 'temp'), process.cwd()];
	fs.mkdirSync(parent);
	for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, parent);
	onTestFinished(() => process.chdir(cwd));
	const used = await withScratchFolder(async (dir) => {
		// Windows keeps a working folder. Elsewhere, not even root gets through a loop of links.
		if (isWindows) process.chdir(dir);
		else {
			fs.renameSync(parent, `${parent}-moved`);
			fs.symlinkSync(parent, parent);
		}
		return dir;
	});
	expect(log).toEqual([expect.stringContaining(`${used} is no longer needed, but could not be removed: `)]);
});

test.each([
	['\\\\server\\share\\lib\\', '//server/share/lib'],
	['\\\\server\\share', '//server/share'],
	['\\\\server\\share\\..\\lib', '//server/share/lib'],
	['\\\\?\\C:\\lib\\.\\dist', '//?/C:/lib/dist'],
	['//server/share/lib', isWindows ? '//server/share/lib' : '/server/share/lib'],
	['C:\\', 'C:/'],
	['C:\\lib\\', 'C:/lib'],
	['.\\dist\\\\lib\\', 'dist/lib'],
	['/', '/'],
	['', '.']
])('the path %s is %s', (typed, expected) => expect(normalise(typed)).toBe(expected));

test.each([
	['HOME', 'Applications/Google Chrome.app/Contents/MacOS/Google Chrome'],
	['PROGRAMFILES', 'Google/Chrome/Application/chrome.exe'],
	['LOCALAPPDATA', 'Chromium/Application/chrome.exe']
])('a browser is found below %s', (variable, file) => {
	const dir = scratch();
	write(dir, { [file]: '' });
	// One in /Applications comes first.
	expect(findBrowser({ [variable]: dir })).toBe(findBrowser({}) ?? path.join(dir, file));
});

test("a stack's frames are read on a network share and on any drive", () => {
	const files = ['\\\\server\\share\\a.js', 'c:\\lib\\b.js', 'D:/lib/c.js'];
	const stack = files.map((file) => `    at run (${file}:1:2)`).join('\n');
	const frames = new Frames({ facts: new Map() }, scratch());
	expect(frames.of(stack).map(({ file }) => file)).toEqual(files.map((file) => path.normalize(file)));
});

test("no message names the app's folder, with either slash", () => {
	const [dir, release] = ['app', 'release'].map((name) => path.resolve('temp', name));
	const file = path.join(release, 'a.js');
	expect(new Frames({}, release, undefined, { dir }).withoutScratchPaths(`${file} ${toPosix(file)}`)).toBe(
		'a.js a.js'
	);
});

test('where no link can be made, the built-in loader imports the package', { tags: ['bundle'] }, async () => {
	const dir = sourceFolder({
		'lib/read.js': "import fs from 'node:fs';\nthrow new Error(fs.readFileSync('data/word', 'utf8'));\n",
		'data/word': 'kaolin',
		// No such file system can be mounted without privileges.
		'no-links.cjs':
			"require('fs').symlinkSync = () => { throw Object.assign(new Error(), { code: 'ENOTSUP' }); };"
	});
	const NODE_OPTIONS = `--require ${JSON.stringify(path.join(dir, 'no-links.cjs'))}`;
	const { failures, findings, skipped } = await gate(dir, ['--app', 'auto'], { NODE_OPTIONS });
	expect(failures).toEqual([]);
	expect(findings.find(({ rule }) => rule === 'ssr-import-throws').message).toContain('kaolin');
	expect(skipped.map(({ reason }) => reason).join()).toContain('cannot make a link to a folder (ENOTSUP)');
});

// Neither sh nor cmd.exe expands `**`.
test.each([
	['pnpm-workspace.yaml', 'shellEmulator: true\n'],
	['.npmrc', 'shell-emulator=true\n']
])("pnpm's shell emulator is used if %s asks for it", { tags: ['bundle'] }, async (file, text) => {
	const manifest = {
		packageManager: 'pnpm@10.33.0',
		scripts: { build: "WORD='a b' node build.js src/**/*.txt" }
	};
	const note = "fs.writeFileSync('dist/note', [process.env.WORD, ...process.argv.slice(2)].join());";
	const dir = folder({ ...copiedFiles({}, manifest, note), 'src/a/b/c.txt': '', [file]: text }, null);
	expect((await gate(dir)).failures).toEqual([]);
	expect(read(dir, 'dist/note')).toBe('a b,src/a/b/c.txt');
});
