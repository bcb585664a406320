import {
	becameAny,
	builtLibrary,
	exportTile,
	glazeApp,
	glazeLibrary,
	glazeTypes,
	inTsc,
	members,
	plainTile,
	root,
	tileLibrary,
	tileTypes
} from './fixtures.ts';

const ship = (declaration) => ({
	advice: /Ship (\S+) with it/,
	follow: (author, file) => author.write({ [file]: declaration })
});

export const typeWitnesses = {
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
	'types-unresolved': {
		...inTsc,
		library: glazeLibrary({
			'lib/index.d.ts': "export { glaze } from './enamel.js';\n",
			'lib/glaze.d.ts': glazeTypes
		}),
		breaks: becameAny,
		advice: /[Cc]orrect the path/,
		follow: (author) => author.replace('lib/index.d.ts', 'enamel', 'glaze')
	}
};
