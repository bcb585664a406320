// Imports of the package's own files.
import { lfsPointer, script, typed } from '../../support/library.ts';
import {
	becameAny,
	builtLibrary,
	glazeApp,
	glazeCode,
	glazeLibrary,
	glazeTypes,
	inNode,
	inTsc,
	inViteBuild,
	pageCheck,
	plainTile,
	root,
	tileApp,
	tileImporting,
	tileLibrary
} from './fixtures.ts';

const image = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>\n';
const tileShowing = (url) =>
	script(`const { href } = new URL('${url}', import.meta.url);`, '<img src={href} alt="" />');
const inPageWithImage = {
	consumer: 'vite build',
	app: { ...tileApp, ...pageCheck('document.images[0].decode().then(() => document.images[0].width)', 4) }
};

const withoutExtension = { 'lib/index.js': "export { glaze } from './glaze';\n" };

const letThrough = (folder) => ({
	advice: /"files".*to include it/,
	follow: (author) => author.edit('package.json', ({ files }) => files.push(folder))
});

const moveIntoLibrary = (name) => ({
	advice: /Move the file into the library folder/,
	follow(author) {
		author.rename(`src/${name}`, `src/lib/${name}`);
		author.replace('src/lib/Tile.svelte', `../${name}`, `./${name}`);
	}
});

const writeRelative = (file, alias) => ({
	advice: /Write a relative path/,
	follow: (author) => author.replace(file, alias, './glaze.js')
});

export const importFileWitnesses = {
	'import-missing': {
		...inViteBuild,
		library: tileLibrary(tileImporting('./enamel.js')),
		breaks: /Could not resolve '\.\/enamel\.js'/,
		advice: /Correct the path/,
		follow: (author) => author.replace('lib/Tile.svelte', 'enamel', 'glaze')
	},
	'import-missing:url': {
		...inPageWithImage,
		library: tileLibrary(tileShowing('./crack.svg'), { 'lib/crackle.svg': image }),
		breaks: /404 .*crack\.svg/,
		advice: /Correct the path/,
		follow: (author) => author.replace('lib/Tile.svelte', 'crack', 'crackle')
	},
	'import-missing:self': {
		...inViteBuild,
		library: tileLibrary(tileImporting('kiln/glaze')),
		breaks: /"\.\/glaze" is not exported/,
		...writeRelative('lib/Tile.svelte', 'kiln/glaze')
	},
	'import-name-missing': [
		{
			title: 'a wrong name',
			...inViteBuild,
			library: tileLibrary(tileImporting('./glaze.js'), {
				'lib/glaze.js': glazeCode.replace('glaze', 'enamel')
			}),
			breaks: /"glaze" is not exported/,
			advice: /Correct the name/,
			follow: (author) => author.replace('lib/Tile.svelte', 'import { glaze }', 'import { enamel as glaze }')
		},
		{
			title: 'a type',
			consumer: 'vite dev',
			app: tileApp,
			library: tileLibrary(
				typed("import { Glaze, glaze } from './glaze.js';\nconst coat: Glaze = glaze();", '<p>{coat}</p>'),
				{ 'lib/glaze.d.ts': `export type Glaze = string;\n${glazeTypes}` }
			),
			breaks: /Glaze/
		}
	],
	'import-unpacked': {
		...inViteBuild,
		library: tileLibrary(tileImporting('../shared/glaze.js'), { 'shared/glaze.js': glazeCode }),
		breaks: /Could not resolve '\.\.\/shared\/glaze\.js'/,
		...letThrough('shared')
	},
	'import-unpacked:url': {
		...inPageWithImage,
		library: tileLibrary(tileShowing('../images/crackle.svg'), { 'images/crackle.svg': image }),
		breaks: /404 .*crackle\.svg/,
		...letThrough('images')
	},
	'lfs-pointer': {
		...inPageWithImage,
		library: tileLibrary(tileShowing('./crackle.svg'), { 'lib/crackle.svg': lfsPointer(image) }),
		breaks: /cannot be decoded/,
		advice: /git lfs pull/,
		follow: (author) => author.write({ 'lib/crackle.svg': image })
	},
	'import-outside': {
		...inViteBuild,
		library: builtLibrary(tileImporting('../glaze.js'), { 'src/glaze.js': glazeCode }),
		breaks: /Could not resolve '\.\.\/glaze\.js'/,
		...moveIntoLibrary('glaze.js')
	},
	'import-outside:url': {
		...inPageWithImage,
		library: builtLibrary(tileShowing('../crackle.svg'), { 'src/crackle.svg': image }),
		breaks: /404 .*crackle\.svg/,
		...moveIntoLibrary('crackle.svg')
	},
	'import-case': {
		...inViteBuild,
		library: tileLibrary(tileImporting('./Glaze.js')),
		breaks: /Could not resolve '\.\/Glaze\.js'/
	},
	'import-case:url': {
		...inPageWithImage,
		library: tileLibrary(tileShowing('./Crackle.svg'), { 'lib/crackle.svg': image }),
		breaks: /404 .*Crackle\.svg/
	},
	'file-case-collision': {
		...inNode,
		settings: { foldCase: true },
		library: glazeLibrary({
			'lib/index.js': "export { glaze } from './glaze.js';\nexport { Glaze } from './Glaze.js';\n",
			'lib/Glaze.js': 'export class Glaze {}\n'
		}),
		breaks: /does not provide an export named '[gG]laze'/,
		advice: /Rename one/,
		follow(author) {
			author.rename('lib/Glaze.js', 'lib/glaze-class.js');
			author.replace('lib/index.js', 'Glaze.js', 'glaze-class.js');
		}
	},
	'file-case-collision:types': {
		consumer: 'tsc bundler',
		settings: { foldCase: true },
		app: {
			'use.ts':
				"import { glaze, type Glaze } from 'kiln';\n// @ts-expect-error\nglaze().noSuchMember;\n// @ts-expect-error\nconst wrong: Glaze = 1;\n"
		},
		library: glazeLibrary({
			'lib/index.d.ts': "export { glaze } from './glaze.js';\nexport type { Glaze } from './Glaze.js';\n",
			'lib/glaze.d.ts': glazeTypes,
			'lib/Glaze.d.ts': 'export type Glaze = string;\n'
		}),
		breaks: becameAny,
		advice: /Rename one/,
		follow(author) {
			author.rename('lib/Glaze.d.ts', 'lib/glaze-type.d.ts');
			author.replace('lib/index.d.ts', 'Glaze.js', 'glaze-type.js');
		}
	},
	'import-specifier': {
		consumer: 'webpack',
		app: glazeApp(),
		library: glazeLibrary(withoutExtension),
		breaks: /Can't resolve '\.\/glaze'[^]*fully specified/
	},
	'import-specifier:node': {
		...inNode,
		library: glazeLibrary(withoutExtension, {
			type: undefined,
			exports: { '.': { types: root.types, import: root.default } }
		}),
		breaks: /Cannot find module '.*glaze'/
	},
	'import-specifier:fatal': [
		{
			title: 'a .ts ending',
			...inViteBuild,
			library: tileLibrary(tileImporting('./glaze.ts')),
			breaks: /Could not resolve '\.\/glaze\.ts'/
		},
		{
			title: 'a component without .svelte',
			...inViteBuild,
			library: tileLibrary(plainTile, { 'lib/index.js': "export { default as Tile } from './Tile';\n" }),
			breaks: /Could not resolve '\.\/Tile'/
		}
	],
	'import-specifier:url': {
		consumer: 'vite build',
		app: { ...tileApp, ...pageCheck('fetch(document.links[0].href).then(({ status }) => status)', 200) },
		library: tileLibrary(
			script("const { href } = new URL('./glaze.ts', import.meta.url);", '<a {href}>Recipe</a>')
		),
		breaks: /404 .*glaze\.ts/
	},
	'import-alias': {
		...inViteBuild,
		library: tileLibrary(tileImporting('$lib/glaze.js')),
		breaks: /failed to resolve import "\$lib\/glaze\.js"/,
		...writeRelative('lib/Tile.svelte', '$lib/glaze.js')
	},
	'import-alias:subpath': {
		...inViteBuild,
		library: tileLibrary(tileImporting('#glaze'), {}, { imports: { '#glaze': './src/glaze.js' } }),
		breaks: /resolve.*#glaze/,
		advice: /map it to a published file/,
		follow: (author) => author.set({ imports: { '#glaze': './lib/glaze.js' } })
	},
	'import-alias:types': {
		...inTsc,
		library: glazeLibrary({
			'lib/index.d.ts': "export { glaze } from '~/glaze.js';\n",
			'lib/glaze.d.ts': glazeTypes
		}),
		breaks: becameAny,
		...writeRelative('lib/index.d.ts', '~/glaze.js')
	}
};
