import { below, script, tableOf } from '../../support/library.ts';
import { privateScope } from '../harness/install.ts';
import {
	esmEnv,
	exportTile,
	glazeApp,
	glazeCode,
	glazeLibrary,
	glazeTypes,
	inNode,
	plainTile,
	root,
	styledApp,
	tileApp,
	tileLibrary,
	unstyled
} from './fixtures.ts';

const withEntry = (target, files = {}) =>
	glazeLibrary({ 'lib/glaze.d.ts': glazeTypes, ...files }, { exports: { '.': root, './glaze': target } });
const entryInNode = { consumer: 'node import', app: glazeApp('kiln/glaze') };
const installedByNpm = { ...inNode, install: 'npm' };
const sourceEntry = { types: './src/index.d.ts', default: './src/index.js' };
const commonJs = "exports.glaze = () => 'celadon';\n";
const clay = `${privateScope}/clay`;

const postinstall = (command, files, manifest) => ({
	...installedByNpm,
	library: glazeLibrary(files, { scripts: { postinstall: command }, ...manifest }),
	advice: /Move it to the "(\w+)" script/,
	follow: (author, name) => author.replace('package.json', 'postinstall', name)
});

const renameAsTold = (file) => ({
	advice: /the extension that the message names/,
	follow(author, message) {
		const renamed = file.replace(/\.\w+$/, /using the (\.\w+) extension/.exec(message)[1]);
		author.rename(file, renamed);
		author.replace('package.json', file, renamed);
	}
});

export const manifestWitnesses = {
	'exports-target-missing': {
		...entryInNode,
		library: withEntry('./lib/enamel.js'),
		breaks: /Cannot find module .*enamel\.js/,
		advice: /Correct the path/,
		follow: (author) => author.replace('package.json', 'enamel', 'glaze')
	},
	'exports-target-missing:case': {
		...entryInNode,
		library: withEntry('./lib/Glaze.js'),
		breaks: /Cannot find module .*Glaze\.js/
	},
	'exports-target-unpacked': {
		...entryInNode,
		library: withEntry('./extra/glaze.js', { 'extra/glaze.js': glazeCode, 'extra/glaze.d.ts': glazeTypes }),
		breaks: /Cannot find module .*extra.glaze\.js/,
		advice: /Add "(.+?)" to "files"/,
		follow: (author, name) => author.edit('package.json', ({ files }) => files.push(name))
	},
	'exports-target-unpacked:publish-config': {
		...installedByNpm,
		library: glazeLibrary(
			{
				'src/index.js': glazeCode,
				'src/index.d.ts': glazeTypes,
				'package-lock.json': { lockfileVersion: 3 }
			},
			{ exports: { '.': sourceEntry }, publishConfig: { exports: { '.': root } } }
		),
		breaks: /Cannot find module .*src.index\.js/,
		advice: /publishConfig/,
		follow: (author) => author.set({ exports: { '.': root }, publishConfig: undefined })
	},
	'svelte-not-peer': {
		consumer: 'webpack',
		app: tileApp,
		// The app's compiler writes code for the app's Svelte, and the component gets the older one.
		library: tileLibrary(plainTile, {}, { peerDependencies: undefined, dependencies: { svelte: '~5.31.0' } }),
		breaks: /"\.\/internal\/[\w/-]+" is not exported .* from package .*kiln.node_modules.svelte/,
		advice: /Move "svelte" to "peerDependencies", with a range of every version that works/,
		follow(author) {
			author.replace('package.json', '"dependencies"', '"peerDependencies"');
			author.replace('package.json', '~5.31.0', '^5.31.0');
		}
	},
	'side-effects-drop-css': {
		consumer: 'webpack',
		app: styledApp(),
		library: tileLibrary(
			script("import './tile.css';", plainTile),
			{ 'lib/tile.css': 'p { color: green; }\n' },
			{ sideEffects: false }
		),
		breaks: unstyled
	},
	'side-effects-drop-css:importer': ['vite build', 'webpack'].map((consumer) => ({
		consumer,
		app: styledApp(),
		library: tileLibrary(plainTile, {
			'lib/index.js': "export * from './tiles.js';\n",
			'lib/tiles.js': `import './tile.css';\n${exportTile}`,
			'lib/tile.css': 'p { color: green; }\n'
		}),
		breaks: unstyled
	})),
	'side-effects-undeclared:costly': {
		consumer: 'vite build',
		flags: ['--size'],
		library: tileLibrary(
			plainTile,
			{
				'lib/index.js': `${exportTile}export { atlas } from './atlas.js';\n`,
				'lib/atlas.js': tableOf(15_000),
				'lib/index.d.ts': 'export {};\n'
			},
			{ sideEffects: undefined }
		),
		app: {
			...tileApp,
			'check.js': `export default async () => {
	const code = await (await fetch(document.querySelector('script').src)).text();
	if (/[0-9a-f]{20000}/.test(code)) throw new Error('The unused table was downloaded.');
};\n`
		},
		breaks: /unused table was downloaded/,
		advice: /Write `"sideEffects": (\[.*\])`/,
		follow: (author, list) => author.set({ sideEffects: JSON.parse(list) })
	},
	'install-script-dev-tool': [
		{
			title: 'a dev dependency',
			...postinstall('husky', {}, { devDependencies: { husky: '^9.0.0' } }),
			breaks: /husky: (command )?not found/
		},
		{
			title: 'an unpublished file',
			...postinstall('node tools/hooks.js', { 'tools/hooks.js': '' }),
			breaks: /Cannot find module .*hooks\.js/
		}
	],
	'dependency-local': {
		...installedByNpm,
		library: glazeLibrary({}, { dependencies: { 'esm-env': 'workspace:*' } }),
		breaks: /Unsupported URL Type "workspace:"/,
		advice: /Write a version range/,
		follow: (author) => author.set({ dependencies: esmEnv })
	},
	'dependency-local:private': {
		...installedByNpm,
		folder: 'packages/kiln',
		library: {
			'package.json': { private: true, workspaces: ['packages/*'] },
			'packages/clay/package.json': { name: clay, version: '1.0.0', private: true, type: 'module' },
			'packages/clay/index.js': glazeCode,
			...below(
				'packages/kiln',
				glazeLibrary(
					{ 'lib/glaze.js': `export { glaze } from '${clay}';\n` },
					{ dependencies: { [clay]: '*' } }
				)
			)
		},
		breaks: /404 .*@kiln.*clay/,
		advice: /move its code into this package/,
		follow(author) {
			author.rename('../clay/index.js', 'lib/glaze.js');
			author.set({ dependencies: undefined });
		}
	},
	'publint:EXPORTS_VALUE_INVALID': {
		...entryInNode,
		library: withEntry('lib/glaze.js'),
		breaks: /ERR_INVALID_PACKAGE_TARGET/,
		advice: /Start the path with "(.+?)"/,
		follow: (author, start) => author.replace('package.json', 'lib/glaze.js', `${start}lib/glaze.js`)
	},
	'publint:BIN_FILE_NOT_EXECUTABLE': {
		consumer: 'command',
		install: 'npm',
		library: glazeLibrary({ 'lib/cli.js': "console.log('fired');\n" }, { bin: { kiln: './lib/cli.js' } }),
		breaks: /syntax error/i,
		advice: /`(#!.+?)`/,
		follow: (author, shebang) => author.replace('lib/cli.js', 'console', `${shebang}\nconsole`)
	},
	'publint:EXPORTS_DEFAULT_SHOULD_BE_LAST': {
		...entryInNode,
		library: withEntry(
			{ types: './lib/glaze.d.ts', default: './lib/unfired.js', node: './lib/glaze.js' },
			{ 'lib/unfired.js': "export const glaze = () => 'meant for browsers';\n" }
		),
		breaks: /The glaze is meant for browsers/,
		advice: /Move "default" to the end/,
		follow: (author) =>
			author.edit('package.json', ({ exports }) => {
				const { default: last, ...others } = exports['./glaze'];
				exports['./glaze'] = { ...others, default: last };
			})
	},
	'publint:EXPORTS_MISSING_ROOT_ENTRYPOINT': {
		...inNode,
		library: glazeLibrary({}, { main: './lib/index.js', exports: { './glaze': root } }),
		breaks: /No "exports" main defined/,
		advice: /"\."/,
		follow: (author) => author.edit('package.json', ({ exports, main }) => (exports['.'] = main))
	},
	'publint:EXPORTS_GLOB_NO_DEPRECATED_SUBPATH_MAPPING': {
		consumer: 'node import',
		app: glazeApp('kiln/parts/glaze.js'),
		library: glazeLibrary({ 'lib/glaze.d.ts': glazeTypes }, { exports: { '.': root, './parts/': './lib/' } }),
		breaks: /ERR_PACKAGE_PATH_NOT_EXPORTED/,
		advice: /\*/,
		follow: (author) => author.set({ exports: { '.': root, './parts/*': './lib/*' } })
	},
	'publint:FILE_INVALID_FORMAT': {
		consumer: 'node require',
		app: glazeApp(),
		library: glazeLibrary(
			{ 'lib/common.js': commonJs },
			{ exports: { '.': { types: root.types, require: './lib/common.js', default: root.default } } }
		),
		breaks: /exports is not defined in ES module scope/,
		...renameAsTold('lib/common.js')
	},
	'publint:FILE_INVALID_EXPLICIT_FORMAT': {
		...entryInNode,
		library: withEntry(
			{ types: './lib/glaze.d.ts', default: './lib/glaze.cjs' },
			{ 'lib/glaze.cjs': glazeCode }
		),
		breaks: /Unexpected token 'export'|Named export 'glaze' not found/,
		...renameAsTold('lib/glaze.cjs')
	}
};
