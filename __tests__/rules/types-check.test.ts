// The type check of the shipped declarations.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { installOnce } from '../../scripts/npm-packages.ts';
import { gate } from '../support/cli.ts';
import {
	compilerOptions,
	packagedLibrary,
	scratch,
	script,
	sourceLibrary,
	typed,
	write
} from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const throughBundle = { tags: ['bundle'] };
const uncached = ['--cache', 'false'];
const componentTypes = (props) =>
	`import type { Component } from 'svelte';\ndeclare const Own: Component<{ ${props} }>;\nexport default Own;\n`;
const withoutProps =
	"import { SvelteComponent } from 'svelte';\nexport default class Own extends SvelteComponent<{\n\t[x: string]: never;\n}> {}\n";
const exporting = (name) => `export { default as ${name} } from './${name}.svelte';\n`;

ruleCases({
	'each cause of a broken public type is reported once': {
		manifest: { dependencies: { leaflet: '^1.9.4' }, devDependencies: { '@types/leaflet': '^1.9.0' } },
		files: {
			'lib/index.d.ts': [
				"import type { Absent } from './kinds.js';",
				"import type { LatLng } from 'leaflet';",
				"import type { Action } from 'svelte/types/runtime/action';",
				"export type { Exact } from './kinds';",
				'export type All = [Tone, Tone[], Absent, LatLng, Action];',
				'export type Loop = Loop;',
				'export declare const inspector: number;'
			].join('\n'),
			'lib/kinds.d.ts': 'export type Exact = Tone;\n'
		},
		finds: [
			[
				'warning types-broken lib/index.d.ts:1:15',
				/`Absent` is missing from the declarations of `.\/kinds.js`/
			],
			['warning types-broken lib/index.d.ts:2:29', /Move "@types\/leaflet"/],
			['warning types-broken lib/index.d.ts:3:29', /not a path that svelte exports/],
			['warning types-nodenext lib/index.d.ts:4:28', /Write `.\/kinds.js`/],
			['warning types-broken lib/index.d.ts:5:20', /`Tone`.*1 other place/],
			['warning types-broken lib/index.d.ts:6:13', /circularly/],
			['warning types-mismatch lib/index.d.ts:7:22', /`inspector` is declared as a value/]
		]
	},
	'look-alikes of broken types are healthy': {
		manifest: { peerDependencies: { svelte: '^5.0.0', '@sveltejs/kit': '^2.0.0' } },
		files: {
			'lib/index.js':
				"export { default as Open } from './Open.svelte';\nexport { default as Shut } from './Shut.svelte';\n",
			'lib/index.d.ts': [
				'/// <reference path="./globals.d.ts" />',
				'/// <reference types="svelte" />',
				"export { default as Open } from './Open.svelte';",
				"export { default as Shut } from './Shut.svelte';",
				"export type { Used } from './kinds.js';",
				"export type * from './classes.js';",
				"export type { Kiln as Oven } from './classes.js';",
				'export declare const brand: unique symbol;',
				'export declare const enum Heat { Low }',
				'declare const helper: Tone;',
				'export type All = [typeof helper, App.PageData, HTMLElement, typeof $state];'
			].join('\n'),
			'lib/globals.d.ts': 'type Tone = string;\n',
			'lib/kinds.d.ts':
				"import type { Kiln } from './classes';\nexport type Used = 1;\nexport type Private = [Unknown, Kiln];\n",
			'lib/classes.d.ts': 'export declare class Kiln {}\n',
			'lib/Open.svelte': script('let { a, ...rest } = $props();', '<p {...rest}>{a}</p>'),
			'lib/Open.svelte.d.ts': componentTypes("a: import('./classes').Kiln; title: string"),
			'lib/Shut.svelte': script('let { class: look } = $props();', '<p>{look}</p>'),
			'lib/Shut.svelte.d.ts': `import Own from './Shut.svelte';\n${componentTypes('class: string; href?: never')}`
		},
		finds: []
	},
	'an unknown name that leaves every public type intact': {
		files: {
			'lib/index.js': exporting('Own'),
			'lib/index.d.ts': [
				exporting('Own'),
				"import type { Absent } from './kinds.js';",
				'type Tagged<Tag> = { id: string };',
				'interface Box<Unused> { inner: Tagged<Unused> }',
				'interface Parts { kept: string; lost: Tone }',
				'interface Table<Row> { rows: Row[] }',
				"export type All = [Tagged<Tone>, Box<Absent>, Parts['kept'], Pick<Parts, 'kept'>];",
				'export type Sort = <T extends Tone>(table: Table<T>) => void;',
				'export type Get<Key extends string> = Table<1>[Key];'
			].join('\n'),
			'lib/kinds.d.ts': 'export {};\n',
			'lib/Own.svelte': script('let { a } = $props();', '{a}'),
			'lib/Own.svelte.d.ts': `${componentTypes('a: Component<Record<string, never>>')}type Own = { $set?(props: { a: Snippet }): void };\n`
		},
		finds: []
	},
	'an unknown name that a generic type passes on': {
		files: {
			'lib/index.d.ts': [
				'type Box<T> = { get(): T };',
				'interface Derived extends Base { a: 1 }',
				'export type A = Box<Value>;',
				'export type B = Record<Keys, string>;',
				'export type C = Box<keyof Shape>;',
				"export type D = [Box<Derived>, Derived['inherited']];",
				'export type E = <T extends Bound>(value: T) => void;',
				'export type F = Omit<{ a: 1 }, Omitted>;',
				'interface Props extends Attributes { a: 1; b: 1 }',
				"export type H = Partial<Omit<Props, 'a'>>;",
				"export type I = Exclude<'a', Excluded>;",
				'export interface G extends Box<Inherited> {}',
				'export {};'
			].join('\n')
		},
		finds: [['warning types-broken lib/index.d.ts:2:27', / 8 other places/]]
	},
	'a key that a type lacks, and the namespace of the editor tools': {
		files: {
			'lib/index.d.ts': [
				'export interface Row { id: string }',
				"export type A = Row['name'];",
				"export type B<T extends Row> = T['size'];",
				'export type C = svelte.JSX.HTMLAttributes<HTMLElement>;'
			].join('\n')
		},
		finds: [
			['warning types-broken lib/index.d.ts:2:21', /`Row\['name'\]` asks for a key/],
			['warning types-broken lib/index.d.ts:3:32', /`T\['size'\]`.*TS2536/],
			['warning types-broken lib/index.d.ts:4:17', /`svelte.JSX`.*from `svelte\/elements`/]
		]
	},
	'props that an old packager declared as empty': {
		files: {
			'lib/index.js': exporting('Own') + exporting('Bare'),
			'lib/index.d.ts': exporting('Own') + exporting('Bare'),
			'lib/Own.svelte': script('let { a } = $props();', '{a}'),
			'lib/Own.svelte.d.ts': withoutProps,
			'lib/Bare.svelte': '<hr />\n',
			'lib/Bare.svelte.d.ts': withoutProps
		},
		finds: [['warning types-broken lib/Own.svelte:2:13', /takes no props(?!.*other place)/]]
	},
	'only the files that tsc loads under nodenext are named': {
		manifest: {
			exports: {
				'.': { types: './lib/index.d.ts', svelte: './lib/index.js' },
				'./b': { svelte: { types: './lib/b.d.ts', default: './lib/b.js' } }
			}
		},
		files: {
			'lib/index.d.ts': "export type * from './a';\n",
			'lib/a.d.ts': "export type * from './c';\n",
			'lib/b.js': 'export {};\n',
			'lib/b.d.ts': "export type * from './c';\n",
			'lib/c.d.ts': 'export type C = 1;\n'
		},
		finds: [
			['warning types-nodenext lib/index.d.ts:1:20', /^(?!.*other place)/],
			'warning types-unreachable "./b"',
			'notice exports-default-condition "./b"'
		]
	},
	'a broken reference stands for the names that it was to bring': {
		files: {
			'globals.d.ts': 'type Tone = string;\n',
			'lib/index.d.ts':
				'/// <reference path="../globals.d.ts" />\nexport type Tones = Tone[];\nexport * from "./more.js";\n',
			'lib/more.d.ts': '/// <reference types="sass" />\nexport type More = 1;\n'
		},
		finds: [
			['warning types-broken lib/index.d.ts:1:21', /does not ship, so consumers get `any` for `Tone`/],
			['notice types-broken lib/more.d.ts:1:22', /not a declared dependency/]
		]
	},
	'a type that has the name of its component': {
		files: {
			'lib/index.js': "export { default as Own } from './Own.svelte';\n",
			'lib/index.d.ts': "export { default as Own } from './Own.svelte';\n",
			'lib/kinds.d.ts': 'export type Own = string;\n',
			'lib/Own.svelte': '<hr />\n',
			'lib/Own.svelte.d.ts': `import type { Own } from './kinds.js';\n${componentTypes('own: Own')}type Own = ReturnType<typeof Own>;\n`
		},
		finds: [['warning types-broken lib/Own.svelte.d.ts:1:15', /conflicts with local declaration/]]
	},
	'a numbered name that comes from importing a class under the name of its component': {
		files: {
			'lib/index.js': exporting('Own'),
			'lib/index.d.ts': exporting('Own'),
			'lib/kinds.js': 'export class Own {}\n',
			'lib/Own.svelte': script(
				"import { Own } from './kinds.js';\nlet { own = new Own() } = $props();",
				'{own}'
			),
			'lib/Own.svelte.d.ts': componentTypes('own: Own_1')
		},
		finds: [
			[
				'warning types-broken lib/Own.svelte:2:10',
				/imports `Own`, which is also the component's own name.*`Own_1`.*Own as OwnType/
			]
		]
	},
	'the same conflict, where it is a type parameter that gets renamed': {
		files: {
			'lib/index.js': "export { default as Own } from './Own.svelte';\n",
			'lib/index.d.ts': "export { default as Own } from './Own.svelte';\n",
			'lib/kinds.js': 'export class Own {}\n',
			'lib/Own.svelte': script(
				"import { Own } from './kinds.js';\nlet { own = new Own() } = $props();",
				'{own}'
			),
			'lib/Own.svelte.d.ts': componentTypes('own: Multiple_1')
		},
		finds: [['warning types-broken lib/Own.svelte:2:10', /own name.*`Multiple_1`.*Own as OwnType/]]
	},
	'a type that has the name of a class component, and still means the import': {
		files: {
			'lib/index.js': "export { default as Own } from './Own.svelte';\n",
			'lib/index.d.ts': "export { default as Own } from './Own.svelte';\n",
			'lib/kinds.d.ts': 'export type Own = string;\n',
			'lib/Own.svelte': '<hr />\n',
			'lib/Own.svelte.d.ts':
				"import { SvelteComponent } from 'svelte';\nimport type { Own } from './kinds.js';\nexport default class Own extends SvelteComponent<{ own: Own }> {}\n"
		},
		finds: []
	},
	'a hand-written prop that the component does not take': {
		files: {
			'lib/index.js': "export { default as Tag } from './Tag.svelte';\n",
			'lib/index.d.ts': "export { default as Tag } from './Tag.svelte';\n",
			'lib/Tag.svelte': script('let { text } = $props();', '<p>{text}</p>'),
			'lib/Tag.svelte.d.ts': componentTypes('label: string')
		},
		finds: [['warning types-mismatch lib/Tag.svelte.d.ts:2:32', /`label`/]]
	},
	"an entry's hand-written declaration that has drifted from its code": {
		files: {
			'lib/index.js': `${['Tag', 'Pin', 'Open', 'Old'].map(exporting).join('')}export const size = 1, _own = 1;\n`,
			'lib/index.d.ts': [
				"import type { Component } from 'svelte';",
				'export declare const Tag: Component<{ text: string; tone?: string }>;',
				'export declare const Pin: Component<{ x: 1 } | { y: 1 }>;',
				'export declare const Open: Component<{ a: 1; [name: string]: unknown }>;',
				'export declare const Old: Component<{ a: 1 }>;'
			].join('\n'),
			'lib/Tag.svelte': script('let { text } = $props();', '{text}'),
			'lib/Pin.svelte': script('let { x, y, z, _a, /** @internal */ b, children } = $props();', '{x}'),
			'lib/Open.svelte': script('let { a, b } = $props();', '{a}'),
			'lib/Old.svelte': script('export let a;\nexport const b = 1;\nexport function c() {}', '{a}')
		},
		finds: [
			['warning types-mismatch lib/Pin.svelte:2:13', /^The prop `z` is missing[^.]*\.( |$)(?!The same)/],
			['warning types-mismatch lib/index.d.ts', /exports `size`, which/],
			['warning types-mismatch lib/index.d.ts:2:53', /`tone` is declared/],
			'notice legacy-components lib/Old.svelte:2:1'
		]
	},
	'a declaration that a build wrote may leave out what is internal': {
		manifest: { files: ['dist'], exports: { types: './dist/index.d.ts', default: './dist/index.js' } },
		files: {
			'dist/index.js': 'export const a = 1, internal = 1;\n',
			'dist/index.d.ts': 'export declare const a: 1;\n'
		},
		finds: []
	}
});

test(
	"a class with its component's name is shown at its import, and the advice works",
	throughBundle,
	async () => {
		const importing = (names, type) =>
			typed(
				`import { ${names} } from './classes.js';\nlet { value }: { value: ${type} } = $props();`,
				'{value}'
			);
		const dir = packagedLibrary({
			'src/lib/classes.ts': 'export class Multiple {}\nexport class Single {}\n',
			'src/lib/Multiple.svelte': importing('Multiple', 'Multiple'),
			'src/lib/Single.svelte': importing('Single as SingleType', 'SingleType')
		});
		const { brief, findings } = await gate(dir, uncached);
		expect(brief).toEqual(['warning types-broken src/lib/Multiple.svelte:2:10']);
		expect(findings[0].message).toContain(
			"Multiple.svelte imports `Multiple`, which is also the component's own name"
		);
		expect(findings[0].fix).toContain('import { Multiple as MultipleType }');
	}
);

test(
	'a fault in a generated declaration is shown where its source uses the name',
	throughBundle,
	async () => {
		const dir = packagedLibrary({
			'tsconfig.json': { compilerOptions: { ...compilerOptions, stripInternal: true } },
			'src/app.d.ts': 'type Tone = string;\n',
			'src/lib/Badge.svelte': typed('// Tone\nlet { tone }: { tone: Tone } = $props();', '<p>{tone}</p>'),
			'src/lib/rows.ts':
				'/** @internal */\nexport type Row = 1;\nexport function first(): Row {\n\treturn 1;\n}\n'
		});
		expect((await gate(dir, uncached)).brief).toEqual([
			'warning types-broken src/lib/Badge.svelte:3:23',
			'warning types-broken src/lib/rows.ts:3:26'
		]);
	}
);

test('a hand-written entry does not make a generated declaration hand-written', throughBundle, async () => {
	const dir = packagedLibrary({
		'src/lib/index.ts': null,
		'src/lib/index.js': exporting('Tag'),
		'src/lib/index.d.ts': exporting('Tag'),
		'src/lib/Tag.svelte': typed('let { text, tone }: { text: string } = $props();', '{text}{tone}')
	});
	expect((await gate(dir, uncached)).brief).toEqual([]);
});

test(
	"the packager's own loss of event types is one notice, and its advice works",
	throughBundle,
	async () => {
		const dispatching = (more) =>
			typed(
				`import { createEventDispatcher } from 'svelte';\n${more}\nconst dispatch = createEventDispatcher<{ pick: string }>();`
			);
		const dir = packagedLibrary({
			'src/lib/Lost.svelte': dispatching(''),
			'src/lib/Kept.svelte': dispatching('interface $$Events { pick: CustomEvent<string> }')
		});
		const { findings } = await gate(dir, uncached);
		expect(findings.filter(({ rule }) => rule === 'types-broken')).toMatchObject([
			{ severity: 'notice', file: 'src/lib/Lost.svelte', message: expect.not.stringContaining('other place') }
		]);
	}
);

test(
	'a dependency that is not installed is a skip, and so are the globals that it may bring',
	throughBundle,
	async () => {
		const dir = sourceLibrary(
			{ 'lib/index.d.ts': "import type { Pin } from 'acme-map';\nexport type Pins = [Pin, AcmeGlobal];\n" },
			{ peerDependencies: { svelte: '^5.0.0', 'acme-map': '*' } }
		);
		const report = await gate(dir, uncached);
		expect(report.brief).toEqual([]);
		expect(JSON.stringify(report.skipped)).toMatch(/the types that come from acme-map/);
	}
);

test(
	'a tarball is checked with the TypeScript of the current folder, or not at all',
	throughBundle,
	async () => {
		const files = {
			'lib/index.d.ts': "import type { Snippet } from 'svelte';\nexport type Row = Snippet<[Tone]>;\n"
		};
		const dir = sourceLibrary(files);
		execFileSync('npm', ['pack', '--silent'], { cwd: dir, shell: process.platform === 'win32' });
		const tarball = `${dir}/kiln-1.0.0.tgz`;
		expect((await gate(dir, [tarball])).brief).toEqual(['warning types-broken lib/index.d.ts:2:28']);

		const bare = scratch();
		write(bare, { 'package.json': {} });
		const report = await gate(bare, [tarball]);
		expect(report.brief).toEqual([]);
		expect(JSON.stringify(report.skipped)).toMatch(/TypeScript is not installed/);
	}
);

test('with TypeScript 7, its command line finds the names that nothing declares', throughBundle, async () => {
	const dir = sourceLibrary({
		'lib/index.d.ts': "import type { Snippet } from 'svelte';\nexport type Row = Snippet<[Tone]>;\n"
	});
	const link = path.join(dir, 'node_modules/typescript');
	fs.unlinkSync(link);
	fs.symlinkSync(
		path.join(installOnce('typescript-7', { typescript: '7.1.2' }), 'typescript'),
		link,
		'junction'
	);
	const { brief, skipped } = await gate(dir, uncached);
	expect(brief).toEqual(['warning types-broken lib/index.d.ts:2:28']);
	expect(skipped).toContainEqual({
		package: 'kiln',
		check: expect.stringContaining('except for names that nothing declares'),
		reason: 'TypeScript 7.1.2 lacks the API for it'
	});
});
