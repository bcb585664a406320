import { script } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const entry = (name) => ({
	types: './lib/index.d.ts',
	svelte: `./lib/${name}.js`,
	default: `./lib/${name}.js`
});
const entries = (...names) => ({
	exports: {
		'.': entry('index'),
		...Object.fromEntries(names.map((name) => [`./${name}`, entry(`_${name}`)]))
	}
});
const version = "export { VERSION } from 'svelte/compiler';";
const style = (css) => `<p>a</p>\n<style>\n${css}\n</style>`;

ruleCases({
	'the compiler in the root entry, and in one of helpers': {
		manifest: entries('utils'),
		files: { 'lib/_utils.js': version, 'lib/a.js': "export { parse } from 'svelte/compiler';" },
		finds: [
			['warning import-svelte-compiler lib/_utils.js:1:25', /'mount' in svelte/],
			['warning import-svelte-compiler lib/a.js:1:23', /entry of its own/]
		]
	},
	"the compiler in a tool's entry, or loaded on demand": {
		manifest: entries('vite', 'markdown'),
		files: {
			'lib/_vite.js': version,
			'lib/_markdown.js': "export { parse } from 'svelte/compiler';",
			'lib/a.js': "export const load = () => import('svelte/compiler');"
		},
		finds: []
	},
	'process.env, where a test of one key guards no other': {
		files: { 'lib/a.js': "export const a = () => process.env.NODE_ENV === 'test' && process.env.KEY;" },
		finds: ['warning process-env lib/a.js:1:59', 'notice process-env lib/a.js:1:24']
	},
	'process.env behind a guard, of another process, or for servers': {
		manifest: entries('node'),
		files: {
			'lib/_node.js': 'export const key = process.env.KEY;',
			'lib/keys.server.js': 'export const key = () => process.env.KEY;',
			'lib/a.js': `const found = typeof process !== 'undefined';
export const a = found ? process.env.A : globalThis.process?.env.A;
export function b() { if (typeof window !== 'undefined') return; return process.env.B; }
export function c() { try { return process.env.C; } catch { return ''; } }
export const d = (process) => process.env.D;`
		},
		finds: []
	},
	"a worker from a dependency's file": {
		manifest: { dependencies: { pdf: '1' } },
		files: { 'lib/A.svelte': script("import Job from 'pdf/job.js?worker';", '{Job}') },
		finds: [['warning import-worker-query lib/A.svelte:2:17', /import 'pdf\/job\.js';/]]
	},
	'styles that import packages for development, or none that is declared': {
		manifest: { devDependencies: { '@fonts/inter': '1' } },
		files: {
			'lib/A.svelte': style("@import url('~@fonts/inter/400.css');"),
			'lib/a.js': "import './a.css';",
			'lib/a.css': "@import 'reset.css';"
		},
		finds: [
			['warning style-import-undeclared lib/A.svelte:3:13', /Move "@fonts\/inter"/],
			['warning style-import-undeclared lib/a.css:1:9', /Add "reset.css"/]
		]
	},
	'styles that import a declared package, a file beside them and a URL': {
		manifest: { dependencies: { theme: '1' } },
		files: {
			'lib/A.svelte': style("@import 'theme/a.css';\n@import 'b.css';\n@import 'https://example.com/c.css';"),
			'lib/b.css': ''
		},
		finds: []
	},
	"a URL from the root counts only if the project's site has the file": {
		files: {
			'lib/A.svelte': style('p { background: url(/a.svg#b), url(/of-the-app.svg) }'),
			'static/a.svg': ''
		},
		finds: [['warning style-url-from-root lib/A.svelte:3:21', /static\/a\.svg.*url\('\.\/a\.svg#b'\)/]]
	}
});
