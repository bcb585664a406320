import { ruleCases } from '../support/rule-cases.ts';

const root = { types: './lib/index.d.ts', svelte: './lib/index.js' };
const exporting = (exports, rest = {}) => ({ manifest: { exports, ...rest } });

ruleCases({
	'no exports': {
		...exporting(undefined, { main: 'lib/index.js' }),
		finds: [['error exports-missing "main"', /"svelte":".\/lib\/index.js","default":".\/lib\/index.js"/]]
	},
	'no exports, but a svelte field': {
		...exporting(undefined, { svelte: 'lib/index.js' }),
		finds: ['warning exports-missing "svelte"']
	},
	'no svelte condition, but a svelte field': {
		...exporting('./lib/index.js', { svelte: 'lib/index.js' }),
		finds: [['warning exports-svelte-condition "exports"', /Vite still goes by/]]
	},
	'the svelte field is never pointed at a bundle': {
		...exporting({ '.': { types: root.types, svelte: './lib/_bundle.js' } }, { svelte: 'lib/index.js' }),
		files: { 'lib/_bundle.js': 'export class Rule {}' },
		finds: [
			['warning svelte-field-mismatch "svelte"', /Keep the field, and write `"svelte": ".\/lib\/index.js"`/]
		]
	},
	'an exported test is to be left out, not guarded or given its tools': {
		...exporting({ '.': root, './a.test': './lib/_a.test.js' }),
		files: { 'lib/_a.test.js': "import 'vitest';\nwindow.name = '';", 'lib/_a.test.d.ts': '' },
		finds: [
			['error import-undeclared lib/_a.test.js:1:8', /This is a test/],
			['warning ssr-import-throws lib/_a.test.js:2:1', /This is a test/]
		]
	},
	'no exports, and nothing to compile': {
		...exporting(undefined, { main: 'lib' }),
		files: { 'lib/Rule.svelte': null, 'lib/a.js': 'export {};' },
		finds: [['notice exports-missing "main"', /{"types":".\/lib\/index.d.ts","default":".\/lib\/index.js"}/]]
	},
	'types after svelte, where TypeScript finds them': {
		...exporting({ '.': { svelte: root.svelte, types: root.types } }),
		finds: [['notice publint "types"', /TYPES_SHOULD_BE_FIRST/]]
	},
	'a types target that is gone, where the next condition has declarations': {
		...exporting({ '.': { types: './lib/gone.d.ts', svelte: root.svelte, default: root.svelte } }),
		finds: ['notice exports-target-missing "types"']
	},
	'an entry that is gone under four conditions is one finding, and another entry is another': {
		...exporting({
			'.': root,
			'./a': {
				import: { types: './lib/a.d.ts', default: './lib/a.js' },
				require: { types: './lib/a.d.cts', default: './lib/a.cjs' }
			},
			'./b': './lib/b.js'
		}),
		finds: [
			['error exports-target-missing "default"', /3 other keys/],
			'error exports-target-missing "./b"',
			'notice publint "name"'
		]
	},
	'a file in the wrong format under several keys is one finding': {
		...exporting({ '.': root, './a': './lib/_a.js', './b': './lib/_a.js' }),
		files: { 'lib/_a.js': 'module.exports = 1;', 'lib/_a.d.ts': '' },
		finds: [['warning publint "./a"', /1 other place/]]
	},
	'the advice on "type" keeps require working': {
		...exporting(
			{ '.': { types: root.types, require: './lib/index.js' } },
			{ type: undefined, engines: { node: '>=20' } }
		),
		files: { 'lib/Rule.svelte': null, 'lib/index.js': 'exports.a = 1;' },
		finds: [['notice publint "name"', /USE_TYPE\) Add `"type": "commonjs"`/]]
	},
	'publishConfig under npm is named as the cause': {
		...exporting(
			{ '.': './src/index.ts', './a': './src/a.ts' },
			{ publishConfig: { exports: { '.': root } } }
		),
		finds: [['error exports-target-unpacked "."', /publishConfig.exports/]]
	},
	'a string has no svelte condition': {
		...exporting('./lib/index.js'),
		finds: ['error exports-svelte-condition "exports"']
	},
	'a string is fine without components': {
		...exporting('./lib/index.js'),
		files: { 'lib/Rule.svelte': null, 'lib/a.js': 'export {};' },
		finds: []
	},
	'conditions alone': { ...exporting(root, { svelte: 'lib/index.js' }), finds: [] },
	'nested conditions and null': {
		...exporting({ '.': { types: root.types, import: { svelte: root.svelte }, default: null }, './x': null }),
		finds: []
	},
	'an array': {
		...exporting({ '.': [root, './lib/index.js'] }),
		finds: [['notice publint "."', /FALLBACK_ARRAY/]]
	},
	'null hides files from a wildcard': {
		...exporting({ '.': root, './*': './lib/*', './_hidden/*': null }),
		files: {
			'lib/_hidden/a.js': 'import.meta.env;',
			'lib/_shown.js': 'import.meta.env;',
			'lib/_shown.d.ts': '',
			'lib/Rule.svelte.d.ts': ''
		},
		finds: ['warning import-meta-env lib/_shown.js:1:1']
	},
	'a svelte field with no root export': {
		...exporting({ './all': root }, { svelte: root.svelte }),
		finds: ['warning svelte-field-no-root "svelte"']
	},
	'a svelte field with a null root': {
		...exporting({ '.': null, './all': root }, { svelte: root.svelte }),
		finds: ['warning svelte-field-no-root "svelte"']
	},
	'a svelte field that differs': {
		...exporting({ '.': root }, { svelte: './lib/Rule.svelte' }),
		files: { 'lib/Rule.svelte.d.ts': '' },
		finds: [['warning svelte-field-mismatch "svelte"', /Set the field to `.\/lib\/index.js`/]]
	},
	'a svelte field that fits a pattern': {
		...exporting({ '.': { ...root, svelte: './lib/*.js' } }, { svelte: root.svelte }),
		finds: []
	},
	'a missing target': {
		...exporting({ '.': root, './a.css': './lib/a.css' }),
		finds: ['error exports-target-missing "./a.css"']
	},
	'a target in the wrong case': {
		...exporting({ '.': root, './a': './lib/rule.svelte' }),
		finds: [['error exports-target-missing "./a"', /lib\/Rule.svelte/]]
	},
	'a pattern that matches nothing': {
		...exporting({ '.': root, './*.css': './lib/*.css' }),
		finds: ['notice exports-target-missing "./*.css"']
	},
	'a stale main beside exports': {
		...exporting({ '.': root }, { main: 'old.js' }),
		finds: ['notice exports-target-missing "main"']
	},
	'main may leave out /index.js': { ...exporting({ '.': root }, { main: 'lib' }), finds: [] },
	'a missing folder is one finding': {
		...exporting({
			'.': root,
			'./a': { types: './gone/a.d.ts', svelte: './gone/a.js' },
			'./b/*': './gone/b/*'
		}),
		finds: [['error exports-target-missing "svelte"', /nothing in gone\/.*2 other keys/]]
	},
	'an unpacked target': {
		...exporting({ '.': root, './a.css': './styles/a.css' }),
		files: { 'styles/a.css': '' },
		finds: [['error exports-target-unpacked "./a.css"', /Add "styles" to "files"/]]
	},
	'a private condition may point at unpacked source': {
		...exporting({ '.': { types: root.types, '@kiln/source': './src/index.ts', svelte: root.svelte } }),
		finds: []
	},
	"publint's findings have a line": {
		...exporting({ '.': { default: root.svelte, svelte: root.svelte } }),
		finds: [['notice publint "default"', /EXPORTS_DEFAULT_SHOULD_BE_LAST/]]
	},
	"publint's advice is a notice": {
		manifest: { license: undefined },
		files: { LICENSE: 'MIT' },
		finds: [['notice publint "name"', /USE_LICENSE/]]
	},
	'publint sees every file of a large package': {
		...exporting({ '.': root, './browser/*': './lib/_many/*.js' }),
		files: Object.fromEntries(
			Array.from({ length: 250 }, (_, index) => [
				[`lib/_many/${index}.js`, index === 99 ? 'module.exports = 1;' : 'export {};'],
				[`lib/_many/${index}.d.ts`, '']
			]).flat()
		),
		finds: [['warning publint "./browser/*"', /99\.js/]]
	},
	'a folder with a type of its own keeps it in a large package': {
		...exporting({ '.': root, './plugin': './lib/_cjs/plugin.js' }, { engines: { node: '>=20' } }),
		files: {
			'lib/_cjs/package.json': '{ "type": "commonjs" }',
			'lib/_cjs/plugin.js': 'module.exports = 1;',
			'lib/_cjs/plugin.d.ts': 'declare const one: number;\nexport = one;',
			...Object.fromEntries(Array.from({ length: 250 }, (_, index) => [`lib/_icons/${index}.svg`, '<svg/>']))
		},
		finds: []
	},
	'pnpm applies publishConfig': {
		...exporting('./src/index.ts', { publishConfig: { exports: { '.': root, './a': './lib/a.css' } } }),
		files: { 'pnpm-lock.yaml': '' },
		finds: ['error exports-target-missing "./a"']
	},
	'npm does not apply publishConfig': {
		...exporting({ '.': root }, { publishConfig: { exports: './gone.js' } }),
		finds: []
	}
});
