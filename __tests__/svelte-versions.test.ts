// Checks the table of features against real compilers: the release that brought each, and the one before it.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import semver from 'semver';
import { beforeAll, expect, test } from 'vitest';
import { installOnce } from '../scripts/npm-packages.ts';
import { parseFile, parseModule } from '../src/base/syntax/parse.ts';
import { features } from '../src/base/syntax/svelte-features.ts';
import { visit } from '../src/base/syntax/tree.ts';
import { ConstructCollector } from '../src/collect/files/worker/constructs.ts';
import table from '../src/collect/frameworks/svelte-exports.json';
import { read, script, typed } from './support/library.ts';

/** The release before, code with the feature, code that nearly has it, and what only working output contains. */
const samples = {
	restProps: ['3.19.2', '<p {...$$restProps}></p>', '<p {...$$props}></p>'],
	nullish: ['3.23.2', '{a?.b ?? 1}', '{a.b || 1}'],
	slots: ['3.24.0', '{$$slots.a}', '{slots.a}'],
	keyBlock: ['3.27.0', '{#key a}b{/key}', '{#if a}b{/if}'],
	fragment: ['3.34.0', '<A><svelte:fragment slot="a">b</svelte:fragment></A>', '<A><p slot="a">b</p></A>'],
	styleProp: ['3.37.0', '<A --a="b" />', '<A a="b" />', /contents/],
	constTag: ['3.45.0', '{#each a as b}{@const c = b}{c}{/each}', '{#each a as b}{b}{/each}'],
	styleDirective: ['3.45.0', '<p style:color={a}></p>', '<p style="color: red"></p>', /set_style/],
	dynamicElement: ['3.46.6', '<svelte:element this={a} />', '<svelte:component this={a} />'],
	constInIf: ['3.47.0', '{#if a}{@const b = a}{b}{/if}', '{#each a as b}{@const c = b}{/each}'],
	importantStyle: [
		'3.51.0',
		'<p style:color|important={a}></p>',
		'<p style:color={a}></p>',
		/"color", .*, 1\)/
	],
	stopImmediate: ['3.55.1', '<p on:a|stopImmediatePropagation={b}></p>', '<p on:a|stopPropagation={b}></p>'],
	mediaBinding: [
		'3.55.1',
		script('let a;', '<img alt="" bind:naturalWidth={a} />'),
		'<A bind:naturalWidth={a} />'
	],
	document: ['3.56.0', '<svelte:document on:a={b} />', '<svelte:body on:a={b} />'],
	textBinding: [
		'3.57.0',
		script('let a;', '<p contenteditable bind:innerText={a}></p>'),
		'<A bind:innerText={a} />'
	],
	resizeBinding: ['3.58.0', script('let a;', '<p bind:contentRect={a}></p>'), '<A bind:contentRect={a} />'],
	screenBinding: [
		'3.58.0',
		script('let a;', '<svelte:window bind:devicePixelRatio={a} />'),
		'<svelte:window bind:innerWidth={a} />'
	],
	elementOption: ['3.59.0', '<svelte:options customElement="a-b" />', '<svelte:options immutable />'],
	runes: ['4.2.20', script('let a = $state(1);', '{a}'), script('let a = state(1);'), /^(?![^]*\$state)/],
	snippets: ['4.2.20', '{#snippet a()}{/snippet}', '{#if a}{/if}'],
	eventAttribute: [
		'4.2.20',
		'<a href="/" onclick={() => {}}>a</a>',
		'<a href="/" onclick="go()">a</a>',
		/delegate/
	],
	moduleAttribute: [
		'4.2.20',
		script('export const a = 1;', '', ' module'),
		script('export const a = 1;', '', ' context="module"'),
		/^export const a/m
	],
	typedMarkup: ['4.2.20', typed('let a;', '{a as string}'), typed('let a: string;', '{a}')],
	typedScript: ['4.2.20', typed('let a: string;'), typed('let a;')],
	runesOption: ['4.2.20', '<svelte:options runes={false} />', '<svelte:options immutable={false} />'],
	cssOption: ['4.2.20', '<svelte:options css="injected" />', '<A css="injected" />'],
	elementWithoutTag: [
		'4.2.20',
		'<svelte:options customElement={{ shadow: "none" }} />',
		'<svelte:options customElement="a-b" />'
	],
	focusBinding: [
		'4.2.20',
		script('let a;', '<svelte:document bind:activeElement={a} />'),
		script('let a;', '<A bind:focused={a} />')
	],
	sizeBinding: [
		'4.2.20',
		script('let a;', '<svg bind:clientWidth={a}></svg>'),
		script('let a;', '<p bind:clientWidth={a}></p>')
	],
	dynamicInputType: [
		'4.2.20',
		script('let a, b;', '<input type={b} bind:value={a} />'),
		script('let a, b;', '<input {...{ type: b }} bind:value={a} />')
	],
	globalBlock: [
		'4.2.20',
		'<style>:global { p { margin: 0 } }</style>',
		'<style>:global(p) { margin: 0 }</style>'
	],
	nestedElementRule: [
		'4.2.20',
		'<style>p { b { margin: 0 } }</style>',
		'<style>p { & b { margin: 0 } } @media print { b { margin: 0 } }</style>'
	],
	boundary: ['5.2.12', '<svelte:boundary></svelte:boundary>', '<svelte:head></svelte:head>'],
	eachWithoutItem: ['5.3.2', '{#each [1]}a{/each}', '{#each [1] as a}a{/each}'],
	exportedSnippet: [
		'5.4.0',
		script('export { a };', '{#snippet a()}a{/snippet}', ' module'),
		script('const a = 1; export { a };', '', ' module'),
		/^(const a =|export \{ a)[^]*^(const a =|export \{ a)/m
	],
	defaultValue: [
		'5.5.3',
		'<input defaultValue={Math.random()} />',
		'<A defaultValue={1} />',
		/\.defaultValue|set_default_value/
	],
	functionBinding: [
		'5.8.1',
		script('let a = $state();', '<input bind:value={() => a, (b) => (a = b)} />'),
		script('let a;', '<input bind:value={a} />')
	],
	inspectTrace: ['5.13.0', script('$effect(() => { $inspect.trace(); });'), script('$inspect(1);')],
	classValue: ['5.15.0', '<p class={{ a: true }}></p>', '<A class={{ a: true }} />', /clsx/],
	constInBoundary: [
		'5.17.4',
		'<svelte:boundary>{@const a = 1}{a}</svelte:boundary>',
		'{#if b}{@const a = 1}{/if}'
	],
	propsId: ['5.19.10', script('const a = $props.id();'), script('const a = $props().id;')],
	constInKey: ['5.20.2', '{#key 1}{@const a = 1}{a}{/key}', '{#key 1}{#if b}{@const a = 1}{/if}{/key}'],
	writableDerived: [
		'5.24.1',
		script('let a = $derived(1); const f = () => (a = 2);'),
		script('let a = $derived({}); const f = (a) => (a = 2); a.b = 1;')
	],
	attach: ['5.28.7', '<p {@attach () => {}}></p>', '<p use:a></p>'],
	genericSnippet: [
		'5.29.0',
		typed('', '{#snippet a<T>(b: T)}{/snippet}'),
		typed('', '{#snippet a(b: 1)}{/snippet}')
	],
	constructorState: [
		'5.30.2',
		script('class A { constructor() { this.a = $state(1); } }'),
		script('class A { a = $state(1); }')
	],
	importAttributes: [
		'5.33.16',
		script("import a from './a.json' with { type: 'json' };", '{a}'),
		typed("import a from './a.json' with { type: 'json' };", '{a}')
	],
	await: ['5.35.7', script('const a = $derived(await 1);', '{a}'), script('const a = async () => await 1;')],
	effectPending: ['5.35.7', '{$effect.pending()}', '{$effect.tracking()}'],
	boundaryPending: [
		'5.35.7',
		'<svelte:boundary pending={a}></svelte:boundary>',
		'<svelte:boundary failed={a}></svelte:boundary>'
	],
	awaitInConst: [
		'5.37.3',
		script('let b = $state();', '{#snippet c()}{@const a = await b}{a}{/snippet}'),
		'{#if b}{@const a = async () => await b}{/if}',
		/async_derived/
	],
	stateEager: ['5.40.2', script('let a = $state(1);', '{$state.eager(a)}'), script('let a = $state.raw(1);')],
	richSelect: [
		'5.46.4',
		'<select><option><b>a</b></option></select>',
		'<select><option>{a}</option></select>'
	],
	shadowOptions: [
		'5.48.5',
		'<svelte:options customElement={{ shadow: { mode: "open" } }} />',
		'<svelte:options customElement={{ shadow: "open" }} />'
	],
	commentInTag: ['5.52.0', '<p /* a */ id="b"></p>', '<p id={/* a */ b}></p>'],
	declarationTag: ['5.55.10', '{#if b}{const a = 1}{a}{/if}', '{#if b}{@const a = 1}{/if}'],
	contextPresence: [
		'5.56.10',
		script("import { createContext } from 'svelte'; const [a, b, c] = createContext();"),
		script("import { createContext } from 'svelte'; const [a, b] = createContext();")
	],
	customRenderer: ['5.58.0', '<svelte:options customRenderer="a" />', '<svelte:options runes />']
};

let modules;
beforeAll(() => {
	const versions = Object.entries(samples).flatMap(([id, [before]]) => [before, features[id].since]);
	modules = installOnce(
		'old-compilers',
		Object.fromEntries(versions.map((version) => [`svelte-${version}`, `npm:svelte@${version}`]))
	);
});

const runtimeOf = (version) =>
	import(pathToFileURL(path.join(modules, `svelte-${version}/src/index-server.js`)).href);

async function works(id, version) {
	if (id === 'contextPresence') return (await runtimeOf(version)).createContext().length === 3;
	const [, code, , pattern = /./] = samples[id];
	const { compile } = createRequire(path.join(modules, 'x.js'))(`svelte-${version}/compiler`);
	const flag = /await|effectPending/.test(id)
		? { async: true }
		: id === 'customRenderer'
			? { customRenderer: true }
			: undefined;
	// Old compilers refuse options that they do not know, which must not count as refusing the syntax.
	return [{}, ...(flag ? [{ experimental: flag }] : [])].some((options) => {
		try {
			const output = compile(code, { filename: 'A.svelte', ...options }).js.code;
			parseModule(output);
			return pattern.test(output);
		} catch {
			return false;
		}
	});
}

function featuresIn(code) {
	const marks = new ConstructCollector('component');
	visit(parseFile('A.svelte', code), marks.visit);
	return marks.found.filter(({ kind }) => kind === 'feature').map(({ detail }) => detail);
}

test.each(Object.keys(features))('%s is seen, and works from the stated release on', async (id) => {
	const [before, code, nearly] = samples[id];
	expect(featuresIn(code)).toContain(id);
	expect(featuresIn(nearly)).not.toContain(id);
	expect([await works(id, before), await works(id, features[id].since)]).toEqual([false, true]);
});

test.each([
	['above its declaration', script('const f = () => (a = 2); let a = $derived(1);'), false],
	['by an update above its declaration', script('const f = () => a++; let { a } = $derived({});'), false],
	['within its declaration', script('let a = $derived.by(() => () => (a = 2));'), true],
	['in markup above the script', `<p onclick={() => (a = 2)}></p>${script('let a = $derived(1);')}`, true],
	[
		'above the module script',
		`${script('const f = () => (a = 2);')}<script module>let a = $derived(1);</script>`,
		true
	]
])('writing a derived %s counts only if the old compiler refuses it', (_where, code, isRefused) => {
	const { compile } = createRequire(path.join(modules, 'x.js'))('svelte-5.24.1/compiler');
	if (isRefused) expect(() => compile(code, {})).toThrow(/Cannot assign to derived/);
	else expect(compile(code, {}).js.code).toMatch(/\$\.(set|update)\(a\b/);
	expect(featuresIn(code).includes('writableDerived')).toBe(isRefused);
});

test('the table of exports agrees with those releases, and is as new as the bundled compiler', async () => {
	for (const [name, before, since] of [
		['settled', '5.35.7', '5.36.0'],
		['createContext', '5.38.0', '5.40.2']
	]) {
		expect([name in (await runtimeOf(before)), name in (await runtimeOf(since))]).toEqual([false, true]);
		expect(table.added.svelte[name] > before && table.added.svelte[name] <= since).toBe(true);
	}
	expect(semver.gte(table.latest, JSON.parse(read('node_modules/svelte', 'package.json')).version)).toBe(
		true
	);
});
