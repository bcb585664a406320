import { script } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const root = { types: './lib/index.d.ts', svelte: './lib/index.js' };
const entry = (name) => ({ types: './lib/index.d.ts', svelte: `./lib/${name}` });
const optionalPeer = {
	peerDependencies: { svelte: '^5.0.0', 'esm-env': '^1.2.2' },
	peerDependenciesMeta: { 'esm-env': { optional: true } }
};
const styled = (css) => `<p>a</p>\n<style>\n${css}\n</style>\n`;
const map = (rest) => ({ version: 3, sources: ['../src/a.ts'], mappings: '', ...rest });
const list = { 'lib/_list.js': 'export const list = [];\nexport const add = (item) => list.push(item);' };

ruleCases({
	'what a bundler cannot follow inside a package': {
		manifest: optionalPeer,
		files: {
			'lib/a.js': "export { DEV } from 'esm-env';",
			'lib/b.js': "export { default } from './_job.js?worker&inline';",
			'lib/_job.js': 'export {};',
			'lib/c.js': "export const c = (name) => import('./examples/' + name + '.js');",
			'lib/examples/_one.test.js': 'export default 1;'
		},
		finds: [
			'error optional-peer-required lib/a.js:1:21',
			['warning import-worker-query lib/b.js:1:25', /new URL\('\.\/_job\.js'/],
			['warning import-computed lib/c.js:1:28', /`\.\/examples\/\*\.js`/]
		]
	},
	'an optional peer on demand or in its own entry, and paths that are not the package’s': {
		manifest: {
			...optionalPeer,
			exports: { '.': root, './mode': { ...entry('_mode.js'), default: './lib/_mode.js' } }
		},
		files: {
			'lib/_mode.js': "export { DEV } from 'esm-env';",
			'lib/a.js':
				"export const a = (url) => [import('esm-env'), import(url), import(`${url}/a.js`), import(`./app/${url}.js`)];"
		},
		finds: []
	},
	'bare imports of scripts that do something': {
		files: {
			...list,
			'lib/_a.js': "import { add } from './_list.js';\nadd('a');",
			'lib/_b.js': 'function install() {\n\tglobalThis.b ??= 1;\n}\ninstall();',
			'lib/a.js': "import './_a.js';\nimport './_b.js';\nexport { list } from './_list.js';"
		},
		finds: [
			['warning side-effects-drop-script lib/a.js:1:8', /Add "\.\/lib\/_a\.js", "\.\/lib\/a\.js" to/],
			'warning side-effects-drop-script lib/a.js:2:8'
		]
	},
	'bare imports of scripts that are listed, used by name, or keep to themselves': {
		manifest: { sideEffects: ['_listed.js'] },
		files: {
			'lib/_listed.js': 'globalThis.a = 1;',
			'lib/_used.js': 'globalThis.b = 1;\nexport const b = 1;',
			'lib/_own.js':
				'const own = {};\nown.a = 1;\nObject.assign(own, {});\nexport const later = () => {\n\tglobalThis.c = 1;\n};',
			'lib/a.js':
				"import './_listed.js';\nimport './_own.js';\nimport './_used.js';\nimport { b } from './_used.js';\nexport const a = b;"
		},
		finds: []
	},
	'advice for a barrel, a plain entry and a source map': {
		manifest: {
			sideEffects: undefined,
			exports: { '.': root, './plain': entry('_plain.js'), './runes': entry('_runes.svelte.js') }
		},
		files: {
			'lib/_plain.js': 'export const plain = 1;',
			'lib/_runes.svelte.js': 'export const state = $state({});',
			'lib/_setup.js': 'globalThis.a = 1;',
			'lib/a.js': "import './_setup.js';\nexport const a = 1;",
			'lib/a.js.map': map(),
			'lib/b.js': 'export const b = 1;',
			'lib/b.js.map': map({ sourcesContent: ['export const b: number = 1;'] })
		},
		finds: [
			'notice source-map-incomplete lib/a.js',
			['notice side-effects-undeclared "exports"', /\["\*\*\/\*\.css", "\.\/lib\/_setup\.js"\]/],
			'notice exports-default-condition "./plain"'
		]
	},
	'styles that Vite 8 cannot minify, and those that it never sees as they are': {
		files: {
			'lib/A.svelte': styled('p::after.open { margin: 0; }\n:global(b::after.open) { margin: 0; }').replace(
				'<p>',
				'<p class="open">'
			),
			'lib/B.svelte': styled(':global {\n\tb { &:hover::after { margin: 0; } }\n}'),
			'lib/C.svelte': script("import './a.css';\nimport './tailwind.css';\nimport './late.css';"),
			'lib/a.css': 'a { margin: 0; }\n@media (min-width: 1px) { a { *zoom: 1; } }\n',
			'lib/tailwind.css':
				'@theme { --color-*: initial; }\n@media (width > theme(--a)) { a { margin: 0; } }\n',
			'lib/late.css': "a { margin: 0; }\n@import './a.css';\n"
		},
		finds: ['error style-unminifiable lib/A.svelte:3:9', 'error style-unminifiable lib/a.css:2:39']
	}
});
