// Each safe pattern beside its nearest unsafe one. What they do in a browser is the differential test's concern.
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { cli, gate } from '../support/cli.ts';
import { below, git, read, repository, scratch, script, typed } from '../support/library.ts';

const click = (code) => `<button on:click={() => { ${code} }}>go</button>`;
const caller = (code, markup) => ({
	'App.svelte': script(`import Part from './Part.svelte';\n${code}`, markup)
});
const child = (code, markup) => ({ 'Child.svelte': script(code, markup) });
const withChild = (code, markup) => script(`import Child from './Child.svelte';\n${code}`, markup);
const published = { 'package.json': { name: 'kit', exports: './Part.svelte' } };
const helpers = {
	'helpers.js': `import { getContext } from 'svelte';
		import { writable } from 'svelte/store';
		export const last = writable(0);
		export const half = (n) => n / 2;
		export function remember(n) { last.set(n); return n; }
		export const cart = writable([]);
		export const words = writable({ clear: () => 'Clear', sort: () => 'Sort', title: () => 'Title' });
		export const isOpen = writable(false);
		export const mode = writable('list');
		export const ordered = (list, by) => list.sort((a, b) => a[by] - b[by]);
		export const orderedCopy = (list, by) => [...list].sort((a, b) => a[by] - b[by]);
		export const orEmpty = (list) => list ?? [];
		export const getList = () => getContext('list');
		export const shelf = { books: [] };`
};
const using = (name, code, markup) => script(`import { ${name} } from './helpers.js';\n${code}`, markup);

const toggle = script('export let open = false;', `${click('open = !open')}{open}`);
const rows = script('export let rows;', '{#each rows as row}{row.n}{/each}');
const sized = script("export let size = 'm';", '{size}');
const sortedBy = (name) =>
	using(name, `export let list;\nexport let by;\n$: all = ${name}(list, by);`, '{all[0].n}');
const firstOf = using('orEmpty', 'export let list;\n$: all = orEmpty(list);', '{all.length}');
const numbered = script(
	"import { getContext } from 'svelte';\nexport let id;\nconst list = getContext('list');\n$: at = list.place(id);",
	'{at}'
);
const provider = (code) =>
	caller(
		`import { setContext } from 'svelte';\nlet ids = [];\nsetContext('list', { place: ${code} });`,
		'<Part id="a" />{ids}'
	);
const filtered = script('export let keep;\n$: kept = [1, 2].filter(keep);', '{kept}');
const closing = (code) =>
	script(`export let id;\nasync function close() { ${code} }`, '<button on:click={close}>{id}</button>');
const timed = closing('setTimeout(() => alert(id));');
const tabs = caller('let tab = { id: 1 };', `{#if tab}<Part id={tab.id} />{/if}${click('tab = null')}`);

/** The component, the line, the advice, and any other files. */
const review = {
	'an object from a subscription': [
		using('cart', 'let items = [];\ncart.subscribe((value) => (items = value));', '{items.length}'),
		4,
		/Read the store with `\$`/,
		helpers
	],
	'copied rows from a subscription': [
		using(
			'cart',
			'let items = [];\nfunction take({ all }) { items = [...all]; }\ncart.subscribe(take);',
			'{#each items as item}{item.n}{/each}'
		),
		5,
		/deep copy/,
		helpers
	],
	'a helper that sorts in place': [sortedBy('ordered'), 5, /Assign a copy of the result/, helpers],
	'an own function that sorts in place': [
		script(
			'export let list;\nexport let by;\nconst order = (all, by) => all.sort((a, b) => a[by] - b[by]);\n$: all = order(list, by);',
			'{all[0].n}'
		),
		5,
		/Assign a copy of the result/
	],
	'a returned argument that a caller mutates': [
		firstOf,
		4,
		/Assign a copy of the result/,
		{ ...helpers, ...caller('let list = [];', `<Part {list} />${click('list.push(1); list = list')}`) }
	],
	'a context function that writes state': [
		numbered,
		5,
		/from a context.*\$effect\.pre/,
		provider('(id) => (ids = [...ids, id]).length')
	],
	'a context from a helper': [
		using('getList', 'export let id;\nconst { place } = getList();', '{place(id)}'),
		6,
		/from a context/,
		helpers
	],
	'a callback prop that reads state': [
		filtered,
		3,
		/the prop `keep`.*untrack/,
		caller('let least = 1;', `<Part keep={(n) => n > least} />${click('least++')}`)
	],
	'a function prop from other packages': [filtered, 3, /the prop `keep`/, published],
	'a method of a prop that writes state': [
		script('export let list;', '{list.place(1)}'),
		4,
		/the prop `list`/,
		caller('let n = 0;\nconst list = { place: () => n++ };', '<Part {list} />{n}')
	],
	'a prop read in a timer': [timed, 3, /Copy it to a `const`.*App\.svelte/, tabs],
	'a prop read after await': [closing('await 0; alert(id);'), 3, /Copy it to a `const`/, tabs],
	'a store that is sorted while rendering': [
		using('cart', 'export let a;', '{a}{$cart.sort()}'),
		5,
		/changes state/,
		helpers
	],
	'a store that is set to undefined': [
		sized,
		2,
		/gets its default value/,
		{
			...helpers,
			...caller("import { mode } from './helpers.js';", `<Part size={$mode} />${click('$mode = undefined')}`)
		}
	],
	'an action that updated for the same object again': [
		script('const all = [{}, {}];\nlet one = all[0];', `${click('one = all[1]')}\n<p use:alert={one}></p>`),
		6,
		/already holds/
	],
	'a child whose `$:` counted the same object again': [
		withChild('const all = [{}, {}];\nlet one = all[0];', `${click('one = all[1]')}\n<Child {one} />`),
		7,
		/already holds/,
		child('export let one;\nlet times = 0;\n$: times = times + (one ? 1 : 0);', '{times}')
	],
	'a Map assigned to itself': [
		script('let ages = new Map();', `${click('ages.set(1, 2); ages = ages')}{ages.size}`),
		4,
		/SvelteMap/
	],
	'a field of an instance': [
		script('class Pen { ink = 1 }\nlet pen = new Pen();', `${click('pen.ink--')}{pen.ink}`),
		5,
		/fields of `Pen`/
	],
	'a write into a prop': [
		script('export let post;', `{post.likes}\n${click('post.likes++')}`),
		5,
		/mutates the prop `post`/
	],
	'a write into a row of a $: value': [
		script('export let n;\n$: all = [{ n }];', '{#each all as one}<input bind:value={one.n} />{/each}'),
		5,
		/mutates the `\$derived` `all`/
	],
	'a proxy that is passed to other code': [
		script('let draft = { n: 1 };', `${click('draft.n++')}{draft.n}\n${click('postMessage(draft)')}`),
		5,
		/\$state\.snapshot/
	],
	'a proxy that is searched for': [
		script(
			'export let pick = undefined;\nconst all = [{}, {}];',
			`${click('pick = all[1]')}\n{all.indexOf(pick)}`
		),
		6,
		/identity/
	],
	'a change that was never shown': [
		script('let log = [];', `${click('log.push(1)')}\n${click('log[0] = 2')}{log.length}`),
		4,
		/without updating/
	],
	'an outside object fetched again': [
		using('shelf', 'let books = [];', `${click('books = shelf.books')}{books.length}`),
		5,
		/Assign a copy/,
		helpers
	],
	'a $: with a side effect': [
		script('export let id;\n$: answer = fetch(id);', '{answer}'),
		3,
		/side effect.*\$effect/
	],
	'a $: whose helper writes a store': [
		using('remember', 'export let n;\n$: kept = remember(n);', '{kept}'),
		4,
		/has a side effect/,
		helpers
	],
	'an unknown call that may never run': [
		script("import { load } from 'elsewhere';\nexport let id;\n$: page = load(id);", '{#if id}{page}{/if}'),
		4,
		/only when it is read/
	],
	'a dependency behind a function': [
		script('export let a;\nexport let b;\nconst sum = (n) => n + b;', '{sum(a)}'),
		6,
		/`b` through a function.*untrack/
	],
	'a $: read right after a change': [
		script('let n = 0;\n$: next = n + 1;', click('n++; alert(next)')),
		5,
		/old value/
	],
	'a $: read while the component initialises': [
		script('export let n;\n$: next = n + 1;\nalert(next);'),
		4,
		/component initialises/
	],
	'a default that names a prop': [
		script('export let from;\nexport let to = from;', '{to}'),
		3,
		/update when `from` changes/
	],
	'a prop that a caller resets': [
		sized,
		2,
		/gets its default value.*App\.svelte/,
		caller("let size = 'l';", `<Part {size} />${click('size = undefined')}`)
	],
	'rows that a caller mutates': [
		rows,
		4,
		/caller mutates `rows`/,
		caller('let rows = [{ n: 1 }];', `<Part {rows} />${click('rows[0].n++')}`)
	],
	'rows from callers in other packages': [rows, 4, /caller mutates `rows`/, published],
	'a fallback bound to undefined': [toggle, 2, /fallback throws/, caller('let open;', '<Part bind:open />')],
	'the same through a dynamic tag': [
		toggle,
		2,
		/fallback throws/,
		caller('let open;\nconst all = [Part];', '<svelte:component this={all[0]} bind:open />')
	],
	'a bindable fallback in a published package': [toggle, 2, /fallback throws/, published],
	'a bound export': [
		script('export let a;\nexport const tools = {};', '{a}'),
		3,
		/bind:this/,
		caller('let tools;', '<Part bind:tools />')
	],
	'a touch handler that prevents': [
		'<p>\n<b on:touchmove={(event) => event.preventDefault()}></b></p>',
		2,
		/passive: false/
	],
	'a handler before a binding': [
		script("let text = '';", '<input on:input={() => alert(text)} bind:value={text} />'),
		4,
		/run after/
	],
	'a handler below a wrapper with an action': [
		withChild('', `<Child>${click('alert(1)')}</Child>`),
		5,
		/delegated/,
		child("import { trap } from 'elsewhere';", '<div use:trap><slot /></div>')
	],
	'a handler beside a spread': [
		script('export let more;', '<b on:click={alert} {...more}></b>'),
		4,
		/replaces/
	],
	'$$slots as a value': ['<slot />\n{$$slots.default}', 2, /!!children/],
	'a snippet named as a variable': [
		withChild('export let head;', '<Child><b slot="head">{head}</b></Child>'),
		5,
		/shadows the variable/,
		child('', '<slot name="head" />')
	],
	'a snippet named as a prop of the child': [
		withChild('', '<Child><b slot="head"></b></Child>'),
		5,
		/snippet prop `head`/,
		child('export let head;', '{head}<slot name="head" />')
	],
	'a deprecated prop in JavaScript': [
		script('/** @deprecated */\nexport let old = 1;', '{old}'),
		3,
		/interface/
	]
};

/** The component, what its result must hold, and any other files. */
const automatic = {
	'a string from a subscription': [
		using('mode', 'let now;\nmode.subscribe((value) => (now = value));', '{now.length}'),
		'$state',
		helpers
	],
	'a copy from a subscription': [
		using('cart', 'let items = [];\ncart.subscribe((value) => (items = [...value]));', '{items.length}'),
		'$state',
		helpers
	],
	'a helper that sorts a copy': [sortedBy('orderedCopy'), '$derived', helpers],
	'a returned argument that nothing mutates': [firstOf, '$derived', helpers],
	'a context function without state': [numbered, '$derived', provider('(id) => id.length')],
	'a callback prop without state': [filtered, '$derived', caller('', '<Part keep={(n) => n > 1} />')],
	'a prop copied before the wait': [closing('const last = id; await 0; alert(last);'), '$props()', tabs],
	'a late read of the item of a list': [
		timed,
		'$props()',
		caller(
			'let all = [{ id: 1 }];',
			`{#each all as tab (tab.id)}<Part id={tab.id} />{/each}${click('all = []')}`
		)
	],
	'translations named like methods': [
		using('words', 'export let a;', '{a}{$words.clear()}{$words.sort()}{$words.title()}'),
		'$props()',
		helpers
	],
	'keys on props that are declared strings': [
		script("/** @type {'a' | 'b'} */\nexport let id;", '{#key id}{id}{/key}'),
		'$props()',
		{
			...helpers,
			...caller("import { cart } from './helpers.js';", '{#each $cart as item}<Part id={item.id} />{/each}')
		}
	],
	'stores of a boolean': [
		toggle,
		'$bindable(false)',
		{
			...helpers,
			...caller(
				"import { writable } from 'svelte/store';\nimport { isOpen } from './helpers.js';\nconst own = writable(true);",
				'<Part bind:open={$isOpen} /><Part open={$own} />'
			)
		}
	],
	'a list of own rows': [
		script(
			'let rows = [{ on: false }];',
			`{#each rows as row}<input type="checkbox" bind:checked={row.on} />${click('rows = rows.filter((other) => other !== row)')}{/each}`
		),
		'rows = $state([{'
	],
	'a value that is only replaced': [
		script('let day = new Date();', `${click('day = new Date()')}{day.getDay()}`),
		'$state.raw(new Date())'
	],
	'a $: whose helper is pure': [
		using('half', 'export let n;\n$: part = half(n);', '{#if n}{part}{/if}'),
		'$derived(half(n))',
		helpers
	],
	'a $: read before a change': [
		script('let n = 0;\n$: full = n > 2;', click('if (!full) n++')),
		'$derived(n > 2)'
	],
	'a prop that a caller only replaces': [
		sized,
		"size = 'm'",
		caller("let size = 'l';", `<Part {size} />${click("size = 's'")}`)
	],
	'rows that a caller only adds to': [
		rows,
		'$props()',
		caller('let rows = [];', `<Part {rows} />${click('rows.push({ n: 1 }); rows = rows')}`)
	],
	'a fallback bound to a value': [
		toggle,
		'$bindable(false)',
		caller('let open = true;', '<Part bind:open />')
	],
	'a touch handler that only reads': ['<b on:touchmove={(event) => alert(event.type)}></b>', 'ontouchmove'],
	'a handler after a binding': [
		script("let text = '';", '<input bind:value={text} on:input={() => alert(text)} />'),
		'oninput'
	],
	'a prop used above the last one': [
		script('export let a;\nalert(a);\nexport let b;', '{b}'),
		/\$props\(\);\s+alert\(a\)/
	],
	'a $: declared above what it reads': [
		script('export let a;\nlet area;\nconst pi = 3;\n$: area = a * pi;', '{area}'),
		/pi = 3;\s+let area = \$derived/
	],
	'a selector with :has': [`${sized}<p><b></b></p><style>p:has(b) { top: 0 }</style>`, 'p:has(b) {'],
	'lines of text in a slot': [
		withChild('', '<Child>\n\t<pre slot="top">a\n b</pre>\n</Child>'),
		'<pre>a\n b</pre>',
		child('', '<slot name="top" />')
	],
	'the bases of $$Props': [
		typed(
			"import type { Base } from './base';\ninterface $$Props extends Base { a: 1 }\nexport let a;",
			'{a}'
		),
		'interface Props extends Base {'
	],
	'a type of several lines, and a tag': [
		script('/**\n * @type {1\n * | 2}\n * @see elsewhere\n */\nexport let a = 1;', '{a}'),
		/@property \{1 \| 2\} \[a\][^]*@see elsewhere/
	]
};

const folderOf = (name) => name.replace(/\W+/g, '-');
const packageOf = (name, text, others) =>
	Object.entries(
		below(folderOf(name), { 'package.json': { private: true }, 'Part.svelte': text, ...others })
	);

describe('one report on all cases', () => {
	let files, results;
	const partOf = (name) => `${folderOf(name)}/Part.svelte`;
	beforeAll(async () => {
		const dir = repository(
			Object.fromEntries([
				['package.json', { private: true }],
				...Object.entries(review).flatMap(([name, [text, , , others]]) => packageOf(name, text, others)),
				...Object.entries(automatic).flatMap(([name, [text, , others]]) => packageOf(name, text, others))
			]),
			null
		);
		const patch = path.join(scratch(), 'auto.patch');
		const report = await gate(dir, ['migration', '--patch', patch]);
		git(dir, 'apply', '--whitespace=nowarn', patch);
		files = Object.fromEntries(report.files.map((file) => [file.file, file]));
		results = Object.fromEntries(Object.keys(automatic).map((name) => [name, read(dir, partOf(name))]));
	});

	test.each(Object.keys(review))('review: %s', (name) => {
		const [, line, advice] = review[name];
		const { status, concerns, reasons } = files[partOf(name)];
		expect({ status, concerns }).toEqual({
			status: 'review',
			concerns: [{ line, text: expect.stringMatching(advice) }]
		});
		expect(reasons).toEqual([concerns[0].text]);
	});

	test.each(Object.keys(automatic))('automatic: %s', (name) => {
		expect(files[partOf(name)]).toMatchObject({
			status: 'automatic',
			reasons: [expect.stringContaining('safe')]
		});
		expect(results[name]).toMatch(automatic[name][1]);
	});
});

test('the text gives each reason with its line, and a task of several lines whole', async () => {
	const dir = repository(
		{
			'package.json': { private: true },
			'A.svelte': '<hr />\n<!-- @migration-task: rename it,\n\tthen try again -->'
		},
		null
	);
	expect((await cli(dir, ['migration'])).stdout).toContain(
		'line 2: It has an open `@migration-task`: rename it, then try again.'
	);
});
