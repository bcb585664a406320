// `against` with a tarball and with the base, through the CLI.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, gate } from '../support/cli.ts';
import {
	below,
	builds,
	commit,
	copiedLibrary,
	git,
	read,
	repository,
	scratch,
	sourceFiles,
	write
} from '../support/library.ts';
import { changeset, changesOf, exporting, inSource, skipOf, tarball, untooled } from './kiln.ts';

const both = exporting('fire', 'glaze');
const lostFire = ['major export-removed fire'];

/** A tarball outside any work tree. */
function earlier(files = both) {
	const dir = scratch();
	write(dir, { 'kiln.tgz': tarball(files) });
	return path.join(dir, 'kiln.tgz');
}

const entriesIn = (cache) =>
	fs
		.readdirSync(path.join(cache, 'entries'))
		.filter((name) => name.startsWith('svelte-gate'))
		.map((name) => path.join(cache, 'entries', name));

describe('a tarball', () => {
	test('a changed default is a notice, and needs a major only if `rules` makes it an error', async () => {
		const card = (unit) => ({
			'lib/index.js': "export { default as Rule } from './Rule.svelte';\n",
			'lib/Rule.svelte': `<script>\nlet { unit = '${unit}' } = $props();\n</script>\n{unit}\n`
		});
		const dir = untooled(card('rem'));
		const args = ['--against', earlier(card('px'))];
		const outcome = async () => {
			const report = await gate(dir, args);
			return [report.exit, report.packages[0].api.needs, report.brief.filter((each) => / api-/.test(each))];
		};
		const place = 'src/lib/Rule.svelte:2:7';
		expect(await outcome()).toEqual([0, 'patch', [`notice api-untyped-change ${place}`]]);
		const rules = { 'api-untyped-change/default-changed': 'error' };
		commit(dir, { 'svelte-gate.json': { rules } });
		expect(await outcome()).toEqual([1, 'major', [`error api-untyped-change ${place}`]]);
		commit(dir, { 'svelte-gate.json': { rules, ignore: [{ names: ['Rule.unit'] }] } });
		expect(await outcome()).toEqual([0, 'patch', []]);
	});

	test('a break that `ignore` names no longer raises the release that is needed', async () => {
		const dir = copiedLibrary(exporting('glaze', 'wedge'));
		const args = ['--against', earlier(), '--app', 'off'];
		expect(await gate(dir, args)).toMatchObject({ exit: 1, packages: [{ api: { needs: 'major' } }] });
		commit(dir, { 'svelte-gate.json': { ignore: [{ names: ['fire'] }] } });
		expect(await gate(dir, args)).toMatchObject({
			exit: 0,
			findings: [],
			silenced: [{ rule: 'api-break', by: 'ignore', count: 1 }],
			packages: [{ api: { needs: 'minor', changes: [{ name: 'wedge' }] } }]
		});
	});

	test('a break is an error at its line or where it used to be, on a miss and on a hit alike', async () => {
		const declaring = (code) => ({ ...exporting('glaze'), 'lib/index.d.ts': code });
		const was = {
			...both,
			'lib/index.d.ts':
				'export declare function fire(): void;\nexport declare function glaze(coats?: number): void;\n'
		};
		const dir = copiedLibrary(
			declaring('// Glazes.\n\nexport declare function glaze(coats: number): void;\n')
		);
		const args = ['--against', earlier(was)];
		const miss = await gate(dir, args);
		expect(miss).toMatchObject({
			exit: 1,
			cache: 'miss',
			packages: [{ api: { against: '1.0.0', needs: 'major' } }],
			brief: [
				'error api-break src/lib/index.d.ts',
				expect.stringMatching(/^error api-break src\/lib\/index.d.ts:3:/)
			]
		});
		expect(miss.findings[0]).toMatchObject({ code: 'export-removed', message: '`fire` was removed.' });

		const hit = await gate(dir, args);
		expect(hit).toMatchObject({ cache: 'hit', findings: miss.findings });
		expect(hit.packages[0].api).toEqual(miss.packages[0].api);
	});

	test('the version, a changeset or release declares it, and none turns it off', async () => {
		const dir = untooled({ ...exporting('glaze'), 'svelte-gate.json': { against: earlier() } });
		const run = (...args) => gate(dir, ['--dirty', 'ignore', ...args]);
		const declared = { exit: 0, packages: [{ api: { needs: 'major' } }] };
		expect(await run('--release', 'minor')).toMatchObject({ exit: 1, findings: [{ rule: 'api-break' }] });
		expect(await run('--release', 'major')).toMatchObject(declared);
		const off = await run('--against', ' None ');
		expect([off.exit, changesOf(off), skipOf(off)]).toEqual([0, undefined, undefined]);

		write(dir, { '.changeset/a.md': changeset('kiln', 'major') });
		expect(await run()).toMatchObject(declared);
		write(dir, { '.changeset/a.md': changeset('kiln', 'huge') });
		expect(await run()).toMatchObject({
			exit: 2,
			failures: [{ message: expect.stringContaining('.changeset/a.md is not a valid changeset') }]
		});
		write(dir, { '.changeset': null, 'package.json': read(dir, 'package.json').replace('1.0.0', '2.0.0') });
		expect(await run()).toMatchObject(declared);
	});

	test('in a workspace it holds its own package only, and its path is relative to the settings', async () => {
		const dir = repository(
			{
				'package.json': { private: true, workspaces: ['packages/*'] },
				...below('packages/kiln', sourceFiles(exporting('glaze'))),
				...below('packages/clay', sourceFiles(exporting('dig'), { name: 'clay' })),
				'svelte-gate.json': { against: 'old/kiln.tgz' },
				'old/kiln.tgz': tarball(both),
				'.changeset/a.md': changeset('clay', 'major')
			},
			null
		);
		const report = await gate(path.join(dir, 'packages'), ['clay', 'kiln']);
		expect(report.brief).toEqual([expect.stringMatching(/^error api-break packages\/kiln\/lib\/index/)]);
		expect(skipOf(report)).toBe('kiln.tgz is a release of kiln');
	});

	test('is compared with another, and one that is missing or broken is status error', async () => {
		const dir = scratch();
		const next = tarball(exporting('glaze'), { version: '1.1.0', peerDependencies: { svelte: '^5.20.0' } });
		write(dir, { 'old.tgz': tarball(both), 'new.tgz': next, 'broken.tgz': 'No archive.' });
		const run = (against) => gate(dir, ['new.tgz', '--against', against]);
		const report = await run('old.tgz');
		expect(changesOf(report)).toEqual([...lostFire, 'major peer-narrowed svelte']);
		expect(report.brief).toEqual([
			expect.stringMatching(/^error api-break lib\/index/),
			expect.stringMatching(/^warning api-break package\.json:\d+/)
		]);
		for (const name of ['missing.tgz', 'broken.tgz'])
			expect(await run(name)).toMatchObject({
				exit: 2,
				failures: [{ message: expect.stringContaining(name) }]
			});
	});

	test('that is newer than the checkout is status error, and a file wins over the tag of its name', async () => {
		const dir = untooled({ ...exporting('glaze'), latest: tarball(both, { version: '3.0.0' }) });
		expect(await gate(dir, ['--against', 'latest'])).toMatchObject({
			exit: 2,
			findings: [],
			failures: [{ message: expect.stringContaining('1.0.0, is older than latest, which is 3.0.0') }]
		});
	});

	test('with only-new, a break that the base has is known, though its file has moved', async () => {
		const types = (parameter) => `export declare function glaze(${parameter}): void;\n`;
		const index = (file, ...names) => {
			const files = exporting('glaze', ...names);
			const rest = exporting(...names)['lib/index.d.ts'];
			return { ...files, 'lib/index.d.ts': `export { glaze } from './${file}.js';\n${rest}` };
		};
		const dir = copiedLibrary({ ...index('a', 'fire'), 'lib/a.d.ts': types('coats: number') });
		git(dir, 'checkout', '-qb', 'topic');
		commit(dir, inSource({ ...index('b'), 'lib/a.d.ts': null, 'lib/b.d.ts': types('coats: number') }));
		const report = await gate(dir, ['--against', earlier(), '--base', 'main', '--only-new']);
		expect(report).toMatchObject({
			exit: 1,
			packages: [{ comparison: { method: 'report', rebuilt: true } }]
		});
		expect(Object.fromEntries(report.findings.map((each) => [each.file, each.new]))).toEqual({
			'src/lib/index.d.ts': true,
			'src/lib/b.d.ts': false
		});
	});
});

describe('the base', () => {
	/** A branch that loses `fire`. */
	function branched(extraCode) {
		const dir = untooled(both, {}, extraCode);
		const base = git(dir, 'rev-parse', 'HEAD');
		const leave = (files) => {
			git(dir, 'checkout', '-qb', 'topic');
			commit(dir, { ...inSource(exporting('glaze')), ...files });
		};
		return { dir, base, leave };
	}
	const againstBase = ['--base', 'main', '--against', 'base'];

	test('gives the same verdict from its entry, from a damaged one and from none', async () => {
		const { dir, base, leave } = branched();
		const cache = scratch();
		const run = (...args) => gate(dir, ['--cache-dir', cache, ...args]);
		await run();
		const [entry] = entriesIn(cache);
		leave();

		const cached = await run(...againstBase);
		expect(cached).toMatchObject({ exit: 1, packages: [{ api: { against: base } }] });
		expect(changesOf(cached)).toEqual(lostFire);
		expect(cached.packages[0].comparison.rebuilt).toBeUndefined();
		const unasked = await run('--base', 'main');
		expect([unasked.exit, changesOf(unasked)]).toEqual([0, lostFire]);

		const rebuilt = {
			exit: 1,
			findings: cached.findings,
			packages: [{ api: cached.packages[0].api, comparison: { rebuilt: true } }]
		};
		write(entry, { 'release.json': '{"manifest' });
		expect(await run(...againstBase)).toMatchObject(rebuilt);
		const without = await run('--base', 'main');
		expect([without.exit, changesOf(without), without.packages[0].comparison.method]).toEqual([
			0,
			undefined,
			'report'
		]);
		write(entry, { '.': null });
		expect(await run(...againstBase)).toMatchObject(rebuilt);
	});

	test('is skipped where none is named, and status error where it cannot be found or built', async () => {
		const { dir, leave } = branched('process.exit(1);');
		leave({ 'build.js': read(dir, 'build.js').replace('process.exit(1);', '') });
		const unnamed = await gate(dir, ['--against', 'base']);
		expect([unnamed.exit, skipOf(unnamed)]).toEqual([
			0,
			'there is no base to compare with (no --base was given)'
		]);
		const failing = (text) => ({ exit: 2, failures: [{ message: expect.stringContaining(text) }] });
		expect(await gate(dir, ['--against', 'base', '--base', 'mian'])).toMatchObject(
			failing('no commit "mian"')
		);
		expect(await gate(dir, againstBase)).toMatchObject(failing('its build fails'));
	});

	test('that lacks the package is skipped', async () => {
		const dir = repository({}, null);
		git(dir, 'checkout', '-qb', 'topic');
		commit(dir, sourceFiles(both));
		const report = await gate(dir, againstBase);
		expect([report.exit, skipOf(report)]).toEqual([0, 'the base does not have this package']);
	});
});

test('an entry whose release is damaged is a miss with the same result, and is replaced', async () => {
	const [dir, cache] = [untooled(exporting('glaze')), scratch()];
	const args = ['--cache-dir', cache, '--against', earlier()];
	const first = await gate(dir, args);
	const [entry] = entriesIn(cache);
	write(entry, { 'release.json': read(entry, 'release.json').replaceAll('glaze', 'fire') });
	expect(await gate(dir, args)).toMatchObject({
		exit: 1,
		failures: [],
		packages: [{ cache: 'miss', cacheReason: expect.stringMatching(/damaged/), api: first.packages[0].api }]
	});
	expect([(await gate(dir, args)).cache, builds(dir)]).toEqual(['hit', 2]);
});

test('a value that names no release is refused', async () => {
	expect(await cli(scratch(), ['--against', 'main'])).toMatchObject({
		status: 2,
		both: expect.stringContaining('must be the path of a .tgz file, npm:<tag or version>, base or none')
	});
});
