// "Automatic" must mean that the component behaves the same. DIFFERENTIAL_COUNT and DIFFERENTIAL_SEED ask for a longer run.
import { afterAll, expect, test } from 'vitest';
import { script } from '../support/library.ts';
import { closeBrowser, lacksBrowser } from '../witnesses/harness/browser.ts';
import { compareApps } from './differential/compare.ts';
import { generateApps } from './differential/generate.ts';

const count = Number(process.env.DIFFERENTIAL_COUNT ?? 150);
const seed = Number(process.env.DIFFERENTIAL_SEED ?? 1);

afterAll(closeBrowser);

const part = (code, markup) => ({ 'Part.svelte': script(code, markup) });

const ordinary = {
	counter: part(
		'export let step = 1;\nlet count = 0;\n$: double = count * 2;',
		'<button on:click={() => (count += step)}>{double}</button>'
	),
	field: part("let name = '';", '<input bind:value={name} /><p>{name.trim() || "nobody"}</p>'),
	list: part(
		"let items = ['a'];",
		"<button on:click={() => (items = [...items, 'b'])}>add</button>{#each items as item}<i>{item}</i>{/each}"
	),
	wrapper: {
		...part("export let tone = 'calm';", '<p class={tone}><slot /></p>'),
		'App.svelte': script("import Part from './Part.svelte';", '<Part tone="loud">Hi</Part>')
	}
};

/** Svelte's own conversion changes what each of these does. */
const traps = {
	favourite: {
		...part('export let article;', '<button on:click={() => (article.likes += 1)}>{article.likes}</button>'),
		'App.svelte': script("import Part from './Part.svelte';", '<Part article={{ likes: 0 }} />')
	},
	set: part(
		'let seen = new Set();',
		'<button on:click={() => { seen.add(seen.size); seen = seen; }}>{seen.size}</button>'
	),
	identity: part(
		'const tabs = [{}, {}];\nlet tab = tabs[0];',
		'<button on:click={() => (tab = tabs[1])}>{tabs.indexOf(tab)}</button>'
	),
	lazy: part(
		"let n = 0;\nconst load = (n) => console.log('load', n);\n$: request = load(n);",
		'<button on:click={() => n++}>go</button>'
	),
	passive: part('', '<p data-fire="touchstart" on:touchstart={(event) => event.preventDefault()}>drag</p>')
};

test(
	'ordinary components are automatic, and no fixed case is changed by the patch',
	{ skip: lacksBrowser },
	async () => {
		const { statuses, mounted, differences } = await compareApps({ ...ordinary, ...traps });
		expect(mounted).toBeGreaterThanOrEqual(Object.keys(ordinary).length);
		expect(differences).toEqual([]);
		expect(Object.keys(ordinary).filter((name) => statuses[name] !== 'automatic')).toEqual([]);
	}
);

test(
	`of ${count} generated apps, none is changed by the patch`,
	{ skip: lacksBrowser, timeout: 120_000 + count * 500 },
	async () => {
		const { statuses, mounted, differences } = await compareApps(generateApps(count, seed));
		const automatic = Object.values(statuses).filter((status) => status === 'automatic').length;
		console.log(
			`Seed ${seed}: ${automatic} of ${count} parts are automatic, and ${mounted} patched apps were compared.`
		);
		expect(differences).toEqual([]);
		// Calling everything "review" would pass the comparison too.
		expect(Math.min(automatic, mounted)).toBeGreaterThan(count / 5);
	}
);
