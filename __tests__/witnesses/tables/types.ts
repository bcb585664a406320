import { script } from '../../support/library.ts';
import {
	becameAny,
	builtLibrary,
	exportTile,
	glazeApp,
	glazeCode,
	glazeLibrary,
	glazeTypes,
	inNode,
	inTsc,
	members,
	plainTile,
	root,
	tileLibrary,
	tileApp,
	tileTypes
} from './fixtures.ts';

const ship = (declaration) => ({
	advice: /Ship (\S+) with it/,
	follow: (author, file) => author.write({ [file]: declaration })
});

/** `glaze` returns the type `Glaze`, which the given lines are to provide. */
const returningGlaze = (lines, files, manifest) => ({
	...inTsc,
	library: glazeLibrary(
		{ 'lib/index.d.ts': `${lines}\nexport declare function glaze(): Glaze;\n`, ...files },
		manifest
	),
	breaks: becameAny
});
const glazeType = 'export type Glaze = string;\n';

export const typeWitnesses = {
	'types-broken': {
		...inTsc,
		library: builtLibrary(null, {
			'src/app.d.ts': 'type Glaze = string;\n',
			'src/lib/index.ts': "export const glaze = (): Glaze => 'celadon';\n"
		}),
		breaks: becameAny,
		advice: /Declare it in the library/,
		follow: (author) => author.replace('src/lib/index.ts', 'export', `${glazeType}export`)
	},
	'types-broken:member': {
		...returningGlaze("import type { Enamel as Glaze } from './kinds.js';", { 'lib/kinds.d.ts': glazeType }),
		advice: /Correct the name/,
		follow: (author) => author.replace('lib/index.d.ts', 'Enamel as ', '')
	},
	'types-broken:index': {
		...returningGlaze("interface Coats { top: string }\ntype Glaze = Coats['base'];"),
		advice: /Correct the key/,
		follow: (author) => author.replace('lib/index.d.ts', 'base', 'top')
	},
	'types-broken:extension': {
		...returningGlaze(
			"import type { ConnectedPayload as Glaze } from 'vite/types/hmrPayload';",
			{},
			{ dependencies: { vite: '^8.0.0' } }
		),
		advice: /Write `(.+?)`/,
		follow: (author, exact) => author.replace('lib/index.d.ts', 'vite/types/hmrPayload', exact)
	},
	'types-broken:empty-props': {
		consumer: 'tsc bundler',
		app: {
			'use.ts': "import { Tile } from 'kiln';\nnew Tile({ target: document.body, props: { size: 1 } });\n"
		},
		library: tileLibrary(script('let { size } = $props();', '<p>{size}</p>'), {
			'lib/index.d.ts': exportTile,
			'lib/Tile.svelte.d.ts':
				"import { SvelteComponent } from 'svelte';\ndeclare const __propDef: {\n\tprops: Record<string, never>;\n};\nexport default class Tile extends SvelteComponent<typeof __propDef.props, {}, {}> {}\n"
		}),
		breaks: /not assignable to type 'never'/,
		advice: /list the props in it/,
		follow: (author) => author.replace('lib/Tile.svelte.d.ts', 'Record<string, never>', '{ size: number }')
	},
	'types-broken:subpath': {
		...returningGlaze("import type { SvelteComponent as Glaze } from 'svelte/types/runtime';"),
		// The class allows any member, so the app asks for what only `any` allows.
		app: { 'use.ts': "import { glaze } from 'kiln';\n// @ts-expect-error\nconst count: number = glaze();\n" },
		advice: /from an entry that (\S+) exports/,
		follow: (author, name) => author.replace('lib/index.d.ts', 'svelte/types/runtime', name)
	},
	'types-broken:dependency': {
		...returningGlaze(
			"import type { LatLng as Glaze } from 'leaflet';",
			{},
			{ dependencies: { leaflet: '^1.9.4' } }
		),
		advice: /describe the type in the library/,
		follow: (author) => author.write({ 'lib/index.d.ts': glazeTypes })
	},
	'types-broken:invalid': {
		...returningGlaze('type Coat<Colour> = Colour[];\ntype Glaze = Coat;'),
		advice: /Correct the type/,
		follow: (author) => author.replace('lib/index.d.ts', 'Coat;', 'Coat<string>;')
	},
	'types-broken:reference': {
		...returningGlaze('/// <reference path="../globals.d.ts" />', {
			'globals.d.ts': 'type Glaze = string;\n'
		}),
		advice: /Ship the file/,
		follow: (author) => author.set({ files: ['lib', 'globals.d.ts'] })
	},
	'types-nodenext': {
		...returningGlaze("import type { Glaze } from './kinds';", { 'lib/kinds.d.ts': glazeType }),
		consumer: 'tsc nodenext'
	},
	'types-mismatch': {
		...inNode,
		library: glazeLibrary({ 'lib/index.js': 'export const fired = true;\n' }),
		breaks: /does not provide an export named 'glaze'/,
		advice: /Export it from the code/,
		follow: (author) => author.write({ 'lib/index.js': glazeCode })
	},
	'types-mismatch:prop': {
		consumer: 'vite build',
		app: { ...tileApp, 'App.svelte': script("import { Tile } from 'kiln';", '<Tile glaze="celadon" />') },
		library: tileLibrary(script("let { enamel: coat = 'bare' } = $props();", '<p>{coat}</p>'), {
			'lib/index.d.ts': exportTile,
			'lib/Tile.svelte.d.ts': `${tileTypes.replace('size?: number', 'glaze?: string')}export default Tile;\n`
		}),
		breaks: /The page has "bare"/,
		advice: /the same name in the component/,
		follow: (author) => author.replace('lib/Tile.svelte', 'enamel', 'glaze')
	},
	'types-mismatch:undeclared': {
		...inTsc,
		library: glazeLibrary({ 'lib/index.d.ts': 'export type Glaze = string;\n' }),
		breaks: /has no exported member (named )?'glaze'/,
		advice: /Declare what consumers are meant to use/,
		follow: (author) => author.write({ 'lib/index.d.ts': glazeTypes })
	},
	'types-mismatch:undeclared-prop': {
		consumer: 'tsc bundler',
		app: {
			'use.ts':
				"import { Tile } from 'kiln';\nimport type { ComponentProps } from 'svelte';\nconst props: ComponentProps<typeof Tile> = { glaze: 'celadon' };\n"
		},
		library: tileLibrary(script('let { size, glaze } = $props();', '<p>{size} {glaze}</p>')),
		breaks: /'glaze' does not exist/,
		advice: /Add it to the declaration/,
		follow: (author) => author.replace('lib/index.d.ts', 'size?: number', 'size?: number; glaze?: string')
	},
	'types-missing': [
		{
			title: 'an entry',
			consumer: 'tsc bundler',
			app: glazeApp('kiln/glaze'),
			library: glazeLibrary({}, { exports: { '.': root, './glaze': './lib/glaze.js' } }),
			breaks: /Could not find a declaration file for module 'kiln\/glaze'/,
			...ship(glazeTypes)
		},
		{
			title: 'a component',
			consumer: 'tsc bundler',
			app: {
				'use.ts':
					"import { Tile } from 'kiln';\nimport type { ComponentProps } from 'svelte';\n// @ts-expect-error\nconst props: ComponentProps<typeof Tile> = { size: 'large' };\n"
			},
			library: tileLibrary(plainTile, { 'lib/index.d.ts': exportTile }),
			breaks: becameAny,
			...ship(`${tileTypes}export default Tile;\n`)
		}
	],
	'types-missing:emit': {
		...inTsc,
		library: builtLibrary(null, {
			'src/lib/index.ts': "export { glaze } from './glaze.js';\n",
			'src/lib/glaze.ts': 'export const glaze = () => new (class { private fired = true; })();\n'
		}),
		breaks: becameAny,
		advice: /explicit type/,
		follow: (author) => author.replace('src/lib/glaze.ts', '() =>', '(): object =>')
	},
	'types-unreachable': ['tsc bundler', 'tsc nodenext'].map((consumer) => ({
		consumer,
		app: glazeApp(),
		library: glazeLibrary({}, { types: root.types, exports: { '.': { svelte: root.svelte } } }),
		breaks: /Cannot find module 'kiln'/,
		advice: /Put `(.+?)` first/,
		follow: (author, text) =>
			author.edit('package.json', ({ exports }) => (exports['.'] = { ...members(text), ...exports['.'] }))
	})),
	'types-unresolved': [
		{
			title: 'a wrong path',
			...inTsc,
			library: glazeLibrary({
				'lib/index.d.ts': "export { glaze } from './enamel.js';\n",
				'lib/glaze.d.ts': glazeTypes
			}),
			breaks: becameAny,
			advice: /[Cc]orrect the path/,
			follow: (author) => author.replace('lib/index.d.ts', 'enamel', 'glaze')
		},
		{
			title: 'the letter case',
			...inTsc,
			library: glazeLibrary({
				'lib/index.d.ts': "export { glaze } from './Glaze.js';\n",
				'lib/glaze.d.ts': glazeTypes
			}),
			breaks: becameAny
		}
	]
};
