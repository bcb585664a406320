import { describe, expect, test } from 'vitest';
import { GlobalCollector } from '../../src/base/syntax/browser-globals.ts';
import { parseFile } from '../../src/base/syntax/parse.ts';
import { visit } from '../../src/base/syntax/tree.ts';
import { gate } from '../support/cli.ts';
import { script, sourceLibrary, typed, write } from '../support/library.ts';
import { bundleCases } from '../support/rule-cases.ts';

const widthStore =
	"import { readable } from 'svelte/store';\nexport const width = readable(0, (set) => set(window.innerWidth));";
const showsWidth = script("import { width } from './_width.js';", '{$width}');
const withProps = (props, code, markup = '') => script(`let { ${props} } = $props();\n${code}`, markup);

bundleCases({
	'what only a render finds is one finding, also through a namespace or an object': {
		files: {
			'lib/_width.js': widthStore,
			'lib/A.svelte': showsWidth,
			'lib/B.svelte': showsWidth,
			'lib/_C.svelte': script('[1].map(() => innerWidth);'),
			'lib/c.js': "import C from './_C.svelte';\nexport const parts = { C };"
		},
		finds: [
			'error ssr-browser-global lib/_C.svelte:2:15',
			['error ssr-browser-global lib/_width.js:2:47', /`window` is used while A.svelte/]
		]
	},
	'Svelte 4 renders too': {
		toolchain: 'svelte4',
		manifest: { peerDependencies: { svelte: '^4.0.0' } },
		files: { 'lib/_width.js': widthStore, 'lib/A.svelte': showsWidth },
		finds: ['error ssr-browser-global lib/_width.js:2:47', 'notice peer-range-too-narrow "svelte"']
	},
	'a branch, a weak guard and an orphan effect, each once': {
		files: {
			'lib/A.svelte': withProps('a', '', "{#if typeof a === 'string'}a{:else if a instanceof Element}b{/if}"),
			'lib/b.js': "export const b = typeof navigator !== 'undefined' && navigator.clipboard.readText();",
			'lib/c.js': "export const c = () => typeof localStorage !== 'undefined' && localStorage.getItem('c');",
			'lib/_d.svelte.js': 'export class D {\n\tconstructor() {\n\t\t$effect(() => {});\n\t}\n}',
			'lib/d.js': "import { D } from './_d.svelte.js';\nexport const d = new D();"
		},
		finds: [
			['error effect-orphan lib/_d.svelte.js:3:3', /as soon as d.js/],
			['warning ssr-browser-global lib/A.svelte:5:52', /when its props lead here/],
			['warning ssr-browser-global lib/b.js:1:54', /no `navigator.clipboard`/],
			['warning ssr-browser-global lib/c.js:1:63', /Node 25/]
		]
	},
	'an inner component that props bring in, unlike one that waits for the browser': {
		files: {
			'lib/_Portal.svelte': script('document.body.id;'),
			'lib/_Late.svelte': script('document.body.id;'),
			'lib/A.svelte': withProps(
				'open = false, anchor',
				"import Portal from './_Portal.svelte';\nimport Late from './_Late.svelte';\nlet shown = $state(false);\n$effect(() => { shown = open; });",
				'{#if open}<Portal />{/if}{#if shown}<Late />{/if}{#if anchor}<Late />{/if}'
			)
		},
		finds: [['warning ssr-browser-global lib/_Portal.svelte:2:1', /props lead here/]]
	},
	'look-alikes of all these are fine': {
		manifest: { dependencies: { lodash: '4' } },
		files: {
			'lib/_width.js': widthStore,
			'lib/A.svelte': script(
				"import { width } from './_width.js';\n$effect(() => width.subscribe(() => {}));"
			),
			'lib/B.svelte': withProps('format', "import trim from 'lodash/trim';", "{trim(' a')}{format(1)}"),
			'lib/_C.svelte': withProps('open = false', '', '{#if open}{window.a}{/if}'),
			'lib/_c.js': "export const c = () => typeof localStorage !== 'undefined' && localStorage.getItem('c');",
			'lib/C.svelte': script(
				"import C from './_C.svelte';\nimport { c } from './_c.js';\n$effect(c);",
				'<C />'
			),
			'lib/d.svelte.js':
				'export class D {\n\tconstructor() {\n\t\t$effect(() => {});\n\t}\n}\n$effect.root(() => void new D());',
			'lib/D.svelte': script("import { D } from './d.svelte.js';\nnew D();")
		},
		finds: []
	}
});

test("a dependency's fault is shown at the package's own line", { tags: ['bundle'] }, async () => {
	const imports = "import { Watcher } from 'watcher';";
	const dir = sourceLibrary(
		{
			'lib/A.svelte': script(`${imports}\nnew Watcher();`),
			'lib/B.svelte': withProps('watcher = new Watcher(), items = []', imports, '{watcher}{items.length}'),
			'lib/C.svelte': script("import slug from 'slug';", "{slug('A')}")
		},
		{ dependencies: { watcher: '1', slug: '1' } }
	);
	write(dir, {
		'node_modules/watcher/package.json': { name: 'watcher', version: '1.0.0', type: 'module', main: 'a.js' },
		'node_modules/watcher/a.js': 'export class Watcher { a = new ResizeObserver(() => {}); }',
		'node_modules/slug/package.json': { name: 'slug', version: '1.0.0', main: 'a.js' },
		'node_modules/slug/a.js': 'exports.__esModule = true;\nexports.default = (text) => text;'
	});
	expect(await gate(dir)).toMatchObject({
		brief: [
			'error ssr-browser-global lib/A.svelte:3:1',
			'error ssr-commonjs-import lib/C.svelte:2:18',
			'warning ssr-browser-global lib/B.svelte:2:17'
		],
		skipped: []
	});
});

test(
	'components that throw, hang, exit or die are counted, and hide no other',
	{ tags: ['bundle'] },
	async () => {
		const dir = sourceLibrary({
			'lib/A.svelte': withProps('item', '', '{item.name}'),
			'lib/B.svelte': script('while (true);'),
			'lib/C.svelte': script('process.exit(0);'),
			'lib/D.svelte': script("process.kill(process.pid, 'SIGKILL');"),
			'lib/E.svelte': script('[1].map(() => innerWidth);')
		});
		expect(await gate(dir)).toMatchObject({
			failures: [],
			brief: ['error ssr-browser-global lib/E.svelte:2:15'],
			skipped: [
				{ check: 'the server render of 4 of 6 components', reason: expect.stringMatching(/A.svelte/) }
			]
		});
	}
);

const collect = (file, code) => {
	const globals = new GlobalCollector();
	visit(parseFile(file, code), globals.visit);
	return globals;
};

describe('what gets a server past a condition', () => {
	const needsIn = (code) =>
		collect('A.svelte', code)
			.uses.filter(({ worksInNewerNode }) => !worksInNewerNode)
			.map(({ needs }) => needs);
	test.each([
		[withProps('to', "const a = typeof to === 'string' ? document.querySelector(to) : to;"), 'props'],
		[withProps('open = $bindable(false)', '', '{#if open}{innerWidth}{/if}'), 'props'],
		[withProps('links', '', '{#each links as link}{location.origin + link}{/each}'), 'props'],
		[withProps('to', 'const a = $derived(to ?? document.body);', '{a}'), 'props'],
		[withProps('size', "function a() { if (size !== 'full') return; window.a; } a();"), 'props'],
		[typed('let { open }: { open?: boolean } = $props();', '{#if open}{innerWidth}{/if}'), 'props'],
		[typed("export let side: 'a' | null; $: if (side) document.a;"), 'props'],
		[script('export let lock = false; $: if (lock) document.a;'), 'props'],
		[script("const has = typeof localStorage !== 'undefined'; if (has) localStorage.clear();"), 'newer-node'],
		[script("function a() { if (typeof navigator === 'undefined') return; window.a; } a();"), 'newer-node'],
		[script("if ('localStorage' in globalThis) globalThis.localStorage.getItem('a');"), 'newer-node']
	])('%j: %s', (code, need) => expect(needsIn(code)).toEqual([need]));

	test.each([
		withProps('anchor', 'if (anchor) getComputedStyle(anchor); anchor && anchor instanceof SVGElement;'),
		typed('let { to }: { to?: string | Element } = $props(); if (to) getComputedStyle(to);'),
		withProps('isBrowser = false', 'if (isBrowser) window.a;'),
		withProps('open = false', '$effect(() => { open = true; });', '{#if open}{window.a}{/if}'),
		withProps('open = false', 'if (open && BROWSER) window.a;'),
		withProps('open = false', 'function a(open) { if (open) window.a; } a();'),
		withProps('to', 'const a = $derived(to ?? document.body); $effect(() => a);'),
		withProps('a', '', "{#if typeof Element === 'undefined'}a{:else if a instanceof Element}b{/if}"),
		script("typeof window !== 'undefined' && typeof localStorage !== 'undefined' && localStorage.clear();"),
		script("typeof localStorage !== 'undefined' && localStorage.theme;"),
		script("typeof sessionStorage !== 'undefined' && sessionStorage.getItem('a');"),
		script("if (typeof localStorage !== 'undefined') try { localStorage.clear(); } catch {}"),
		script("typeof navigator !== 'undefined' && navigator.userAgent.trim();"),
		script("typeof navigator !== 'undefined' && navigator.clipboard && navigator.clipboard.readText();")
	])('%j: nothing for certain', (code) => expect(needsIn(code)).toEqual([]));
});

test.each([
	['$effect.pre(() => {});', 1],
	["import { BROWSER } from 'esm-env'; if (BROWSER) $effect(() => {});", 1],
	["function a() { if (typeof window === 'undefined') return; $effect(() => {}); } a();", 1],
	['if ($effect.tracking()) $effect(() => {});', 0],
	['try { $effect(() => {}); } catch {}', 0],
	['$effect.root(() => { $effect(() => {}); });', 0]
])('%j runs %i effects on import', (code, count) =>
	expect(collect('a.svelte.js', code).effects).toHaveLength(count)
);
