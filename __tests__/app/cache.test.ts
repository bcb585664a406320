// Examples and the presence of a browser are inputs of a cached result.
import { expect, test } from 'vitest';
import { cli, gate } from '../support/cli.ts';
import { below, commit, exists, packagedLibrary, repository, script, write } from '../support/library.ts';
import { lacksBrowser } from '../witnesses/harness/browser.ts';
import { example, fragile, installed, libraryOf, repositoryOf } from './fixtures.ts';

const readme = (prose, state) => `${prose}\n\n\`\`\`svelte\n${example(`<Cup state="${state}" />`)}\`\`\`\n`;
const [own, ofSite] = ['packages/kiln/src/routes/+page.svelte', 'packages/site/src/routes/+page.svelte'];

test(
	'a changed example or browser is a miss, and a hit keeps what the app saw',
	{ tags: ['slow'], skip: lacksBrowser },
	async () => {
		const dir = repository(
			{
				'package.json': { private: true, workspaces: ['packages/*'] },
				'package-lock.json': {},
				...below('packages/kiln', libraryOf({ Cup: fragile }, { 'README.md': readme('A kiln.', 'whole') })),
				'packages/site/package.json': { name: 'site', private: true },
				[own]: example('<Cup state="cracked" />')
			},
			// It has no TypeScript, so each run is quicker.
			'vite6'
		);
		async function after(changes, env = { CHROME_PATH: 'none' }) {
			commit(dir, changes);
			const { cache, packages, findings } = await gate(dir, ['--app', 'auto'], env);
			return { cache, app: packages[0].app, examples: findings.flatMap((finding) => finding.example ?? []) };
		}

		const first = await after({});
		expect(first).toMatchObject({
			cache: 'miss',
			app: { browser: false, examples: { found: 2, ran: 1 } },
			examples: [own]
		});
		expect(await after({ 'packages/kiln/README.md': readme('An oven.', 'whole') }), 'prose').toEqual({
			...first,
			cache: 'hit'
		});

		const steps = [
			['a changed example', { [own]: example('<Cup />') }, []],
			['a new example in another package', { [ofSite]: example('<Cup state="cracked" />') }, [ofSite]],
			['a changed example in another package', { [ofSite]: example('<Cup />') }, []],
			[
				'a changed block',
				{ 'packages/kiln/README.md': readme('An oven.', 'cracked') },
				['packages/kiln/README.md']
			]
		];
		for (const [name, changes, examples] of steps)
			expect(await after(changes), name).toMatchObject({ cache: 'miss', examples });
		expect(await after({}, {}), 'a browser').toMatchObject({ cache: 'miss', app: { browser: true } });
		expect((await cli(dir, ['--app', 'auto'])).stdout).toMatch(
			/Ran 1 of 1 component, in 2 of 3 examples, on the server and in Chromium\.\n.*cache hit/
		);
	}
);

test('a dependency that no lockfile lists is an input, whatever its version', async () => {
	const slip = (code) => installed('slip', { 'index.js': code });
	const dir = repositoryOf(
		libraryOf(
			{ Mixer: script("import { parts } from 'slip';", '<p>{parts}</p>') },
			slip('export const parts = 1;\n'),
			{ dependencies: { slip: '^1.0.0' } }
		)
	);
	expect((await gate(dir)).findings).toEqual([]);
	write(dir, slip('export const parts = window.parts;\n'));
	const report = await gate(dir);
	expect(report.packages[0].cacheReason).toMatch(/dependencies that no lockfile lists changed/);
	expect(report.brief).toEqual(['error ssr-import-throws lib/Mixer.svelte:2:23']);
});

test('a changed example runs the app again, and builds nothing', { tags: ['slow'] }, async () => {
	const page = 'src/routes/+page.svelte';
	const showing = (state) => script("import Cup from '$lib/Cup.svelte';", `<Cup state="${state}" />`);
	const dir = packagedLibrary({ 'src/lib/Cup.svelte': fragile, [page]: showing('whole') });
	const check = () => gate(dir, ['--app', 'server']);
	const first = await check();
	expect(first.packages[0].build).toBe('whole');

	commit(dir, { [page]: showing('cracked'), dist: null });
	const restored = await check();
	expect(restored.cache).toBe('miss');
	expect(restored.log).toContain('nothing is built');
	expect(restored.packages[0].build).toBeUndefined();
	expect(restored.findings[0].example).toBe(page);
	expect(restored.findings.slice(1)).toEqual(first.findings);
	expect(exists(dir, 'dist/Cup.svelte.d.ts')).toBe(true);

	commit(dir, { [page]: showing('chipped'), 'src/lib/Cup.svelte': '<hr />\n' });
	expect((await check()).packages[0].build).toBeDefined();
});
