import { script } from '../../support/library.ts';
import {
	esmEnv,
	glazeApp,
	glazeCode,
	glazeLibrary,
	glazeTypes,
	inNode,
	plainTile,
	root,
	tileApp,
	tileLibrary
} from './fixtures.ts';

const tileOnServer = { consumer: 'vite server render', app: tileApp };

const readsWindow = `export const ratio = window.devicePixelRatio;\n${glazeCode}`;
const guard = (file, read) => ({
	advice: /`BROWSER` from `esm-env`/,
	follow(author) {
		author.replace(file, read, `BROWSER ? ${read} : undefined`);
		const before = file.endsWith('.svelte') ? '</script>' : 'export const glaze';
		author.replace(file, before, `import { BROWSER } from 'esm-env';\n${before}`);
		author.set({ dependencies: esmEnv });
	}
});

export const serverWitnesses = {
	'ssr-import-throws': {
		consumer: 'vite server render',
		app: glazeApp(),
		library: glazeLibrary({ 'lib/glaze.js': readsWindow }),
		breaks: /window is not defined/,
		...guard('lib/glaze.js', 'window.devicePixelRatio')
	},
	'ssr-import-throws:subpath': {
		consumer: 'vite server render',
		app: glazeApp('kiln/glaze'),
		library: tileLibrary(
			plainTile,
			{ 'lib/glaze.js': readsWindow, 'lib/glaze.d.ts': `${glazeTypes}export declare const ratio: number;\n` },
			{ exports: { '.': root, './glaze': './lib/glaze.js' } }
		),
		breaks: /window is not defined/,
		...guard('lib/glaze.js', 'window.devicePixelRatio')
	},
	'ssr-import-throws:dependency': {
		...tileOnServer,
		library: tileLibrary(
			script(
				"import { onMount } from 'svelte';\nimport leaflet from 'leaflet';\nonMount(async () => leaflet.point(0, 0));",
				plainTile
			),
			{},
			{ dependencies: { leaflet: '^1.9.4' } }
		),
		breaks: /window is not defined[^]*leaflet/,
		advice: /`await import\(.*`onMount`/,
		follow(author) {
			author.replace('lib/Tile.svelte', "import leaflet from 'leaflet';\n", '');
			author.replace('lib/Tile.svelte', 'leaflet.point', "(await import('leaflet')).point");
		}
	},
	'ssr-import-throws:cycle': {
		consumer: 'vite build',
		app: glazeApp(),
		library: glazeLibrary(
			{
				'lib/index.js': "export { glaze } from './glaze.js';\nexport { recipes } from './recipes.js';\n",
				'lib/glaze.js':
					"import { recipes } from './index.js';\nconst [first] = recipes;\nexport const glaze = () => first;\n",
				'lib/recipes.js': "export const recipes = ['celadon'];\n"
			},
			{ sideEffects: undefined }
		),
		breaks: /'recipes' before initialization|recipes is not iterable|undefined is not iterable/,
		advice: /[Ii]mport/,
		follow: (author) => author.replace('lib/glaze.js', './index.js', './recipes.js')
	},
	'ssr-commonjs-import': {
		...inNode,
		library: glazeLibrary(
			{ 'lib/glaze.js': "import { constant } from 'lodash';\nexport const glaze = constant('celadon');\n" },
			{ dependencies: { lodash: '^4.17.21' } }
		),
		breaks: /Named export 'constant' not found|'lodash' does not provide an export named 'constant'/,
		advice: /Write `(import .+?)` and take `(\w+)` from `(.+?)`/,
		follow: (author, line, name, whole) =>
			author.replace(
				'lib/glaze.js',
				"import { constant } from 'lodash'",
				`${line};\nconst { ${name} } = ${whole}`
			)
	},
	'ssr-browser-global': {
		...tileOnServer,
		library: tileLibrary(script("import { onMount } from 'svelte';\ndocument.title = 'Kiln';", plainTile)),
		breaks: /document is not defined/,
		advice: /`onMount`/,
		follow: (author) =>
			author.replace('lib/Tile.svelte', "document.title = 'Kiln'", "onMount(() => (document.title = 'Kiln'))")
	},
	'ssr-browser-global:destroy': {
		...tileOnServer,
		library: tileLibrary(
			script("import { onDestroy } from 'svelte';\nonDestroy(() => document.exitFullscreen());", plainTile)
		),
		breaks: /document is not defined/,
		advice: /[Rr]eturn.*`onMount`/,
		follow(author) {
			author.replace('lib/Tile.svelte', 'onDestroy(', 'onMount(() => ');
			author.replace('lib/Tile.svelte', 'onDestroy', 'onMount');
		}
	},
	'ssr-browser-global:default': {
		...tileOnServer,
		library: tileLibrary(script('let { title = document.title } = $props();', '<p {title}>celadon</p>')),
		breaks: /document is not defined/,
		...guard('lib/Tile.svelte', 'document.title')
	},
	'ssr-browser-global:branch': {
		consumer: 'vite server render',
		app: { 'App.svelte': script("import { Tile } from 'kiln';", '<Tile size="full" />') },
		library: tileLibrary(
			script('let { size } = $props();', `{#if size === 'full'}<p>{window.innerWidth}</p>{/if}`)
		),
		breaks: /window is not defined/,
		advice: /Add `BROWSER` from `esm-env` to the condition/,
		follow(author) {
			author.replace('lib/Tile.svelte', '{#if ', '{#if BROWSER && ');
			author.replace('lib/Tile.svelte', '</script>', "import { BROWSER } from 'esm-env';\n</script>");
			author.set({ dependencies: esmEnv });
		}
	},
	'ssr-browser-global:guard': [
		['localStorage', "localStorage.getItem('glaze')", /localStorage.getItem is not a function/],
		['navigator', 'navigator.serviceWorker.controller', /reading 'controller'/]
	].map(([name, use, breaks]) => ({
		title: name,
		consumer: 'node 25 import',
		app: glazeApp(),
		library: glazeLibrary({
			'lib/glaze.js': `export const saved = typeof ${name} !== 'undefined' && ${use};\n${glazeCode}`
		}),
		breaks,
		advice: /Test `(.+?)` instead/,
		follow: (author, test) => author.replace('lib/glaze.js', `typeof ${name} !== 'undefined'`, test)
	})),
	'ssr-commonjs-import:default': {
		...tileOnServer,
		library: tileLibrary(
			script("import tags from 'aria-query/lib/domMap.js';", "<p>{tags.has('p')}</p>"),
			{},
			{ dependencies: { 'aria-query': '^5.3.0' } }
		),
		breaks: /has is not a function/,
		advice: /Use `(.+?)`/,
		follow: (author, text) => author.replace('lib/Tile.svelte', 'tags.has', `${text}.has`)
	},
	'effect-orphan': {
		consumer: 'vite build',
		app: glazeApp(),
		library: glazeLibrary({
			'lib/index.js': "export { glaze } from './glaze.svelte.js';\n",
			'lib/glaze.js': null,
			'lib/glaze.svelte.js': `$effect(() => console.log('fired'));\n${glazeCode}`
		}),
		breaks: /effect_orphan/,
		advice: /Wrap it in `\$effect.root/,
		follow(author) {
			author.replace('lib/glaze.svelte.js', '$effect(', '$effect.root(() => { $effect(');
			author.replace('lib/glaze.svelte.js', "'fired'));", "'fired')); });");
		}
	}
};
