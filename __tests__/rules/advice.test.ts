// Advice that must not break an app which works today.
import { script } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const root = { types: './lib/index.d.ts', svelte: './lib/index.js' };
const one = 'export const one = 1;';
const css = { 'lib/a.css': '' };

ruleCases({
	'a barrel, and an entry, that import a listed stylesheet': {
		manifest: {
			exports: { '.': root, './theme': { ...root, svelte: './lib/_theme.js', default: './lib/_theme.js' } }
		},
		files: {
			...css,
			'lib/index.js': "import './a.css';\nexport * from './a.js';",
			'lib/a.js': one,
			'lib/_theme.js': "import './a.css';"
		},
		finds: [
			[
				'warning side-effects-drop-css "sideEffects"',
				/Add (?=.*"\.\/lib\/index\.js")(?=.*"\.\/lib\/_theme\.js")/
			]
		]
	},
	'a stylesheet in a module that runs when it is used, or in a listed barrel': {
		manifest: { sideEffects: ['**/*.css', './lib/b.js'] },
		files: {
			...css,
			'lib/A.svelte': script("import './a.css';"),
			'lib/a.js': `import './a.css';\n${one}`,
			'lib/b.js': "import './a.css';\nexport { one } from './a.js';",
			'lib/c.js': "import A from './A.svelte';\nimport './a.css';\nexport default A;"
		},
		finds: []
	},
	'the first `sideEffects` keeps all that runs today, and is never `false`': {
		manifest: { sideEffects: undefined, module: './lib/index.js' },
		files: {
			...css,
			'lib/a.js': "import './a.css';\nexport { one } from './_one.js';",
			'lib/_one.js': one,
			'lib/b.js': `globalThis.b = 1;\n${one}`
		},
		finds: [
			[
				'notice side-effects-undeclared "exports"',
				/\["\*\*\/\*\.css", "\.\/lib\/a\.js", "\.\/lib\/b\.js", "\.\/lib\/index\.js"\]/
			]
		]
	},
	'the first `exports` keeps deep imports and the browser build': {
		manifest: { exports: undefined, main: 'lib/index.js', browser: 'lib/_browser.js' },
		files: { 'lib/_browser.js': one },
		finds: [['error exports-missing "main"', /"browser":"\.\/lib\/_browser\.js",.*"\.\/\*":"\.\/\*"/]]
	},
	'ES modules are not renamed or declared CommonJS': {
		manifest: { type: undefined },
		finds: [
			['notice publint "name"', /Do not add `"type": "commonjs"`/],
			['notice publint "svelte"', /`\.svelte\.js` file must keep its name/]
		]
	},
	'a pattern that would leave out a module in use is not advised': {
		files: {
			'lib/index.js': "export * from './a.spec.js';",
			'lib/a.spec.js': one,
			'lib/b.spec.js': "import 'vitest';"
		},
		finds: [['notice tests-packed lib/b.spec.js', /Add "!lib\/b\.spec\.js" to/]]
	},
	'Kit is an optional peer where the root entry works without it': {
		manifest: { exports: { '.': root, './go': { ...root, svelte: './lib/_go.js' } } },
		files: { 'lib/_go.js': "export { goto } from '$app/navigation';" },
		finds: [['error kit-undeclared lib/_go.js:1:22', /mark the peer as optional/]]
	}
});
