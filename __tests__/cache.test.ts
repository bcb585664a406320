import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { digest } from '../src/base/hash.ts';
import { LocalStore } from '../src/cache/stores/local-store.ts';
import { gate } from './support/cli.ts';
import {
	builds,
	clone,
	commit,
	copiedLibrary,
	exists,
	imageWithoutAlt,
	read,
	scratch,
	tree,
	write
} from './support/library.ts';

const warning = ['warning compile-warning src/lib/Photo.svelte:1:1'];

async function warmed(files = {}, manifest = {}, code = '') {
	const dir = copiedLibrary({ 'lib/Photo.svelte': imageWithoutAlt, ...files }, manifest, code);
	const cache = scratch();
	const run = (where = dir, ...args) => gate(where, ['--cache-dir', cache, ...args]);
	expect(await run()).toMatchObject({ cache: 'miss', brief: warning });
	const entry = path.join(
		cache,
		'entries',
		fs.readdirSync(path.join(cache, 'entries')).find((name) => name.startsWith('svelte-gate'))
	);
	return { dir, cache, entry, run };
}

/** Edits the record and signs it again, as someone who can write to the cache could. */
function forge(entry, change) {
	const record = JSON.parse(read(entry, 'record.json'));
	delete record.checksum;
	change(record);
	write(entry, { 'record.json': { ...record, checksum: digest(record) } });
}

test('a fresh clone of the same commit gets dist/ and the findings without a build', async () => {
	const { dir, run } = await warmed();
	const fresh = clone(dir);
	expect(await run(fresh)).toMatchObject({
		cache: 'hit',
		brief: warning,
		log: expect.stringMatching(/cache hit: the commit/)
	});
	expect(builds(fresh)).toBe(0);
	expect(tree(path.join(fresh, 'dist'))).toEqual(tree(path.join(dir, 'dist')));
});

test('a hit repairs the output folder and leaves no stale file', async () => {
	const { dir, run } = await warmed();
	const built = tree(path.join(dir, 'dist'));
	write(dir, { 'dist/stale.js': '', 'dist/index.js': 'tampered' });
	expect((await run()).cache).toBe('hit');
	expect(tree(path.join(dir, 'dist'))).toEqual(built);
});

test.each([
	['a tampered output', /altered/, (entry) => write(entry, { 'outputs/dist/Rule.svelte': '<br />\n' })],
	['a missing output', /missing/, (entry) => write(entry, { 'outputs/dist/Rule.svelte': null })],
	['a truncated record', /cannot be read/, (entry) => write(entry, { 'record.json': '{"format' })],
	[
		'edited findings',
		/damaged/,
		(entry) => write(entry, { 'record.json': { ...JSON.parse(read(entry, 'record.json')), findings: [] } })
	],
	['another format', /another format/, (entry) => forge(entry, (record) => (record.format = 99))],
	[
		'a path that escapes',
		/outside the package/,
		(entry) => forge(entry, (record) => (record.files[0].path = 'dist/../../x'))
	],
	[
		'a path beside the outputs',
		/outside the output folders/,
		(entry) => forge(entry, (record) => (record.files[0].path = 'build.js'))
	],
	[
		'a folder that git tracks',
		/would replace src/,
		(entry) => forge(entry, (record) => record.roots.push('src'))
	],
	[
		'node_modules as an output',
		/would replace node_modules/,
		(entry) => forge(entry, (record) => record.roots.push('node_modules'))
	],
	[
		'a link',
		/link/,
		(entry) => {
			fs.renameSync(path.join(entry, 'outputs/dist'), path.join(entry, 'elsewhere'));
			fs.symlinkSync(path.join(entry, 'elsewhere'), path.join(entry, 'outputs/dist'), 'junction');
		}
	]
])(
	'an entry with %s is a miss, gives the same verdict and is replaced',
	{ tags: ['slow'] },
	async (_name, reason, damage) => {
		const { dir, entry, run } = await warmed();
		damage(entry);
		const report = await run();
		expect(report).toMatchObject({ exit: 0, cache: 'miss', brief: warning });
		expect(report.packages[0].cacheReason).toMatch(reason);
		expect(builds(dir)).toBe(2);
		expect((await run()).cache).toBe('hit');
	}
);

test('says what changed', async () => {
	const { dir, run } = await warmed();
	const reason = async (...args) => (await run(dir, ...args)).packages[0].cacheReason;
	commit(dir);
	expect(await reason()).toMatch(/the last entry is for commit/);
	commit(dir, { 'package-lock.json': {} });
	expect(await reason()).toMatch(/^the lockfile changed/);
	expect(await reason('--build', 'node ./build.js')).toMatch(/^the build command changed/);
});

test('cache-config is part of the key, and is neither logged nor stored', async () => {
	const { dir, cache, run } = await warmed();
	const first = await run(dir, '--cache-config', 'hunter2');
	expect(first.packages[0]).toMatchObject({
		cache: 'miss',
		cacheReason: 'cache-config changed since the last entry'
	});
	expect((await run(dir, '--cache-config', 'hunter2')).cache).toBe('hit');
	expect(JSON.stringify([first, tree(cache)])).not.toContain('hunter2');
});

test('force rebuilds, restore-only never saves, and false does neither', async () => {
	const { dir, run } = await warmed();
	expect((await run(dir, '--force')).cache).toBe('miss');
	expect((await run(dir, '--cache', 'restore-only')).cache).toBe('hit');
	expect((await run(dir, '--cache', 'false')).cache).toBe('skipped');
	commit(dir);
	await run(dir, '--cache', 'restore-only');
	expect((await run(dir, '--cache', 'restore-only')).cache).toBe('miss');
	expect(builds(dir)).toBe(5);
});

test('a dirty workspace rebuilds its outputs from nothing, and leaves other ignored folders alone', async () => {
	const { dir, run } = await warmed({ '.gitignore': 'node_modules\ndist\nbuild\n' });
	write(dir, { 'note.txt': '', 'dist/stale.js': '', 'build/site.html': '' });
	expect((await run()).cache).toBe('skipped');
	expect([exists(dir, 'dist/stale.js'), exists(dir, 'build/site.html')]).toEqual([false, true]);
});

test('holds every ignored folder that the build writes', async () => {
	const code =
		"for (const folder of ['build', 'dist_cdn', 'css']) { fs.mkdirSync(folder); fs.writeFileSync(folder + '/a.txt', folder); }";
	const { dir, run } = await warmed(
		{ '.gitignore': 'node_modules\ndist*\nbuild\ncss\n' },
		{ files: ['dist', 'css'] },
		code
	);
	const fresh = clone(dir);
	expect((await run(fresh)).cache).toBe('hit');
	expect(['build', 'dist_cdn', 'css'].map((folder) => read(fresh, `${folder}/a.txt`))).toEqual([
		'build',
		'dist_cdn',
		'css'
	]);
});

test('an output that an earlier step built is part of the key', async () => {
	const { dir, run } = await warmed();
	expect(await run(dir, '--build', 'none')).toMatchObject({ cache: 'miss', brief: warning });
	write(dir, { 'dist/Photo.svelte': '<hr />' });
	expect(await run(dir, '--build', 'none')).toMatchObject({ cache: 'miss', brief: [] });
});

test('a failed build is not cached', async () => {
	const dir = copiedLibrary({}, {}, 'process.exit(1);');
	await gate(dir);
	expect(await gate(dir)).toMatchObject({ exit: 1, cache: 'miss' });
});

test('a cache folder inside the work tree does not dirty it', async () => {
	const dir = copiedLibrary();
	await gate(dir, ['--cache-dir', '.cache']);
	expect(await gate(dir, ['--cache-dir', '.cache'])).toMatchObject({ cache: 'hit', brief: [] });
});

test('the local folder keeps ten entries of each package, and drops old ones', async () => {
	const dir = scratch();
	const store = new LocalStore(dir);
	await store.save('svelte-gate-old-0', () => {});
	fs.utimesSync(path.join(dir, 'entries/svelte-gate-old-0'), 0, 0);
	await store.save('svelte-gate-b-0', () => {});
	for (let index = 0; index < 12; index++) await store.save(`svelte-gate-a-${index}`, () => {});
	const packages = fs.readdirSync(path.join(dir, 'entries')).flatMap((name) => name.split('-')[2] ?? []);
	expect(packages.join('')).toBe('aaaaaaaaaab');
});
