import { describe, expect, test } from 'vitest';
import { GlobalCollector } from '../../src/base/syntax/browser-globals.ts';
import { parseFile } from '../../src/base/syntax/parse.ts';
import { visit } from '../../src/base/syntax/tree.ts';
import { gate } from '../support/cli.ts';
import { script, sourceLibrary, typed, untypedLibrary } from '../support/library.ts';
import { bundleCases } from '../support/rule-cases.ts';

const width = script('const width = window.innerWidth;', '{width}');

bundleCases({
	'a browser global on import is one finding': {
		files: { 'lib/a.js': 'export const a = window.a;\nexport const b = document.b;' },
		finds: ['error ssr-import-throws lib/a.js:1:18']
	},
	'an entry other than the root is named, and is a warning': {
		manifest: {
			exports: {
				'.': { types: './lib/index.d.ts', svelte: './lib/index.js' },
				'./size': { types: './lib/index.d.ts', default: './lib/_a.js' }
			}
		},
		files: { 'lib/_a.js': 'export const a = window.a;' },
		finds: [['warning ssr-import-throws lib/_a.js:1:18', /`kiln\/size`/]]
	},
	'a cycle is named as the cause': {
		files: {
			'lib/index.js': "export * from './a.js';\nexport * from './b.js';",
			'lib/a.js': "import { b } from './index.js';\nexport const a = b;",
			'lib/b.js': 'export const b = 1;'
		},
		finds: [['error ssr-import-throws lib/a.js:2:18', /cycle.*Import `b` from `.\/b.js`/]]
	},
	'a message has no path of this machine': {
		files: { 'lib/a.js': 'throw new Error(`No theme beside ${import.meta.url}`);' },
		finds: [['error ssr-import-throws lib/a.js:1:7', /beside lib\/a.js\./]]
	},
	'a namespace export named like a global': {
		files: {
			'lib/a.js': "export * as Image from './_b.js';\nimport './a.txt?raw';",
			'lib/_b.js': '',
			'lib/a.txt': ''
		},
		finds: []
	},
	'what only running finds': {
		files: {
			'lib/a.js': "import { read } from './_b.js';\nread(true);",
			'lib/_b.js': 'export function read(now) {\n\tif (now) return screen.width;\n}'
		},
		finds: [['error ssr-import-throws lib/_b.js:2:11', /screen is not defined/]]
	},
	"a throw in a component's module script": {
		files: { 'lib/A.svelte': `<p>a</p>\n${script('const a = null;\nexport const b = a.b;', '', ' module')}` },
		finds: [['error ssr-import-throws lib/A.svelte:4:20', /TypeError/]]
	},
	'a guard, a polyfill, a timer and a re-exported name are fine': {
		manifest: { dependencies: { 'esm-env': '1' } },
		files: {
			'lib/_b.js': 'globalThis.screen = {};\nexport const alert = 1;',
			'lib/a.js':
				"import { BROWSER } from 'esm-env';\nexport { alert } from './_b.js';\nif (BROWSER) window.a = 1;\nscreen.width;\nsetInterval(() => {}, 1e6);"
		},
		finds: []
	},
	'a module that is loaded lazily is fine': {
		files: { 'lib/a.js': "export const a = () => import('./_b.js');", 'lib/_b.js': 'window.a = 1;' },
		finds: []
	},
	'a browser target is not for servers': {
		manifest: { exports: { types: './lib/index.d.ts', browser: './lib/_b.js', svelte: './lib/index.js' } },
		files: { 'lib/_b.js': 'window.a = 1;' },
		finds: []
	},
	'a dependency that needs a browser': {
		manifest: { dependencies: { 'esm-env': '1', leaflet: '1' } },
		files: { 'lib/A.svelte': script("import 'esm-env';\nimport L from 'leaflet';", '{L.version}') },
		finds: [['error ssr-import-throws lib/A.svelte:3:15', /`leaflet` throws/]]
	},
	'a name that CommonJS does not give': {
		manifest: { dependencies: { lodash: '4' } },
		files: { 'lib/a.js': "import { debounce } from 'lodash';\nexport const a = debounce;" },
		finds: ['error ssr-commonjs-import lib/a.js:1:10']
	},
	'the default of CommonJS is fine': {
		manifest: { dependencies: { lodash: '4' } },
		files: { 'lib/a.js': "export { default } from 'lodash/debounce';" },
		finds: []
	},
	'a name that an own module lacks': {
		files: { 'lib/a.js': "export { Props } from './_b.js';", 'lib/_b.js': 'export {};' },
		finds: [['error import-name-missing lib/a.js:1:10', /no export `Props`/]]
	},
	'set-up': { files: { 'lib/A.svelte': width }, finds: ['error ssr-browser-global lib/A.svelte:2:15'] },
	onDestroy: {
		files: {
			'lib/A.svelte': script("import { onDestroy as bye } from 'svelte';\nbye(() => document.body.remove());")
		},
		finds: [['error ssr-browser-global lib/A.svelte:3:11', /onDestroy/]]
	},
	"a prop's default": {
		files: { 'lib/A.svelte': script('let { to = document.body } = $props();', '{to}') },
		finds: ['warning ssr-browser-global lib/A.svelte:2:12']
	},
	'a helper that two components call, through a barrel and another helper': {
		files: {
			'lib/_dom.js': 'const read = () => window.innerWidth;\nexport { read as width };',
			'lib/_all.js': "export * from './_dom.js';",
			'lib/_size.js':
				"import * as dom from './_all.js';\nexport default function () {\n\treturn dom.width() / 2;\n}",
			'lib/A.svelte': script("import half from './_size.js';", '{half()}'),
			'lib/B.svelte': script("import { width } from './_all.js';\nconst b = width();", '{b}')
		},
		finds: [['error ssr-browser-global lib/_dom.js:1:20', /while A.svelte is set up/]]
	},
	'a class that set-up creates, and the onDestroy of a helper': {
		files: {
			'lib/_use.svelte.js':
				"import { onDestroy } from 'svelte';\nexport class Size {\n\twidth = $state(innerWidth);\n}\nexport const listen = (on) => onDestroy(() => removeEventListener('resize', on));",
			'lib/A.svelte': script(
				"import { Size, listen } from './_use.svelte.js';\nconst size = new Size();\nlisten(() => {});",
				'{size.width}'
			)
		},
		finds: [
			'error ssr-browser-global lib/_use.svelte.js:3:17',
			['error ssr-browser-global lib/_use.svelte.js:5:47', /`onDestroy` of A.svelte/]
		]
	},
	'a static method': {
		files: {
			'lib/_b.js':
				'export class B {\n\tstatic create() {\n\t\treturn new B();\n\t}\n\tstatic other() {}\n\ta = window.a;\n}',
			'lib/A.svelte': script("import { B } from './_b.js';\nB.other();"),
			'lib/C.svelte': script("import { B } from './_b.js';\nB.create();")
		},
		finds: [['error ssr-browser-global lib/_b.js:6:6', /C.svelte/]]
	},
	'a global reached through globalThis on import is one finding': {
		files: { 'lib/a.js': 'export const a = globalThis.document.title;' },
		finds: ['error ssr-import-throws lib/a.js:1:18']
	},
	'helpers that are guarded, called later, only passed on, or call each other': {
		files: {
			'lib/_a.js':
				"import { b } from './_b.js';\nexport const a = () => b();\nexport const raw = () => window.a;\nexport function safe() {\n\tif (typeof window === 'undefined') return;\n\traw();\n}\nexport async function late(ready) {\n\tawait ready;\n\traw();\n}",
			'lib/_b.js': "import { a } from './_a.js';\nlet calls = 0;\nexport const b = () => calls++ < 2 && a();",
			'lib/A.svelte': script(
				"import { onMount } from 'svelte';\nimport { a, late, raw, safe } from './_a.js';\na();\nsafe();\nlate(new Promise(onMount));\nonMount(raw);\n$effect(() => raw());",
				'<button onclick={raw} use:raw>a</button>'
			)
		},
		finds: []
	},
	'an inner component that always renders': {
		files: { 'lib/_B.svelte': width, 'lib/A.svelte': script("import B from './_B.svelte';", '<p><B /></p>') },
		finds: ['error ssr-browser-global lib/_B.svelte:2:15']
	},
	'an inner component behind a condition, or only mounted': {
		files: {
			'lib/_B.svelte': width,
			'lib/A.svelte': script(
				"import B from './_B.svelte';\nlet { open } = $props();",
				'{#if open}<B />{/if}'
			),
			'lib/a.js':
				"import { mount } from 'svelte';\nimport B from './_B.svelte';\nexport const a = (target) => mount(B, { target });"
		},
		finds: []
	},
	'a component that needs props and context is fine': {
		files: {
			'lib/A.svelte': script(
				"import { getContext } from 'svelte';\nlet { item } = $props();\nconst { list } = getContext('list');",
				'{item.name}{list.size}'
			)
		},
		finds: []
	},
	'under a parent that may hold it back': {
		files: {
			'lib/A.svelte': script("import { getContext } from 'svelte';\ngetContext('map').add(new Image());")
		},
		finds: ['notice ssr-browser-global lib/A.svelte:3:27']
	}
});

test.each([
	["import '$app/state';", /needs SvelteKit for \$app\/state/],
	["import './a.txt?raw';", /needs a bundler for .\/a.txt\?raw/],
	["import.meta.glob('./*');", /needs a bundler for import.meta.glob/],
	["import '@sveltejs/kit';", /Node cannot load @sveltejs\/kit/]
])('an entry with %s is skipped with the reason', { tags: ['bundle'] }, async (code, reason) => {
	const dir = sourceLibrary(
		{ 'lib/a.js': code, 'lib/a.txt': '' },
		{ peerDependencies: { svelte: '^5.0.0', '@sveltejs/kit': '^2.12.0' } }
	);
	expect(await gate(dir)).toMatchObject({
		brief: [],
		skipped: [{ check: 'the server import of "."', reason: expect.stringMatching(reason) }]
	});
});

test("a dependency's components and rune modules are compiled too", { tags: ['bundle'] }, async () => {
	const dir = sourceLibrary(
		{ 'lib/a.js': "export { Debounced } from 'runed';" },
		{ dependencies: { runed: '0' }, peerDependencies: { svelte: '^5.7.0' } }
	);
	expect(await gate(dir)).toMatchObject({ brief: [], skipped: [] });
});

test('a throw is traced through TypeScript and the compiler', { tags: ['bundle'] }, async () => {
	const dir = untypedLibrary({
		'src/lib/a.svelte.ts':
			"type A = string;\n\nconst all: A[] = $state([]);\nexport const a: A = JSON.parse(all.join(''));"
	});
	expect((await gate(dir)).brief).toEqual(['error ssr-import-throws src/lib/a.svelte.ts:4:26']);
});

describe('when a browser global runs', () => {
	const phasesIn = (code) => {
		const globals = new GlobalCollector();
		visit(parseFile('A.svelte', code), globals.visit);
		return globals.uses.map(({ phase }) => phase);
	};
	test.each([
		[script('const a = read(); function read() { return location.href; }'), 'setup'],
		[script('(() => history.back())();'), 'setup'],
		[script('const a = b instanceof HTMLInputElement;'), 'setup'],
		[script('globalThis.document.title;'), 'setup'],
		[script('navigator.clipboard.readText();'), 'setup'],
		[script('try { document.a; } finally { b(); }'), 'setup'],
		[script('class A { a = $state(window.a); } new A();'), 'setup'],
		[script('class A { constructor() { window.a; } } new A();'), 'setup'],
		[script('const a = $derived.by(() => window.a);'), 'setup'],
		[script('$: a = window?.a;'), 'setup'],
		['<p title={document.title}></p>', 'setup'],
		[script('export class A extends HTMLElement {}', '', ' module'), 'import'],
		[
			script(
				"import { onDestroy } from 'svelte'; const stop = () => cancelAnimationFrame(1); onDestroy(stop);"
			),
			'destroy'
		]
	])('%j: at %s', (code, phase) => expect(phasesIn(code)).toEqual([phase]));

	test.each([
		script("const a = typeof window !== 'undefined' && window.a;"),
		script('const a = b ? window.a : 0; try { localStorage.a; } catch {}'),
		script("import { onMount } from 'svelte'; onMount(() => window.a); $effect(() => window.a);"),
		script("import { onDestroy } from 'svelte'; onDestroy(() => { if (!b) return; window.a; });"),
		script('function a() { window.a; } if (b) a(); function c() { c(); window.a; }'),
		script(
			'let { location, document } = $props(); location.a; const b = { window: 1 }; b.window;',
			'{document.a}'
		),
		script('class A { a = window.a; } b?.(window);'),
		script('class A { a = $derived(window.a); b = () => window.b; c() { window.c; } } new A();'),
		script('function a(root = document) {} a(b);'),
		script('function a() { for (const b of c) if (b) return; window.a; } a();'),
		script('$: { if (!b) break $; window.a; }'),
		script(
			'globalThis.document?.a; globalThis.matchMedia?.(1); const a = navigator.clipboard; navigator.userAgent.trim();'
		),
		script('new Event("a"); new URL(b); structuredClone(new Blob([])); fetch(c); crypto.randomUUID();'),
		typed('let a: HTMLElement; let b = c as typeof window; declare const d: Node;'),
		'<a onclick={window.print} use:a={window} {@attach window.a}>{#if b}{window.a}{/if}</a><A>{window.a}</A>',
		'{#each a as screen}{screen}{/each}'
	])('%j: never for certain', (code) => expect(phasesIn(code)).toEqual([]));
});
