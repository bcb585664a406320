import { script, typed } from '../../support/library.ts';
import {
	builtLibrary,
	glazeApp,
	glazeCode,
	glazeLibrary,
	inViteBuild,
	members,
	pageCheck,
	plainTile,
	tileApp,
	tileImporting,
	tileLibrary,
	tileWith,
	tsconfig
} from './fixtures.ts';
import { writeRange } from './ranges.ts';

const bothMajors = { peerDependencies: { svelte: '^4.0.0 || ^5.0.0' } };

const onOldestSvelte = { consumer: 'webpack', oldestSvelte: true, app: tileApp };
const setCompilerOption = (advice) => ({
	advice,
	follow: (author, text) =>
		author.edit('tsconfig.json', ({ compilerOptions }) => Object.assign(compilerOptions, members(text)))
});

/** For a target without class fields, TypeScript moves their values into the constructor. */
const loweredClass = (field) => ({
	library: builtLibrary(
		tileWith("import { Pot } from './pot.svelte.js';\nconst glaze = () => new Pot().glaze();"),
		{
			'src/lib/pot.svelte.ts': `export class Pot {\n\t${field} = $state('celadon');\n\tglaze(): string {\n\t\treturn this.${field};\n\t}\n}\n`,
			...tsconfig({ target: 'ES2020' })
		}
	),
	...setCompilerOption(/`("target": .+?)`/)
});

/** TypeScript sees the script alone, so it takes an import that only the markup uses for unused. */
const transpilingConfig = `import fs from 'node:fs';
import ts from 'typescript';
const { compilerOptions } = JSON.parse(fs.readFileSync('tsconfig.json', 'utf8'));
const transpile = (source) => ts.transpileModule(source, { compilerOptions }).outputText.replace('export {};', '');
export default { preprocess: { script: ({ content }) => ({ code: transpile(content) }) } };
`;

const bundlingConfig = `import { svelte } from '@sveltejs/vite-plugin-svelte';
const lib = { entry: 'src/lib/index.ts', formats: ['es'], fileName: 'index' };
export default { plugins: [svelte()], build: { lib } };
`;

/** A library whose `glaze` does something with a component, which is its own `Tile` or the app's. */
const handling = (body, parameters = '') =>
	glazeLibrary({
		'lib/Tile.svelte': plainTile,
		'lib/glaze.js': `${parameters ? '' : "import Tile from './Tile.svelte';\n"}${body.imports ?? ''}
export function glaze(${parameters}) {
	const target = document.createElement('div');
	${body.code}
	return 'celadon';
}\n`
	});
const glazeInViteBuild = { consumer: 'vite build', app: glazeApp() };
const addImport = (author, line) =>
	author.replace('lib/glaze.js', 'export function', `${line}\nexport function`);

const runeModule = "const pot = $state({ glaze: 'celadon' });\nexport const glaze = () => pot.glaze;\n";

export const codeWitnesses = {
	'file-encoding': {
		...inViteBuild,
		library: tileLibrary(tileImporting('./glaze.js'), {
			'lib/glaze.js': Buffer.from(`\uFEFF${glazeCode}`, 'utf16le')
		}),
		breaks: /glaze\.js[^]*(UTF-8|Invalid Character|binary)/i,
		advice: /Save it as.* UTF-8/,
		follow: (author) => author.write({ 'lib/glaze.js': glazeCode })
	},
	'compile-error': {
		...inViteBuild,
		library: tileLibrary('{#if true}<p>celadon</p>\n'),
		breaks: /block_unclosed/,
		advice: /block_unclosed/,
		follow: (author) => author.replace('lib/Tile.svelte', '</p>', '</p>{/if}')
	},
	'compile-error:lowered': { ...inViteBuild, ...loweredClass('#colour'), breaks: /state_invalid_placement/ },
	'compile-error-svelte-5': {
		...inViteBuild,
		toolchain: 'svelte4',
		library: tileLibrary(
			'<table><tr><th>celadon</th></tr></table>\n',
			{ 'lib/index.d.ts': 'export {};\n' },
			bothMajors
		),
		breaks: /node_invalid_placement/,
		advice: /Correct it.*node_invalid_placement/,
		follow: (author) =>
			author.write({ 'lib/Tile.svelte': '<table><thead><tr><th>celadon</th></tr></thead></table>\n' })
	},
	'peer-range-too-low': [
		{
			...onOldestSvelte,
			library: tileLibrary(
				script(
					"import { MediaQuery } from 'svelte/reactivity';\nconst print = new MediaQuery('print');",
					'<p hidden={print.current}>celadon</p>'
				)
			),
			breaks: /MediaQuery/
		},
		{
			...onOldestSvelte,
			title: 'by the option runes',
			library: tileLibrary(`<svelte:options runes={false} />\n${plainTile}`, {}, bothMajors),
			breaks: /<svelte:options> unknown attribute/,
			advice: /without the option/,
			follow: (author) => author.write({ 'lib/Tile.svelte': plainTile })
		}
	],
	'peer-range-too-low:dependency': {
		...onOldestSvelte,
		library: tileLibrary(
			script("import { activeElement } from 'runed';", '<p title={activeElement.current?.id}>celadon</p>'),
			{},
			{ dependencies: { runed: '^0.28.0' } }
		),
		breaks: /createSubscriber/
	},
	'peer-range-too-low:lowered': {
		...onOldestSvelte,
		...loweredClass('colour'),
		breaks: /state_invalid_placement|can only be used as a variable declaration/
	},
	'peer-range-too-low:typescript': {
		...onOldestSvelte,
		library: tileLibrary(typed("const glaze: string = 'celadon';", '<p>{glaze}</p>'), {}, bothMajors),
		breaks: /Tile\.svelte[^]*ParseError: Unexpected token/,
		...writeRange
	},
	'peer-range-too-low:form-default': {
		...onOldestSvelte,
		app: {
			...tileApp,
			...pageCheck("document.forms[0].reset() ?? document.querySelector('input').value", 'celadon')
		},
		library: tileLibrary('<form><input defaultValue="celadon" /></form>\n'),
		breaks: /The page has ""/
	},
	'svelte-export-removed': {
		...inViteBuild,
		library: tileLibrary(
			script(
				"import { SvelteComponent } from 'svelte';\nlet { icon } = $props();",
				'<p hidden={icon instanceof SvelteComponent}>celadon</p>'
			)
		),
		breaks: /"SvelteComponent" is not exported/,
		advice: /replace it/,
		follow(author) {
			author.replace('lib/Tile.svelte', "import { SvelteComponent } from 'svelte';", '');
			author.replace('lib/Tile.svelte', 'icon instanceof SvelteComponent', "typeof icon === 'function'");
		}
	},
	'svelte-bundled': {
		...inViteBuild,
		library: builtLibrary(
			script("let { glaze = 'celadon' } = $props();", '<p>{glaze}</p>'),
			{ 'vite.config.js': bundlingConfig },
			{
				scripts: { package: 'vite build' },
				exports: { '.': { svelte: './dist/index.js', default: './dist/index.js' } }
			}
		),
		breaks: /Cannot read properties of (undefined|null)/,
		advice: /svelte-package/,
		follow: (author) => author.set({ scripts: { package: 'svelte-package' } })
	},
	'class-component-api': {
		...glazeInViteBuild,
		library: handling({ code: 'new Tile({ target });' }),
		breaks: /TypeError[^]*new Tile/,
		advice: /`mount\(Component, options\)`/,
		follow(author) {
			addImport(author, "import { mount } from 'svelte';");
			author.replace('lib/glaze.js', 'new Tile(', 'mount(Tile, ');
		}
	},
	'class-component-api:render': {
		consumer: 'vite server render',
		app: glazeApp(),
		library: glazeLibrary({
			'lib/Tile.svelte': plainTile,
			'lib/glaze.js':
				"import Tile from './Tile.svelte';\nexport function glaze() {\n\treturn Tile.render().html;\n}\n"
		}),
		breaks: /Component\.render\(\.\.\.\) is no longer valid/,
		advice: /`render.*`svelte\/server`/,
		follow(author) {
			addImport(author, "import { render } from 'svelte/server';");
			author.replace('lib/glaze.js', 'Tile.render().html', 'render(Tile).body');
		}
	},
	'class-component-api:instance': {
		...glazeInViteBuild,
		library: handling({
			imports: "import { mount } from 'svelte';",
			code: 'const tile = mount(Tile, { target });\n\ttile.$destroy();'
		}),
		breaks: /\$destroy is not a function/,
		advice: /`unmount/,
		follow(author) {
			addImport(author, "import { unmount } from 'svelte';");
			author.replace('lib/glaze.js', 'tile.$destroy()', 'unmount(tile)');
		}
	},
	'class-component-api:parameter': {
		consumer: 'vite build',
		app: {
			...glazeApp(),
			'Own.svelte': plainTile,
			'App.svelte': script("import { glaze } from 'kiln';\nimport Own from './Own.svelte';", '{glaze(Own)}')
		},
		library: handling({ code: 'const shown = new Given({ target });\n\tshown.$destroy();' }, 'Given'),
		breaks: /TypeError[^]*new Own/,
		advice: /`unmount/,
		follow(author) {
			addImport(author, "import { mount, unmount } from 'svelte';");
			author.replace('lib/glaze.js', 'new Given(', 'mount(Given, ');
			author.replace('lib/glaze.js', 'shown.$destroy()', 'unmount(shown)');
		}
	},
	'component-not-imported': {
		...inViteBuild,
		library: tileLibrary(script('let props = $props();', '<Face {...props} />'), {
			'lib/Face.svelte': plainTile
		}),
		breaks: /Face is not defined/,
		advice: /Import `(\w+)`/,
		follow: (author, name) =>
			author.replace('lib/Tile.svelte', 'let props', `import ${name} from './${name}.svelte';\nlet props`)
	},
	'component-not-imported:dropped': {
		...inViteBuild,
		library: builtLibrary(
			typed("import Face from './Face.svelte';\nlet props = $props();", '<Face {...props} />'),
			{
				'src/lib/Face.svelte': plainTile,
				'svelte.config.js': transpilingConfig,
				...tsconfig({ verbatimModuleSyntax: false })
			}
		),
		breaks: /Face is not defined/,
		...setCompilerOption(/`("verbatimModuleSyntax": .+?)`/)
	},
	'runes-in-plain-module': {
		...inViteBuild,
		library: tileLibrary(tileImporting('./glaze.js'), { 'lib/glaze.js': runeModule }),
		breaks: /\$state is not defined/,
		advice: /Rename the file to end in `(.+?)`/,
		follow(author, ending) {
			author.rename('lib/glaze.js', `lib/glaze${ending}`);
			author.replace('lib/Tile.svelte', 'glaze.js', `glaze${ending}`);
		}
	},
	'runes-module-typescript': {
		consumer: 'vite dev',
		app: tileApp,
		library: builtLibrary(
			tileImporting('./glaze.svelte.ts'),
			{
				'src/lib/glaze.svelte.ts': runeModule.replace('pot =', 'pot: { glaze: string } ='),
				...tsconfig({ rewriteRelativeImportExtensions: true })
			},
			{
				scripts: undefined,
				files: ['src/lib'],
				exports: { '.': { types: './src/lib/index.ts', svelte: './src/lib/index.ts' } }
			}
		),
		breaks: /glaze\.svelte\.ts[^]*js_parse_error/,
		advice: /with svelte-package/,
		follow: (author) =>
			author.set({
				scripts: { package: 'svelte-package' },
				files: ['dist'],
				exports: { '.': { types: './dist/index.d.ts', svelte: './dist/index.js' } }
			})
	}
};
