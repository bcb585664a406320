// Names and entries that a module or a dependency does not export.
import { script, typed } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const b = { 'lib/_b.js': 'export const b = 1;\nexport default 2;' };
/** `lib/_lazy.js` is reached, but no server import runs it. */
const lazily = (code, files = {}) => ({
	'lib/a.js': "export const a = () => import('./_lazy.js');",
	'lib/_lazy.js': code,
	...files
});
const needing = (dependencies) => ({ dependencies, peerDependencies: { svelte: '^5.7.0' } });

ruleCases({
	'a missing name in a file that is loaded later': {
		files: lazily("import { b, c } from './_b.js';", b),
		finds: [['error import-name-missing lib/_lazy.js:1:13', /`.\/_b.js` has no export `c`/]]
	},
	'a missing name in an entry that needs Kit': {
		manifest: { peerDependencies: { svelte: '^5.0.0', '@sveltejs/kit': '^2.12.0' } },
		files: { 'lib/a.js': "import '$app/state';\nexport { Rule } from './Rule.svelte';" },
		finds: ['error import-name-missing lib/a.js:2:10']
	},
	'a missing name is reported where it breaks, and not again down the chain': {
		files: { 'lib/a.js': "export { c } from './_c.js';", 'lib/_c.js': "export { c } from './_b.js';", ...b },
		finds: ['error import-name-missing lib/_c.js:1:10']
	},
	'export * re-exports every name but the default, also in a cycle': {
		files: lazily("import c, { b } from './_c.js';", {
			'lib/_c.js': "export * from './_d.js';",
			'lib/_d.js': "export * from './_c.js';\nexport * from './_b.js';",
			...b
		}),
		finds: ['error import-name-missing lib/_lazy.js:1:8']
	},
	"a component's type and its instance's export are no values of its module": {
		files: lazily("import A, { size, Props, focus } from './_A.svelte';", {
			'lib/_A.svelte':
				script('export const size = 1;\nexport interface Props {}', '', ' module lang="ts"') +
				typed('export function focus() {}')
		}),
		finds: ['error import-name-missing lib/_lazy.js:1:19', 'error import-name-missing lib/_lazy.js:1:26']
	},
	'every form of export counts': {
		files: lazily("import a, { b, c, d, e, f, 'g h' as g, all } from './_c.js';", {
			'lib/_c.js': [
				'export const { b, x: [c] } = { x: [] };',
				'export function d() {}',
				'export class e {}',
				"export { d as f, e as 'g h', e as default };",
				"export * as all from './_b.js';"
			].join('\n'),
			...b
		}),
		finds: []
	},
	'names that cannot be known are not checked': {
		manifest: needing({ 'esm-env': '1' }),
		files: lazily(
			['./_c.js', './_c.cjs', './c.json', './_b.js?url']
				.map((from, index) => `import { DEV as a${index} } from '${from}';`)
				.join('\n'),
			{ 'lib/_c.js': "export * from 'esm-env';", 'lib/_c.cjs': 'exports.DEV = 1;', 'lib/c.json': '{}', ...b }
		),
		finds: []
	},
	"Svelte 4's preprocessors drop a type that is imported as a value": {
		toolchain: 'svelte4',
		manifest: { peerDependencies: { svelte: '^4.0.0' } },
		files: lazily("import './_A.svelte';", {
			'lib/_A.svelte': typed("import { Props } from './_b.js';\nimport { Action } from 'svelte/action';"),
			...b
		}),
		finds: ['notice peer-range-too-narrow "svelte"']
	},
	'a type of Svelte, imported as a value': {
		bundle: true,
		files: { 'lib/a.js': "export { Snippet } from 'svelte';" },
		finds: ['error import-name-missing lib/a.js:1:10']
	},
	'an entry that a dependency does not export': {
		manifest: needing({ runed: '^0.28.0' }),
		files: { 'lib/a.js': "import 'runed/dist/index.js';\nexport const a = () => import('svelte/stores');" },
		finds: [['error import-missing lib/a.js:1:8', /runed 0.28.0/], 'error import-missing lib/a.js:2:31']
	},
	'an entry that has types only': {
		files: {
			'lib/A.svelte': typed(
				"import { Action } from 'svelte/action';\nimport type { AriaRole } from 'svelte/elements';"
			)
		},
		finds: [['error import-missing lib/A.svelte:2:24', /import type/]]
	},
	'exported entries, a dependency without exports, and a caught import are fine': {
		manifest: needing({ 'esm-env': '1', lodash: '4', runed: '^0.28.0' }),
		files: lazily(
			"import 'esm-env/browser';\nimport 'lodash/debounce.js';\nimport 'svelte/package.json?raw';\nimport('runed/next').catch(() => {});"
		),
		finds: []
	},
	"a fragment is no part of an entry's name": {
		files: lazily("import 'svelte/package.json#name';\nimport 'svelte/sprite.svg#icon';"),
		finds: [['error import-missing lib/_lazy.js:2:8', /`svelte\/sprite.svg` is not/]]
	},
	'an installed version outside the range is no witness': {
		manifest: needing({ runed: '^0.30.0' }),
		files: lazily("import 'runed/kit';"),
		finds: []
	}
});
