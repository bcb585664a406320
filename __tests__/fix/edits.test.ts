// Which findings have edits, and what those make of the files.
import { expect, test } from 'vitest';
import { gate } from '../support/cli.ts';
import { gateInProcess } from '../support/in-process.ts';
import {
	json,
	packagedLibrary,
	read,
	script,
	sourceFiles,
	sourceFolder,
	sourceLibrary,
	typed
} from '../support/library.ts';

const noCache = ['--cache', 'false'];
const one = 'export const one = 1;\n';

/** A file is its text, with `«old»→«new»` where an edit is due. */
const before = (text) => text.replace(/«([^»]*)»→«[^»]*»/g, '$1');
const after = (text) => text.replace(/«[^»]*»→«([^»]*)»/g, '$1');
const mapped = (files, change) =>
	Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));

async function expectFixed(library, files, left = []) {
	const dir = library(mapped(files, before));
	const report = await gate(dir, ['--fix', ...noCache]);
	expect(report.failures).toEqual([]);
	expect(Object.fromEntries(Object.keys(files).map((name) => [name, read(dir, name)]))).toEqual(
		mapped(files, after)
	);
	expect(report.findings.map(({ rule }) => rule)).toEqual(left);
	return report;
}

test('specifiers, wherever they stand and however the file is saved', async () => {
	const { fixed, log } = await expectFixed(sourceLibrary, {
		'lib/index.js': [
			'\uFEFFexport * from "./a«»→«.js»"; // not "./a"',
			"export * from './menu«»→«/index.js»';",
			"export * as menu from './menu/«»→«index.js»';",
			"export * from './«Query»→«query».js';",
			"export * from './state.svelte«»→«.js»';",
			"export { default as Card } from './Card«»→«.svelte»';",
			`export const text = "from './a'", late = () => import(\`./a«»→«.js»\`); /* ${'😀'.repeat(200)} */ import './menu/item«»→«.js»';`
		].join('\r\n'),
		'lib/a.js': "export { default as icon } from './«Icon»→«icon».svg?raw';",
		'lib/icon.svg': '<svg />',
		'lib/query.js': one,
		'lib/state.svelte.js': 'export const state = $state({});\n',
		'lib/menu/index.js': "export * from '../menu/item«»→«.js»';\n",
		'lib/menu/item.js':
			"/** @typedef {import('../query«»→«.js»').Kind} Kind */\nexport { one as item } from '../query.«ts»→«js»';\nimport '../query«»→«.js»';\n",
		'lib/Card.svelte': `${script("\timport { one } from './query«»→«.js»';", "<p>{one} './query'</p>")}<style>\np { background: url(./«ICON»→«icon».svg); }\n</style>\n`
	});
	expect(new Set(fixed.map(({ rule }) => rule))).toEqual(new Set(['import-specifier', 'import-case']));
	expect(log.match(/Checking again/g)).toHaveLength(1);
});

test('through the packager: aliases stay, and imports of types are fixed with the others', async () => {
	await expectFixed(packagedLibrary, {
		'src/lib/index.ts':
			"export type { Size } from './kinds«»→«.js»';\nexport { small, «»→«type »Tone } from './kinds«»→«.js»';\nexport * from './deep/sum«»→«.js»';\nexport { default as Card } from './Card.svelte';\n",
		'src/lib/kinds.ts':
			"export type Size = 's' | 'm';\nexport interface Tone {\n\thue: number;\n}\nexport const small: Size = 's';\n",
		'src/lib/menu/index.ts': one,
		'src/lib/deep/sum.ts':
			'type Hidden = string;\n\nimport { one } from \'$lib/menu«»→«/index.js»\';\nimport type { Size } from "$lib/kinds«»→«.js»";\nexport const sum = (size: Size): Hidden => size + one;\n',
		'src/lib/Card.svelte': typed(
			"import «»→«type »{ Size } from '$lib/kinds.js';\nlet { size }: { size: Size } = $props();",
			'{size}'
		)
	});
});

test('aliases that end alike each get their own edit', async () => {
	await expectFixed(packagedLibrary, {
		'src/lib/index.ts': "export * from './utils/sum.js';\nexport * from './utils/all.js';\n",
		'src/lib/types.ts': 'export type A = string;\n',
		'src/lib/utils/types.ts': 'export type B = number;\n',
		'src/lib/utils/sum.ts':
			"import type { B } from '$lib/utils/types«»→«.js»';\nimport type { A } from '$lib/types«»→«.js»';\nexport const sum = (a: A, b: B): string => a + b;\n",
		'src/lib/utils/all.ts':
			"export type * from '$lib/types«»→«.js»';\nexport type * from '$lib/utils/types«»→«.js»';\n"
	});
});

test("a dependency's type gets the keyword, and a name that is no type does not", async () => {
	await expectFixed(sourceLibrary, {
		'lib/A.svelte': typed(
			"import { onMount, «»→«type »Snippet } from 'svelte';\nlet { children }: { children: Snippet } = $props();\nonMount(() => {});",
			'{@render children()}'
		)
	});
	await expectFixed(
		sourceLibrary,
		{
			'lib/a.js': one,
			'lib/a.d.ts': 'export declare const one: 1;\nexport declare const two: 2;\nexport type Three = 3;\n',
			'lib/A.svelte': typed("import { two } from './a.js';", '{two}'),
			'lib/b.js': "export { Three } from './a.js';\n"
		},
		['import-name-missing', 'import-name-missing']
	);
});

const manifest = (members, indent = '  ', lineEnd = '\n') =>
	`{\n"name": "kiln", "version": "1.0.0", "license": "MIT", "type": "module",\n${members}\n}`
		.replace(/\n(?!}$)/g, `\n${indent}`)
		.replaceAll('\n', lineEnd);

test('the manifest keeps its layout', async () => {
	await expectFixed(sourceLibrary, {
		'package.json': manifest(
			`"files": ["lib"«»→«, "!**/*.test.*"»],
"sideEffects": «false»→«["**/*.css", "./lib/setup.js"]»,
"peerDependencies": { "svelte" : "«^5.0.0»→«^5.20.0»" },
"exports": {
  ".": {
    «"svelte": "./lib/index.js"»→«"types":"./lib/index.d.ts"»,
    «"types":"./lib/index.d.ts"»→«"svelte": "./lib/index.js"»
  },
  "./plain": {
    "types": "./lib/plain.d.ts",
    "svelte": "./lib/plain.js"«»→«,
    "default": "./lib/plain.js"»
  }
}`,
			'    ',
			'\r\n'
		),
		'lib/index.js': "export { default as A } from './A.svelte';\n",
		'lib/A.svelte': script("import './a.css';\nimport './setup.js';\nconst id = $props.id();", '{id}'),
		'lib/a.css': 'p { margin: 0; }\n',
		'lib/setup.js': 'globalThis.ready = true;\n',
		'lib/plain.js': one,
		'lib/plain.d.ts': 'export declare const one: 1;\n',
		'lib/a.test.js': "import 'vitest';\n"
	});
});

const withComponents = (exports) => ({
	'package.json': manifest(
		`"files": ["lib"], "sideEffects": false, "peerDependencies": { "svelte": "^5.0.0" },\n"exports": ${exports}`
	),
	'lib/index.js': "export { default as Rule } from './Rule.svelte';\n",
	'lib/Rule.svelte.d.ts': 'export {};\n',
	'lib/plain.js': one,
	'lib/plain.d.ts': 'export declare const one: 1;\n'
});

test('the `svelte` condition goes to each entry that leads to a component', async () => {
	await expectFixed(
		sourceLibrary,
		withComponents(`{
  ".": { "types": "./lib/index.d.ts", «»→«"svelte": "./lib/index.js", »"default": "./lib/index.js" },
  "./Rule.svelte": «"./lib/Rule.svelte"»→«{ "svelte": "./lib/Rule.svelte", "default": "./lib/Rule.svelte" }»,
  "./plain": "./lib/plain.js"
}`)
	);
});

test.each([
	[
		'conditions that lead to different files',
		withComponents('{ "browser": "./lib/index.js", "default": "./lib/plain.js" }'),
		'exports-svelte-condition'
	],
	[
		'a range that would allow another major',
		{
			'package.json': json({ ...sourceFiles()['package.json'], peerDependencies: { svelte: '^4.0.0' } }),
			'lib/A.svelte': script('let a = $state(0);', '{a}')
		},
		'peer-range-too-low'
	],
	[
		'a pattern that would leave out a module in use',
		{
			'lib/index.js': "export * from './a.spec.js';\n",
			'lib/a.spec.js': one,
			'lib/b.spec.js': "import 'vitest';\n"
		},
		'tests-packed'
	],
	[
		"a letter case that could be either file's",
		{ 'lib/index.js': "export * from './AB.js';\n", 'lib/ab.js': one, 'lib/Ab.js': one },
		'import-case'
	],
	[
		'a name that is a module on macOS, and may mean a component',
		{ 'lib/index.js': "export * from './Tabs';\n", 'lib/tabs.js': one, 'lib/Tabs.svelte': '<hr />' },
		'import-case'
	],
	[
		'a folder whose package.json may name another file',
		{
			'lib/index.js': "export * from './vendor';\n",
			'lib/vendor/package.json': json({ main: 'main.js' }),
			'lib/vendor/main.js': one,
			'lib/vendor/index.js': one
		},
		'import-specifier'
	],
	[
		'a `default` that apps get today in place of another file',
		sourceFiles(
			{ 'lib/_node.js': one },
			{
				exports: {
					types: './lib/index.d.ts',
					svelte: './lib/index.js',
					default: './lib/index.js',
					node: './lib/_node.js'
				}
			}
		),
		'publint'
	],
	[
		'a `types` that would hide the declarations of an earlier condition',
		sourceFiles(
			{ 'lib/_a.mjs': one, 'lib/_a.d.mts': 'export declare const one: 1;\n' },
			{ exports: { svelte: './lib/index.js', import: './lib/_a.mjs', types: './lib/index.d.ts' } }
		),
		'publint'
	],
	[
		'a test helper that apps may import by its path',
		sourceFiles({ 'lib/__mocks__/store.js': one }, { exports: undefined, main: 'lib/index.js' }),
		'tests-packed'
	],
	[
		'a specifier with an escape',
		{ 'lib/index.js': "export * from './\\x61';\n", 'lib/a.js': one },
		'import-specifier'
	]
])('no edit for %s', async (_title, files, rule) => {
	const { findings } = await gateInProcess(sourceFolder(files));
	expect(findings.map((finding) => finding.rule)).toContain(rule);
	expect(findings.filter((finding) => finding.rule === rule && finding.edits)).toEqual([]);
});

test('a manifest finding is fixed where `publishConfig` gives the value', async () => {
	const { exports, ...rest } = sourceFiles()['package.json'];
	const text = json({
		...rest,
		packageManager: 'pnpm@10.0.0',
		exports,
		publishConfig: { exports: { '.': 'HERE' } }
	});
	await expectFixed(sourceLibrary, {
		'package.json': text.replace(
			'"HERE"',
			'{ "types": "./lib/index.d.ts", «»→«"svelte": "./lib/index.js", »"import": "./lib/index.js" }'
		)
	});
});
