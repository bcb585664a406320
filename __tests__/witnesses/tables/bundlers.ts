import { script } from '../../support/library.ts';
import {
	esmEnv,
	exportTile,
	glazeLibrary,
	inViteBuild,
	pageCheck,
	plainTile,
	styledApp,
	tileImporting,
	tileLibrary
} from './fixtures.ts';

/** An app that waits for what `glaze` promises. */
const awaitingApp = {
	'App.svelte': script("import { glaze } from 'kiln';\nglobalThis.glazed = glaze('celadon');"),
	...pageCheck('globalThis.glazed', 'celadon')
};

const registry = {
	'lib/glaze.js': 'export const glazes = [];\nexport const glaze = () => glazes.join();\n',
	'lib/celadon.js': "import { glazes } from './glaze.js';\nglazes.push('celadon');\n"
};
const dropped = {
	...inViteBuild,
	breaks: /The page has ""/
};

const computed = 'import(`./glazes/${name}.js`)';

export const bundlerWitnesses = {
	'optional-peer-required': {
		...inViteBuild,
		library: tileLibrary(
			plainTile,
			{
				'lib/index.js': `${exportTile}export { default as Mode } from './Mode.svelte';\n`,
				'lib/index.d.ts':
					"import type { Component } from 'svelte';\nexport declare const Tile: Component;\nexport declare const Mode: Component;\n",
				'lib/Mode.svelte': script("import { DEV } from 'esm-env';", '{DEV}')
			},
			{
				peerDependencies: { svelte: '^5.0.0', ...esmEnv },
				peerDependenciesMeta: { 'esm-env': { optional: true } }
			}
		),
		breaks: /esm-env/,
		advice: /out of "(peerDependenciesMeta)"/,
		follow: (author, field) => author.set({ [field]: undefined })
	},
	'import-worker-query': {
		consumer: 'vite dev',
		app: awaitingApp,
		library: glazeLibrary({
			'lib/fire.js': "globalThis.postMessage?.('celadon');\n",
			'lib/glaze.js':
				"import Fire from './fire.js?worker';\nexport const glaze = () =>\n\tnew Promise((done, fail) => Object.assign(new Fire(), { onmessage: ({ data }) => done(data), onerror: fail }));\n"
		}),
		breaks: /fire\.js\?worker/,
		advice: /`(new Worker.+?)`/,
		follow(author, text) {
			author.replace('lib/glaze.js', "import Fire from './fire.js?worker';\n", '');
			author.replace('lib/glaze.js', 'new Fire()', text);
		}
	},
	'import-computed': {
		consumer: 'vite build',
		app: awaitingApp,
		library: glazeLibrary({
			'lib/glazes/celadon.js': "export default 'celadon';\n",
			'lib/glaze.js': `export const glaze = async (name) => (await ${computed}).default;\n`
		}),
		breaks: /404 .*glazes\/celadon\.js/,
		advice: /plain string for each file/,
		follow: (author) =>
			author.replace('lib/glaze.js', computed, "({ celadon: () => import('./glazes/celadon.js') })[name]()")
	},
	'side-effects-drop-script': {
		...dropped,
		library: tileLibrary(tileImporting('./glaze.js'), {
			...registry,
			'lib/index.js': `import './celadon.js';\n${exportTile}`
		})
	},
	'style-unminifiable': {
		consumer: 'vite build',
		app: styledApp(),
		settings: { minifyCss: true },
		library: tileLibrary(script("import './tile.css';", plainTile), {
			'lib/tile.css': 'p { color: green; }\np::after.open { margin: 0; }\n'
		}),
		breaks: /lightningcss minify/,
		advice: /Correct the rule/,
		follow: (author) => author.replace('lib/tile.css', '::after.open', '.open::after')
	}
};
