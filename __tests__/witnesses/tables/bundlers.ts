import { script } from '../../support/library.ts';
import {
	esmEnv,
	exportTile,
	glazeLibrary,
	inViteBuild,
	pageCheck,
	plainTile,
	styledApp,
	tileApp,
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
	'import-svelte-compiler': {
		consumer: 'vite build',
		app: {
			...tileApp,
			...pageCheck(
				"performance.getEntriesByType('resource').some((each) => each.decodedBodySize > 300_000) ? 'a large script' : 'small scripts'",
				'small scripts'
			)
		},
		library: tileLibrary(
			script(
				"import { VERSION } from 'svelte/compiler';",
				'<p title={String(parseInt(VERSION) >= 5)}>celadon</p>'
			)
		),
		breaks: /a large script/,
		advice: /write `(.+?)` and test `(.+?)`/,
		follow(author, statement, test) {
			author.replace('lib/Tile.svelte', "import { VERSION } from 'svelte/compiler'", statement);
			author.replace('lib/Tile.svelte', 'parseInt(VERSION) >= 5', test);
		}
	},
	'process-env': {
		consumer: 'vite dev',
		app: tileApp,
		library: tileLibrary(script("const glaze = process.env.GLAZE || 'celadon';", '<p>{glaze}</p>')),
		breaks: /process is not defined/,
		advice: /check `(.+?)` first/,
		follow: (author, guard) =>
			author.replace('lib/Tile.svelte', 'process.env.GLAZE', `(${guard} && process.env.GLAZE)`)
	},
	'import-worker-query': [
		{
			title: "a dependency's file",
			consumer: 'vite dev',
			app: awaitingApp,
			library: glazeLibrary(
				{
					'lib/glaze.js':
						"import Fire from 'esm-env/browser?worker';\nexport const glaze = (name) => new Fire() && name;\n"
				},
				{ dependencies: esmEnv }
			),
			breaks: /\?worker/,
			advice: /Put `(.+?)` .* such as (job\.js), .*`(new Worker.+?)`/,
			follow(author, statement, file, text) {
				author.write({
					[`lib/${file}`]: statement,
					'lib/glaze.js': `export const glaze = (name) => ${text} && name;\n`
				});
			}
		},
		{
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
		}
	],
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
