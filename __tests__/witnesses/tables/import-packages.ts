// Imports of other packages, and of what a bundler or framework provides.
import { compile } from 'svelte/compiler';
import { script } from '../../support/library.ts';
import {
	becameAny,
	esmEnv,
	exportTile,
	glazeLibrary,
	inNode,
	inTsc,
	inViteBuild,
	members,
	plainTile,
	root,
	tileApp,
	tileLibrary,
	tileWith
} from './fixtures.ts';

const glazeFromEsmEnv =
	"import { BROWSER } from 'esm-env';\nexport const glaze = () => (BROWSER ? 'raw' : 'celadon');\n";

const declare = (range) => ({
	advice: /(?:Add|Move) "(.+?)" to "dependencies"/,
	follow: (author, name) => author.set({ dependencies: { [name]: range }, devDependencies: undefined })
});

const declareOptionalPeer = {
	advice: /Add "(.+?)" to "peerDependencies", and `(.+?)` to "peerDependenciesMeta"/,
	follow: (author, name, meta) =>
		author.set({
			peerDependencies: { svelte: '^5.0.0', [name]: '^4.0.0' },
			peerDependenciesMeta: members(meta)
		})
};

const typedBy = (name, from) => ({
	'lib/index.d.ts': `import type { ${name} } from '${from}';\nexport declare function glaze(): ${name};\n`
});

const kitEnvironment = (manifest) => ({
	...inViteBuild,
	library: tileLibrary(
		script("import { browser } from '$app/environment';", "<p>{browser ? 'celadon' : 'raw'}</p>"),
		{},
		manifest
	),
	breaks: /failed to resolve import "\$app\/environment"/,
	advice: /`BROWSER`.* from `esm-env`/,
	follow(author) {
		author.replace(
			'lib/Tile.svelte',
			"{ browser } from '$app/environment'",
			"{ BROWSER as browser } from 'esm-env'"
		);
		author.set({ dependencies: esmEnv, peerDependencies: { svelte: '^5.0.0' } });
	}
});

export const importPackageWitnesses = {
	'import-missing:dependency': {
		...inViteBuild,
		library: tileLibrary(
			script("import { BROWSER } from 'esm-env/index.js';", "<p>{BROWSER ? 'celadon' : 'raw'}</p>"),
			{},
			{ dependencies: esmEnv }
		),
		breaks: /"\.\/index\.js" is not exported/,
		advice: /Import from an entry that esm-env exports/,
		follow: (author) => author.replace('lib/Tile.svelte', 'esm-env/index.js', 'esm-env')
	},
	'import-undeclared': [
		{
			...inViteBuild,
			library: tileLibrary(tileWith("import _ from 'lodash';\nconst glaze = _.constant('celadon');")),
			breaks: /failed to resolve import "lodash"/,
			...declare('^4.17.21')
		},
		{
			...inNode,
			install: 'pnpm without hoisting',
			// The app's Svelte brings esm-env along.
			hiddenBy: 'npm',
			library: glazeLibrary({ 'lib/glaze.js': glazeFromEsmEnv }, { devDependencies: esmEnv }),
			breaks: /Cannot find package 'esm-env'/,
			...declare(esmEnv['esm-env'])
		}
	],
	'import-undeclared:types': {
		...inTsc,
		library: glazeLibrary(typedBy('Syntax', 'sass')),
		breaks: becameAny,
		...declare('^1.89.2')
	},
	'import-undeclared:caught': {
		...inViteBuild,
		library: tileLibrary(plainTile, {
			'lib/index.js': `${exportTile}try {\n\tawait import('lodash');\n} catch {\n\tconsole.info('Doing without lodash');\n}\n`
		}),
		breaks: /failed to resolve import "lodash"/,
		...declareOptionalPeer
	},
	'import-undeclared:adapter': {
		...inViteBuild,
		app: { ...tileApp, 'check.js': "import 'kiln/lodash';\nexport default () => {};\n" },
		library: tileLibrary(
			plainTile,
			{
				'lib/lodash.js': "export const load = () => import('lodash');\nglobalThis.load = load;\n",
				'lib/lodash.d.ts': 'export declare function load(): Promise<unknown>;\n'
			},
			{ exports: { '.': root, './lodash': './lib/lodash.js' } }
		),
		breaks: /failed to resolve import "lodash"/,
		...declareOptionalPeer
	},
	'import-svelte-internal': {
		...inViteBuild,
		library: tileLibrary(script("import { onMount } from 'svelte/internal';\nonMount(() => {});", plainTile)),
		breaks: /"onMount" is not exported by .*internal/,
		advice: /public API/,
		follow: (author) => author.replace('lib/Tile.svelte', 'svelte/internal', 'svelte')
	},
	'import-svelte-internal:compiled': {
		consumer: 'vite server render',
		app: tileApp,
		library: tileLibrary(null, {
			'lib/index.js': exportTile.replace('.svelte', '.js'),
			'lib/Tile.js': compile(plainTile, { filename: 'Tile.svelte' }).js.code
		}),
		breaks: /document is not defined/,
		advice: /source/,
		follow: (author) =>
			author.write({ 'lib/index.js': exportTile, 'lib/Tile.js': null, 'lib/Tile.svelte': plainTile })
	},
	'kit-undeclared': {
		...inViteBuild,
		library: tileLibrary(
			script("import { goto } from '$app/navigation';", `<button onclick={() => goto('/')}>celadon</button>`)
		),
		breaks: /failed to resolve import "\$app\/navigation"/,
		advice: /as a prop/,
		follow: (author) =>
			author.replace('lib/Tile.svelte', "import { goto } from '$app/navigation';", 'let { goto } = $props();')
	},
	'kit-undeclared:environment': kitEnvironment(),
	'kit-undeclared:types': {
		...inTsc,
		library: glazeLibrary(typedBy('Cookies', '@sveltejs/kit')),
		breaks: becameAny,
		advice: /Add ["`](.+?)["`] to "peerDependencies"/,
		follow: (author, name) =>
			author.edit('package.json', ({ peerDependencies }) => (peerDependencies[name] = '^2.0.0'))
	},
	'kit-environment-only': kitEnvironment({
		peerDependencies: { svelte: '^5.0.0', '@sveltejs/kit': '^2.0.0' }
	}),
	'import-meta-env': {
		...inNode,
		library: glazeLibrary({
			'lib/glaze.js': "export const glaze = () => (import.meta.env.DEV ? 'raw' : 'celadon');\n"
		}),
		breaks: /Cannot read properties of undefined \(reading 'DEV'\)/,
		advice: /`DEV` from `esm-env`/,
		follow(author) {
			author.replace('lib/glaze.js', 'import.meta.env.DEV', 'DEV');
			author.replace('lib/glaze.js', 'export', "import { DEV } from 'esm-env';\nexport");
			author.set({ dependencies: esmEnv });
		}
	}
};
