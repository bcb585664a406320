// Breaks of packaging, and changes that the types do not show.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { readRelease } from '../../src/collect/api/release.ts';
import { below, scratch, write } from '../support/library.ts';
import { compareReleasesInProcess } from '../support/releases.ts';

const usual = { exports: { '.': { svelte: './index.js' } }, peerDependencies: { svelte: '^5.0.0' } };
const index = "export { default as Card } from './Card.svelte';";

async function compare(was, is) {
	const [earlier, current] = [was, is].map((given) => {
		const { manifest, ...rest } = typeof given === 'string' ? { 'Card.svelte': given } : given;
		const files = { 'index.js': index, 'Card.svelte': '', ...rest };
		const dir = scratch();
		write(dir, { ...files, 'package.json': { name: 'kiln', ...usual, ...manifest } });
		return {
			dir,
			release: readRelease(dir, { name: 'kiln', ...usual, ...manifest }, Object.keys(files), String)
		};
	});
	return compareReleasesInProcess(earlier.release, current.release, current.dir);
}

const brief = ({ kind, name }) => `${kind} ${name}`;
const runes = (props, markup = '') => `<script lang="ts">let { ${props} } = $props();</script>${markup}`;
const style = (css, lang = '') => `<p></p><style${lang}>p { ${css} }</style>`;
const wrapper = "<script>import Inner from './Inner.svelte';</script><Inner />";

describe('what the types do not show', () => {
	test.each([
		['a default', runes("a = 'px'"), runes("a = 'rem'"), ['default-changed Card.a']],
		['a bindable default', runes('a = $bindable(1)'), runes('a = $bindable(2)'), ['default-changed Card.a']],
		['a default that is gone', runes('a = 1'), runes('a'), ['default-changed Card.a']],
		[
			'a default across the move to runes',
			'<script>let b = 1; export { b as a };</script>',
			runes('a = 2'),
			['default-changed Card.a']
		],
		['`void 0`, which is no default', runes('a = void 0'), runes('a'), []],
		['a respelt default', runes("a = {b:'c'}"), runes('a = { "b": `c`, } as const'), []],
		[
			'a default in a constant',
			runes('a = 1'),
			'<script>const one = 1; let { a = one } = $props();</script>',
			[]
		],
		[
			'a custom property',
			style('top: var(--a); left: var(--b)'),
			style('/* --a: 1 */'),
			['custom-property-removed Card.--a', 'custom-property-removed Card.--b']
		],
		[
			'a custom property in Sass',
			style('&--x:hover { --a: $b }', ' lang="scss"'),
			style('--b: 1'),
			['custom-property-renamed Card.--a']
		],
		['a custom property that a directive now sets', style('--a: 1'), '<p style:--a={1}></p>', []],
		['a class', '<p class="a card"></p>', '<p class="a panel"></p>', ['class-renamed Card.card']],
		[
			'classes in expressions',
			`<p class:on={x} class={[x === 'no' && 'big', { wide: x }]}></p>`,
			'<p></p>',
			['class-removed Card.on', 'class-removed Card.big', 'class-removed Card.wide']
		],
		['a class that is now computed', '<p class="card-big"></p>', '<p class="card-{size}"></p>', []],
		['utility classes', '<p class="px-4 flex md:block"></p>', '<p></p>', []],
		['an attribute', '<p data-open></p>', '<p></p>', ['data-attribute-removed Card.data-open']],
		[
			'names that moved inwards',
			'<p class="card" data-open style="top: var(--a)"></p>',
			{ 'Card.svelte': wrapper, 'Inner.svelte': '<p class="card" data-open style="top: var(--a)"></p>' },
			[]
		],
		[
			'a class of an inner component',
			{ 'Card.svelte': wrapper, 'Inner.svelte': '<p class="card"></p>' },
			{ 'Card.svelte': wrapper, 'Inner.svelte': '<p></p>' },
			['class-removed Card.card']
		],
		[
			'a component that nothing reaches',
			{ 'Inner.svelte': '<p class="card"></p>' },
			{ 'Inner.svelte': '' },
			[]
		],
		[
			'a stylesheet',
			{ 'theme.css': ':root { --a: 1 }' },
			{ 'theme.css': ':root { --b: 1 }' },
			['custom-property-renamed ./theme.css.--a']
		],
		[
			'rest props',
			runes('...rest', '<p {...rest}></p>'),
			runes('...rest', '<p id={rest.id}></p>'),
			['rest-props-removed Card']
		],
		[
			'rest props that are merged first',
			'<p {...$$restProps}></p>',
			'<script>let { ...rest } = $props(); const all = $derived({ ...rest });</script><p {...all}></p>',
			[]
		]
	])('%s', async (_, was, is, expected) => {
		const changes = await compare(was, is);
		expect(changes.map(brief)).toEqual(expected);
		expect(changes.filter(({ needs }) => needs !== 'patch')).toEqual([]);
	});

	test('a change is at its line, under the name that consumers import', async () => {
		const menu = "import Item from './Card.svelte';\nexport const Menu = { Item };";
		const release = (markup) => ({ 'index.js': menu, 'Card.svelte': `<hr />\n<p id="a" ${markup}>Text</p>` });
		expect(await compare(release('data-open'), release(''))).toMatchObject([
			{ name: 'Menu.Item.data-open', file: 'Card.svelte', line: 2 }
		]);
	});
});

describe('packaging', () => {
	const root = (conditions) => ({ exports: { '.': conditions } });
	const fields = (given) => ({ exports: undefined, ...given });
	const files = { 'a.mjs': 'export const a = 1;', 'a.cjs': 'exports.a = 1;', 'b.mjs': 'export {};' };

	// Node itself is the consumer that loads the first release, and not the second.
	test.each([
		[
			'`exports` is added',
			fields({ main: 'a.mjs' }),
			root('./a.mjs'),
			"import('kiln/b.mjs')",
			'paths-removed exports'
		],
		[
			'`exports` is added, with a pattern that leads elsewhere',
			fields({ main: 'a.mjs' }),
			{ exports: { '.': './a.mjs', './*': './src/*' } },
			"import('kiln/b.mjs')",
			'paths-removed exports'
		],
		[
			'`default` is dropped',
			root({ svelte: './a.mjs', default: './a.mjs' }),
			root({ svelte: './a.mjs' }),
			"import('kiln')",
			'entry-narrowed .'
		],
		[
			'`import` is dropped',
			root({ import: './a.mjs', require: './a.cjs' }),
			root({ require: './a.cjs' }),
			"import('kiln')",
			'entry-narrowed .'
		],
		[
			'`main` is dropped',
			fields({ svelte: 'a.mjs', main: 'a.cjs' }),
			fields({ svelte: 'a.mjs' }),
			"require('kiln')",
			'entry-narrowed .'
		],
		[
			'CommonJS is dropped',
			fields({ main: 'a.cjs' }),
			fields({ main: 'a.mjs' }),
			"require('kiln')",
			'entry-narrowed .'
		]
	])('%s', async (_, was, is, use, expected) => {
		const loads = (manifest) => {
			const cwd = scratch();
			write(cwd, below('node_modules/kiln', { ...files, 'package.json': manifest }));
			const flags = process.features.require_module ? ['--no-experimental-require-module'] : [];
			return spawnSync(process.execPath, [...flags, '-e', use], { cwd }).status === 0;
		};
		expect([loads(was), loads(is)]).toEqual([true, false]);
		const changes = await compare({ ...files, manifest: was }, { ...files, manifest: is });
		expect(changes.filter(({ needs }) => needs === 'major').map(brief)).toEqual([expected]);
	});

	test('an `exports` that offers every file, and a condition that another covers, break nobody', async () => {
		const open = { exports: { '.': { default: './index.js' }, './*': './*' } };
		const changes = [
			...(await compare({ manifest: fields({ main: 'index.js' }) }, { manifest: open })),
			...(await compare({ manifest: root({ import: './index.js' }) }, { manifest: root('./index.js') }))
		];
		expect(changes.filter(({ needs }) => needs === 'major')).toEqual([]);
	});

	test('a stylesheet that was imported by its path is gone', async () => {
		const manifest = fields({ svelte: 'index.js' });
		const changes = await compare({ manifest, 'theme.css': 'p {}' }, { manifest });
		expect(changes.map(brief)).toEqual(['entry-removed ./theme.css']);
	});

	test.each([
		[undefined, undefined, ['peer-raised svelte']],
		[undefined, '^5.0.0', ['peer-raised svelte']],
		['>=4', '>=4', ['peer-raised svelte']],
		['>=4', '^5.0.0', ['peer-narrowed svelte']],
		['^5.0.0', '^5.0.0', []]
	])('the first runes, with the range %s and then %s', async (was, is, expected) => {
		const release = (svelte, code) => ({
			manifest: { peerDependencies: svelte && { svelte } },
			'Card.svelte': `<script>let a = ${code};</script>`
		});
		expect((await compare(release(was, '1'), release(is, '$state(1)'))).map(brief)).toEqual(expected);
	});
});
