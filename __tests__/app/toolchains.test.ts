// The same library in an app on each older Vite. The other tests of the app use Vite 8.
import { expect, test } from 'vitest';
import { repository, script, typed } from '../support/library.ts';
import { lacksBrowser } from '../witnesses/harness/browser.ts';
import { example, expectFindings, installed, libraryOf, skippedIn, tryInApp } from './fixtures.ts';

const components = {
	Shelf: script(
		"import { setContext } from 'svelte';\nimport mark from './mark.svg';\nimport styles from './shelf.module.css';\nsetContext('shelf', { rows: 2 });",
		'<div class={styles.shelf}><img src={mark} alt="" /><slot /></div>\n<style>\ndiv { color: green; }\n</style>'
	),
	Pot: script("import { getContext } from 'svelte';\nconst { rows } = getContext('shelf');", '<p>{rows}</p>'),
	Stray: script(
		"import { getContext } from 'svelte';\nconst { rows } = getContext('cart');",
		'<p>{rows}</p>'
	),
	Cone: script(
		'export let heat = 0;\nconst scale = undefined;\n\nconst number = heat > 1000 ? scale.top : 0;',
		'<p>{number}</p>'
	),
	Gauge: script(
		"import { onMount } from 'svelte';\nlet dial;\nonMount(() => {\n\tdial.querySelector('b').remove();\n});",
		'<p bind:this={dial}>0</p>'
	),
	Mixer: script(
		"import Bowl from 'bowls';\nimport { mix } from 'slip';\nexport let parts = 1;",
		'<Bowl>\n\t{mix(parts)}\n</Bowl>'
	),
	Stamp: '<p>\n\t<img src="/stamp.png" alt="" />\n</p>\n',
	Caption: script("import Shelf from './Shelf.svelte';", '<p>\n\t<Shelf />\n</p>'),
	// Hydration fails in a line of compiled code that only newer compilers map to the source.
	Tray: script(
		"export let items = 1;\nglobalThis.document?.querySelector('.tray').append(document.createElement('hr'));",
		'<div class="tray"><b>{items}</b><i>{items}</i></div>'
	),
	Clock: script("const side = typeof window === 'undefined' ? 'server' : 'browser';", '<p>{@html side}</p>')
};

const files = {
	// Vite leaves the first to Node, and compiles the second.
	...installed('slip', { 'index.js': 'export const mix = (parts) => parts.toFixed(parts);\n' }),
	'node_modules/bowls/package.json': {
		name: 'bowls',
		version: '1.0.0',
		exports: { svelte: './Bowl.svelte' }
	},
	'node_modules/bowls/Bowl.svelte': '<b><slot /></b>\n',
	'vite.config.js': "export default { resolve: { alias: { '~': '/src/lib' } } };\n",
	'src/lib/thick.json': { parts: 101 },
	'src/routes/thick/+page.svelte': example('<Mixer {parts} />', "import { parts } from '~/thick.json';"),
	'lib/mark.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>\n',
	'lib/shelf.module.css': '.shelf { margin: 0; }\n',
	'lib/Log.svelte': script("import { read } from './read.js';", '<button on:click={read}>Read</button>'),
	'lib/Log.svelte.d.ts': 'declare const Log: unknown;\nexport default Log;\n',
	'lib/read.js': "import { readFileSync } from 'node:fs';\nexport const read = () => readFileSync('log');\n",
	'src/routes/+layout.svelte': example('<Shelf><slot /></Shelf>'),
	'src/routes/+page.svelte': example(
		'<Pot />{page}{dev}',
		"import { dev } from '$app/environment';\nimport { page } from '$lib/names';"
	),
	'src/lib/names.ts': "export const page: string = 'home';\n",
	'src/routes/hot/+page.svelte': typed(
		"import { Cone } from 'kiln';\nconst heat: number = 1200;",
		'<Cone {heat} />'
	),
	'src/routes/own/+page.svelte': example('<Cone heat={innerWidth} />'),
	'src/routes/icon/+page.svelte': example('<Cone heat={heat} />', "import heat from 'not-installed';")
};

const exports = {
	'.': { types: './lib/index.d.ts', svelte: './lib/index.js' },
	'./log': { types: './lib/Log.svelte.d.ts', svelte: './lib/Log.svelte' }
};

test.for([
	['Vite 5 and Svelte 4', 'vite5svelte4', 4],
	['Vite 5 and Svelte 5', 'vite5', 5],
	['Vite 6', 'vite6', 5],
	['Vite 7', 'kit2', 5]
])('the app runs on %s', { tags: ['slow'], skip: lacksBrowser }, async ([, toolchain, svelte]) => {
	const library = libraryOf(components, files, {
		exports,
		dependencies: { bowls: '^1.0.0', slip: '^1.0.0' },
		peerDependencies: { svelte: `^${svelte}.0.0` }
	});
	const report = await tryInApp(repository(library, toolchain), 'browser');
	// Svelte 4 checks neither.
	const ofSvelte5 = [
		['warning html-nesting-invalid', 'lib/Caption.svelte', '<p>'],
		['warning hydration-mismatch', 'lib/Clock.svelte', '@html'],
		['warning hydration-mismatch', 'lib/Tray.svelte', toolchain === 'kit2' ? '<div' : undefined]
	];
	expectFindings(report, library, [
		['warning ssr-render-throws', 'lib/Cone.svelte', 'scale.top', 'src/routes/hot/+page.svelte'],
		['warning ssr-render-throws', 'lib/Mixer.svelte', 'mix(parts)', 'src/routes/thick/+page.svelte'],
		['warning browser-throws', 'lib/Gauge.svelte', 'querySelector'],
		['warning asset-not-found', 'lib/Stamp.svelte', 'stamp.png'],
		['warning app-build-failed:subpath', 'lib/read.js', 'node:fs'],
		...(svelte === 5 ? ofSvelte5 : [])
	]);
	expect(JSON.stringify(report.findings)).not.toContain('node_modules');
	expect(report.packages[0].app).toEqual({
		browser: true,
		examples: { found: 5, ran: 1 },
		components: { total: 11, ran: 10, notRun: ['lib/Stray.svelte'] }
	});
	expect(skippedIn(report)).toContain("not the package's: src/routes/own/+page.svelte");
	expect(skippedIn(report)).toContain('imported what is not installed: src/routes/icon/+page.svelte');
});
