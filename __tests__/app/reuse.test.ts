// What the app keeps of an earlier run gives the same result as a forced run.
import { expect, test } from 'vitest';
import { gate } from '../support/cli.ts';
import { commit, script } from '../support/library.ts';
import { lacksBrowser } from '../witnesses/harness/browser.ts';
import { example, libraryOf, repositoryOf } from './fixtures.ts';

const page = 'src/routes/+page.svelte';
const head = '<svelte:head><meta name="kiln" /></svelte:head>';
const cup = (code = '') => script(code, `${head}<p>Cup</p><style>p { color: red; }</style>`);
const seen = ({ findings, skipped, packages: [{ app, size }] }) => ({ findings, skipped, app, size });

test(
	'a run that reuses the work of the last one finds what a forced run finds',
	{ tags: ['slow'], skip: lacksBrowser },
	async () => {
		const files = libraryOf(
			{
				Cup: cup(),
				Jug: '<p>Jug</p>\n',
				Lid: '<div><p>Lid</p></div>\n',
				Pot: script('let { size = 0 } = $props();\n(() => size && [].pour())();', '<hr />'),
				Tray: '<hr />\n'
			},
			{
				[page]: example('<Cup />{name}', "import { name } from './name.js';"),
				'src/routes/name.js': "export const name = 'Tea';\n"
			}
		);
		const dir = repositoryOf(files);
		const check = (...args) => gate(dir, ['--app', 'browser', '--size', ...args]);
		const after = (changes) => (commit(dir, changes), check());
		const reused = ({ log }) => [...log.matchAll(/reused (.*), since/g)].map(([, what]) => what).sort();
		const healthy = await check();
		expect([healthy.brief, reused(healthy)]).toEqual([[], []]);

		const bumped = await after({ 'package.json': { ...files['package.json'], version: '9.0.0' } });
		expect(reused(bumped)).toHaveLength(4);
		expect(seen(bumped)).toEqual(seen(healthy));

		const faulty = await after({
			'lib/Jug.svelte': script("import { onMount } from 'svelte';\nonMount(() => missing());", '<p>Jug</p>'),
			'lib/Lid.svelte': script("import Cup from './Cup.svelte';", '<p><Cup /></p>'),
			// The throw is in a file that has not changed, so its place comes from a kept source map.
			'lib/Tray.svelte': script("import Pot from './Pot.svelte';", '<Pot size={1} />')
		});
		expect(faulty.findings.map(({ rule }) => rule).sort()).toEqual([
			'browser-throws',
			'html-nesting-invalid',
			'ssr-render-throws'
		]);
		expect(seen(faulty)).toEqual(seen(await check('--force')));

		// The page does not show it, and yet imports it through the entry.
		const onImport = await after({ 'lib/Jug.svelte': '<script context="module">[].pour();</script>\n' });
		expect(onImport.findings.map(({ rule }) => rule)).toContain('ssr-import-throws');

		const fixed = await after({
			// The comment keeps it from being a cache hit.
			'lib/Jug.svelte': '<p>Jug</p>\n<!-- Mended. -->\n',
			'lib/Lid.svelte': files['lib/Lid.svelte'],
			'lib/Tray.svelte': files['lib/Tray.svelte']
		});
		expect(seen(fixed)).toEqual(seen(healthy));

		const ofSite = await after({ 'src/routes/name.js': "throw new Error('No name.');\n" });
		expect(ofSite.packages[0].app.examples).toEqual({ found: 1, ran: 0 });
		expect(reused(ofSite)).toEqual(['the production build', 'the sizes']);
	}
);
