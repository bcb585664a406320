// What only the real app shows. These alone are checked with one.
import { script } from '../../support/library.ts';
import {
	exportTile,
	inViteBuild,
	pageCheck,
	plainTile,
	root,
	tileApp,
	tileLibrary,
	tileTypes
} from './fixtures.ts';

const tileOnServer = { triedIn: 'server', consumer: 'vite server render', app: tileApp };

/** Only the library's own Vite plugin would make a module of it. */
const withRecipe = {
	'lib/Tile.svelte': script("import glaze from './glaze.recipe';", '<p>{glaze}</p>'),
	'lib/glaze.recipe': 'celadon: 3 parts feldspar\n'
};
const shipsPlainCode = {
	triedIn: 'server',
	breaks: /glaze\.recipe/,
	advice: /Ship code that Vite builds with no plugin/,
	follow(author) {
		author.write({ 'lib/glaze.recipe': null, 'lib/glaze.recipe.js': "export default 'celadon';\n" });
		author.replace('lib/Tile.svelte', 'glaze.recipe', 'glaze.recipe.js');
	}
};

const copied = script("import { Slab } from 'kiln';", '<Slab />');
const withSize = script("import { Tile } from 'kiln';", '<Tile size={2} />');

export const appWitnesses = {
	'ssr-render-throws': {
		...tileOnServer,
		app: { 'App.svelte': withSize },
		library: tileLibrary(
			script(
				"import { onMount } from 'svelte';\nlet { size = 0 } = $props();\nlet face;\nconst fit = () => size && face.style.setProperty('zoom', size);\nfit();",
				'<p bind:this={face}>celadon</p>'
			),
			{ 'src/routes/+page.svelte': withSize }
		),
		breaks: /reading 'style'/,
		advice: /move the work into `onMount`/,
		follow: (author) => author.replace('lib/Tile.svelte', 'fit();', 'onMount(fit);')
	},
	'ssr-render-throws:undefined': {
		...tileOnServer,
		library: tileLibrary(script('const name = glaze();', '<p>{name}</p>')),
		breaks: /glaze is not defined/,
		advice: /Import or declare `(\w+)`/,
		follow: (author, name) =>
			author.replace('lib/Tile.svelte', 'const name', `import { ${name} } from './glaze.js';\nconst name`)
	},
	'ssr-import-throws:unloadable': {
		...tileOnServer,
		// Leaflet's sources import each other without an extension.
		library: tileLibrary(
			script(
				"import { onMount } from 'svelte';\nimport * as points from 'leaflet/src/geometry/Point.js';\nonMount(async () => points.toPoint(0, 0));",
				plainTile
			),
			{},
			{ dependencies: { leaflet: '^1.9.4' } }
		),
		breaks: /Cannot find module .*leaflet/,
		advice: /`await import\(.*`onMount`/,
		follow(author) {
			author.replace('lib/Tile.svelte', "import * as points from 'leaflet/src/geometry/Point.js';\n", '');
			author.replace('lib/Tile.svelte', 'points.', "(await import('leaflet/src/geometry/Point.js')).");
		}
	},
	'app-build-failed': { ...inViteBuild, ...shipsPlainCode, library: tileLibrary(plainTile, withRecipe) },
	'app-build-failed:subpath': {
		...shipsPlainCode,
		consumer: 'vite build',
		app: { ...tileApp, 'App.svelte': script("import { Tile } from 'kiln/tile';", '<Tile />') },
		library: tileLibrary(
			plainTile,
			{
				...withRecipe,
				'lib/index.js': "export { glaze } from './glaze.js';\n",
				'lib/tile.js': exportTile,
				'lib/tile.d.ts': tileTypes
			},
			{ exports: { '.': root, './tile': { types: './lib/tile.d.ts', svelte: './lib/tile.js' } } }
		)
	},
	'html-nesting-invalid': {
		triedIn: 'server',
		consumer: 'kit hydration',
		app: { ...tileApp, ...pageCheck("document.querySelector('.tile').textContent", 'celadon') },
		library: tileLibrary(script("import Glaze from './Glaze.svelte';", '<p class="tile"><Glaze /></p>'), {
			'lib/Glaze.svelte': '<div>celadon</div>\n'
		}),
		breaks: /The server's markup was thrown away|The page has ""/,
		advice: /Use another element for the `<p>` or the `<(\w+)>`/,
		follow: (author, child) => author.replace('lib/Glaze.svelte', child, 'span')
	},
	'hydration-mismatch': {
		triedIn: 'browser',
		consumer: 'kit hydration',
		app: { ...tileApp, ...pageCheck("document.querySelector('p').textContent", 'celadon') },
		library: tileLibrary(
			script(
				"import { onMount } from 'svelte';\nlet glaze = $state(typeof window === 'undefined' ? 'bisque' : 'celadon');",
				'<p>{@html glaze}</p>'
			)
		),
		breaks: /The page has "bisque"/,
		advice: /the same valid HTML on both sides at first, and change it in `onMount`/,
		follow: (author) =>
			author.replace(
				'lib/Tile.svelte',
				"typeof window === 'undefined' ? 'bisque' : 'celadon');",
				"'bisque');\nonMount(() => (glaze = 'celadon'));"
			)
	},
	'browser-throws': {
		...inViteBuild,
		triedIn: 'browser',
		library: tileLibrary(
			script(`$effect(() => {\n\tdocument.querySelector('#kiln-door').remove();\n});`, plainTile)
		),
		breaks: /reading 'remove'/,
		advice: /check the value before it is used/,
		follow: (author) => author.replace('lib/Tile.svelte', '.remove', '?.remove')
	},
	'asset-not-found': {
		...inViteBuild,
		triedIn: 'browser',
		library: tileLibrary('<p><img src="/mark.svg" alt="" />celadon</p>\n', {
			'static/mark.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>\n'
		}),
		breaks: /404 .*\/mark\.svg/,
		advice: /Ship the file beside this one, .*`(import url from .+?)`/,
		follow(author, line) {
			author.rename('static/mark.svg', 'lib/name.svg');
			author.write({ 'lib/Tile.svelte': script(line, '<p><img src={url} alt="" />celadon</p>') });
		}
	},
	'readme-import-missing': {
		triedIn: 'server',
		consumer: 'vite build',
		app: { ...tileApp, 'App.svelte': copied },
		library: tileLibrary(plainTile, { 'README.md': `# kiln\n\n\`\`\`svelte\n${copied}\`\`\`\n` }),
		breaks: /"Slab" is not exported/,
		advice: /or export this one/,
		follow: (author) => author.replace('lib/index.js', 'default as Tile', 'default as Tile, default as Slab')
	}
};
