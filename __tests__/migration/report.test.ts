import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, gate } from '../support/cli.ts';
import {
	below,
	commit,
	git,
	read,
	repository,
	scratch,
	script,
	tree,
	typed,
	write
} from '../support/library.ts';

const prop = script('export let a;', '{a}');
const project = (files, manifest = { private: true }) =>
	repository({ 'package.json': manifest, ...files }, null);
const migrate = (dir, ...args) => gate(dir, ['migration', ...args]);
const byName = ({ files }) =>
	Object.fromEntries(files.map((file) => [path.basename(file.file).replace('.svelte', ''), file]));

test('each file gets its status and the reason, with nothing installed and nothing written', async () => {
	const cases = {
		Plain: ['<p>a</p>', 'done', /no legacy syntax/],
		Runes: [script('let { a } = $props();', '{a}'), 'done', /no legacy syntax/],
		Prop: [prop, 'automatic', /compiles in runes mode/],
		Sass: [
			`${typed('export let a: string;', '<p on:click={() => a}><slot /></p>')}<style lang="scss">$a: 0; p { top: $a }</style>`,
			'automatic',
			/converts/
		],
		Shim: [script('export let a;\n$: console.log(a);'), 'review', /`run from svelte\/legacy`/],
		Dispatch: [
			script("import { createEventDispatcher } from 'svelte';\ncreateEventDispatcher()('a');"),
			'review',
			/still uses `createEventDispatcher`.*callback props/
		],
		Named: ['<slot name="head" />', 'review', /named slots.*`head`/],
		SlotProps: ['<slot a={1} />', 'review', /slot props/],
		// A caller may be among the files that cannot be read.
		Bindable: [script("export let value = '';", '<input bind:value />'), 'review', /fallback.*`value`/],
		Bound: [prop, 'review', /Callers bind.*`a`/],
		Binder: [
			script("import Bound from './Bound.svelte';\nlet a = $state();", '<Bound bind:a />'),
			'done',
			/no legacy syntax/
		],
		Hook: [
			script("import { afterUpdate } from 'svelte';\nafterUpdate(() => {});"),
			'manual',
			/refuses it: .*afterUpdate/
		],
		Task: [`<!-- @migration-task: rename it -->${prop}`, 'manual', /open `@migration-task`: rename it/],
		SlotName: ['<slot name="a-b" />', 'manual', /refuses it/],
		LostName: [script('export let a; const b = 1;', '{a}{b}'), 'manual', /no longer declares `b`/],
		LostCall: [script('export let a; console.log(1);', '{a}'), 'manual', /loses the statement on line 2/],
		NoCompile: [
			script('export let list;', '{#each list as item}<input bind:value={item} />{/each}'),
			'manual',
			/does not compile in runes mode.*each_item/
		],
		Broken: ['<p>\n{#if}', 'manual', /cannot be parsed at line 2/],
		Wide: [Buffer.from(`\uFEFF${prop}`, 'utf16le'), 'manual', /not saved as UTF-8/],
		Deep: ['<b>'.repeat(20_000) + '</b>'.repeat(20_000), 'manual', /cannot be/],
		Huge: [' '.repeat(5 * 2 ** 20), 'manual', /past the limit of 4 MiB/]
	};
	const dir = project({
		...Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [`src/${name}.svelte`, text])),
		'dist/Built.svelte': prop
	});
	const before = tree(path.join(dir, 'src'));
	const report = await migrate(dir);
	expect(
		Object.fromEntries(
			Object.entries(byName(report)).map(([name, { status, reasons }]) => [name, [status, reasons.join(' ')]])
		)
	).toEqual(
		Object.fromEntries(
			Object.entries(cases).map(([name, [, status, reason]]) => [
				name,
				[status, expect.stringMatching(reason)]
			])
		)
	);
	expect(report).toMatchObject({ exit: 0, version: 1, percent: 14, counts: { total: 21, done: 3 } });
	expect(byName(report).Prop.legacy).toMatchObject([
		{ kind: 'export-let', line: 2, replacement: '`$props()`', docs: expect.stringContaining('svelte.dev') }
	]);
	expect(tree(path.join(dir, 'src'))).toEqual(before);
});

test('scripts count only where an import leads to a component', async () => {
	const dir = project({
		'src/lib/App.svelte': '<hr />',
		'src/lib/index.ts': "export { default as App } from './App.svelte';",
		'src/lib/store.svelte.ts': 'export default class {}',
		'src/main.js':
			"import App from './lib/App.svelte';\nconst app = new App({ target, hydrate: true });\napp.$on('a', b);\napp.$destroy();\nApp.render();",
		'src/modal.ts':
			"import { App } from '$lib';\nclass Modal {\n\tapp = new App({ target });\n\tset() { this.app.$set({}); this.app.open = true; this.app.focus(); }\n}",
		'src/other.ts':
			"import Store from './lib/store.svelte';\nimport Chart from 'chart';\nnew Store({ target }).$set(); new Chart({ target }).render(); Chart.render(); new Map().size;"
	});
	expect(
		(await migrate(dir)).files.map(({ file, status, legacy }) => [
			file,
			status,
			legacy.map(({ kind, line }) => `${line} ${kind}`)
		])
	).toEqual([
		['src/lib/App.svelte', 'done', []],
		[
			'src/main.js',
			'review',
			[
				'2 component-new',
				'2 component-hydrate',
				'3 component-on',
				'4 component-destroy',
				'5 component-render'
			]
		],
		['src/modal.ts', 'manual', ['3 component-new', '4 component-set', '4 component-prop']]
	]);
});

test('the order of work, what moves together, what is public, and the totals', async () => {
	const library = {
		'package.json': { name: 'ui', exports: { '.': { svelte: './dist/index.js' } } },
		'src/lib/index.ts': "export * from './card/index.js';",
		'src/lib/card/index.ts': "import Card from './Card.svelte';\nexport { Card };",
		'src/lib/card/Card.svelte': script(
			"import Frame from '$lib/Frame.svelte';",
			'<Frame><p slot="top"></p></Frame><slot name="foot" />'
		),
		'src/lib/Frame.svelte': '<slot name="top" />',
		'src/lib/A.svelte': script("import Z from './Z.svelte';\nexport let a;", '<Z {a} />'),
		'src/lib/Z.svelte': prop,
		'src/lib/Log.svelte': script('export let a;\n$: console.log(a);')
	};
	const site = {
		'package.json': { name: 'site', private: true },
		'Page.svelte': script("import { Card } from 'ui';", '<Card><p slot="foot"></p></Card>')
	};
	const report = await migrate(project({ ...below('ui', library), ...below('site', site) }));
	expect(
		report.order.map(({ id, files }) => [id, files.map((file) => path.basename(file, '.svelte'))])
	).toEqual([
		['patch', ['Page', 'Z', 'A']],
		['alone', ['Log']],
		['together', ['Frame']],
		['major', ['Card']]
	]);
	expect(byName(report)).toMatchObject({
		Frame: { public: false, movesWith: ['ui/src/lib/card/Card.svelte'] },
		Card: { public: true, movesWith: ['site/Page.svelte'] }
	});
	expect(report.packages).toMatchObject([
		{ package: 'ui', total: 5 },
		{ package: 'site', total: 1 }
	]);
	expect(report.folders[0]).toMatchObject({ folder: 'ui/src/lib', automatic: 2, review: 2 });
	expect(report.constructs[0]).toEqual({ kind: 'export-let', uses: 3, files: 3 });
});

test('the patch applies to files as people save them, and keeps their form', async () => {
	const files = {
		'a b/é [x].svelte': prop,
		'Crlf.svelte': `\uFEFF${prop}`.replaceAll('\n', '\r\n'),
		'NoEnd.svelte': prop.trim(),
		'Named.svelte': '<slot name="a" />'
	};
	const dir = project(files);
	const patch = path.join(scratch(), 'new/auto.patch');
	await migrate(dir, '--patch', patch);
	git(dir, 'apply', patch);
	expect((await migrate(dir)).counts).toMatchObject({ done: 3, review: 1 });
	expect(read(dir, 'Crlf.svelte')).toMatch(/^\uFEFF<script>\r\n[^]*\$props\(\)/);
	expect(read(dir, 'Crlf.svelte')).not.toMatch(/[^\r]\n/);
});

test("the project's compiler is used where it can migrate, and one that hangs or dies costs one file", async () => {
	const real = JSON.stringify(path.resolve('node_modules/svelte/compiler/index.js'));
	const faulty = `const real = require(${real});
		exports.compile = real.compile;
		exports.migrate = (text, options) => { console.log('::error::noise'); while (text.includes('hang')); if (text.includes('die')) process.exit(3); return real.migrate(text, options); };`;
	const dir = project({ 'Hang.svelte': `${prop}hang`, 'Die.svelte': `${prop}die`, 'Prop.svelte': prop });
	write(dir, {
		'node_modules/svelte/package.json': { version: '5.0.0' },
		'node_modules/svelte/compiler.js': faulty
	});
	expect(byName(await migrate(dir, '--timeout', '5'))).toMatchObject({
		Hang: {
			status: 'manual',
			reasons: [expect.stringContaining('stopped after 5 s')],
			legacy: [{ kind: 'export-let' }]
		},
		Die: { status: 'manual', reasons: [expect.stringContaining('exit status 3')] },
		Prop: { status: 'automatic' }
	});
	write(dir, { 'node_modules/svelte/package.json': { version: '3.59.2' } });
	expect((await migrate(dir)).counts.automatic).toBe(3);
});

test('with a base, only added syntax is a finding, and fail-on: warning blocks it', async () => {
	const dir = project({
		'A.svelte': script('export let a = 1;', '<p on:click={a}></p>'),
		'Old.svelte': prop
	});
	git(dir, 'checkout', '-qb', 'topic');
	fs.renameSync(path.join(dir, 'Old.svelte'), path.join(dir, 'Moved.svelte'));
	commit(dir, {
		'A.svelte': script('\nexport let a = 2;\nexport let b;', '<b on:click={b}></b>\n<p on:click={a}></p>'),
		'New.svelte': '<slot />'
	});
	expect(await migrate(dir, '--base', 'main')).toMatchObject({
		exit: 0,
		brief: [
			'warning legacy-syntax-added A.svelte:4:12',
			'warning legacy-syntax-added A.svelte:6:4',
			'warning legacy-syntax-added New.svelte:1:1'
		]
	});
	expect((await migrate(dir, '--base', 'main', '--fail-on', 'warning')).exit).toBe(1);
	expect(await migrate(dir, '--fail-on', 'warning')).toMatchObject({ exit: 0, findings: [] });
});

test('works without git, honours ignores, and prints text and Markdown', async () => {
	const dir = scratch();
	write(dir, {
		'src/A.svelte': prop,
		'src/vendor/B.svelte': prop,
		'dist/A.svelte': prop,
		'node_modules/x/C.svelte': prop,
		'svelte-gate.json': { ignore: [{ paths: ['src/vendor'] }] }
	});
	expect((await cli(dir, ['migration'])).stdout).toMatch(/0% done, 0 of 1 file[^]*automatic src\/A.svelte/);
	expect((await cli(dir, ['migration', '--format', 'markdown'])).stdout).toMatch(
		/^## Svelte 5 migration: 0%[^]*Next steps/
	);
	expect(await cli(dir, ['migration', '--format', 'sarif'])).toMatchObject({
		status: 2,
		stderr: expect.stringContaining('no format "sarif"')
	});
	expect(await cli(scratch(), ['migration'])).toMatchObject({
		status: 2,
		stderr: expect.stringContaining('no .svelte file')
	});
});
