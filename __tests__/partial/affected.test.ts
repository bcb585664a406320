// Which declarations an edit can have changed, and when two are the same.
import ts from 'typescript';
import { expect, test } from 'vitest';
import { externalImportsOf, sourcesToEmit } from '../../src/build/incremental/affected.ts';
import { usersOfHiddenTypes } from '../../src/build/incremental/hidden-types.ts';
import { isSameDeclaration } from '../../src/build/incremental/same-declaration.ts';
import { whyMayPublish } from '../../src/options/publishing.ts';
import { scratch, write } from '../support/library.ts';

const call = { libRoot: 'lib', svelteShimsPath: 'shims.d.ts' };
const sources = new Map([
	['lib/a.ts', 'export const a = 1;'],
	['lib/B.svelte', ''],
	['lib/box.ts', 'export class Box { private secret = 1; read() { return this.secret; } }'],
	['lib/own.ts', 'export class Own { secret = 1; read() { return this.secret; } }'],
	['lib/peek.ts', "export const peek = (box) => box['secret'];"],
	['lib/tone.ts', "export const tone = dark ? 'a' : 'b';"],
	['lib/copy.ts', 'export const copy = tone;'],
	['lib/last.ts', 'export let last = copy;'],
	['lib/deep.ts', ''],
	['lib/failed.ts', ''],
	['lib/Pair.svelte', ''],
	['lib/Pair.svelte.ts', '']
]);
const listed = [...sources.keys(), 'lib/globals.d.ts'];
const earlier = {
	call,
	listed,
	roots: listed,
	withErrors: [],
	externalImports: ['svelte'],
	declarations: {
		'a.d.ts': 'export declare const a = 1;',
		'B.svelte.d.ts': '',
		'box.d.ts': 'export declare class Box {\n    private secret;\n}',
		'tone.d.ts': 'export declare const tone: "a" | "b";',
		'copy.d.ts': 'export declare const copy: "a" | "b";',
		'deep.d.ts': 'export declare const deep: { next: /*elided*/ any };',
		'Pair.svelte.d.ts': ''
	}
};

test.each([
	[{ changed: [] }, []],
	[{ changed: ['lib/a.ts', 'lib/B.svelte'] }, ['lib/a.ts', 'lib/B.svelte']],
	[{ changed: ['lib/box.ts'] }, ['lib/box.ts', 'lib/peek.ts']],
	[{ changed: ['lib/tone.ts'] }, ['lib/tone.ts', 'lib/copy.ts', 'lib/last.ts']],
	[{ changed: ['lib/deep.ts'] }, 'lib/deep.ts changed, and its declaration was missing or incomplete'],
	[{ changed: ['lib/failed.ts'] }, 'lib/failed.ts changed, and its declaration was missing or incomplete'],
	[{ changed: ['lib/Pair.svelte'] }, 'lib/Pair.svelte, lib/Pair.svelte.ts share a declaration'],
	[{ changed: ['lib/a.ts', 'lib/globals.d.ts'] }, 'lib/globals.d.ts changed'],
	[{ changed: ['../core/index.d.ts'] }, '../core/index.d.ts changed'],
	[{ listed: [...listed.slice(1), 'lib/c.css'] }, 'lib/a.ts, lib/c.css were added or removed'],
	[{ externalImports: [] }, 'an import of svelte was added or removed'],
	[{ call: { ...call, tsconfig: 'other.json' } }, 'the options of svelte-package changed']
])('%j', (change, wanted) => {
	expect(sourcesToEmit(ts, earlier, { ...earlier, sources, changed: [], ...change })).toEqual(
		typeof wanted === 'string' ? { ok: false, reason: wanted } : { ok: true, value: wanted }
	);
});

test('a declaration that exists only because of an import', () => {
	const before = { ...earlier, declarations: { ...earlier.declarations, 'a.test.d.ts': '' } };
	expect(sourcesToEmit(ts, before, { ...before, sources, changed: ['lib/a.ts'] }).reason).toMatch(
		/^a\.test\.d\.ts is for/
	);
});

test.each([
	['export declare function pick(): "a" | "b";', ['call', 'index', 'renamed']],
	[
		'export declare const pick: (options: {\n a: 1 }) => Promise<true | undefined>;',
		['call', 'index', 'renamed']
	],
	['export declare class A { readonly pick: Tone.A | Tone.B; }', ['call', 'index', 'renamed']],
	['export default function (): 1 | 2;', ['default']],
	['export declare function pick(a: 1 | 2): string | null;', []],
	['export declare const pick: { size: 1 | 2 }; export type Pick = () => 1 | 2;', []]
])('who may infer more than `%s` shows', (declaration, users) => {
	const texts = {
		call: 'export let a = pick();',
		index: "export { pick as choose } from './x.js';",
		renamed: 'export let b = choose();',
		default: "import any from './tones.js';",
		other: 'export let c = picked;'
	};
	expect(usersOfHiddenTypes(ts, 'lib/tones.ts', declaration, new Map(Object.entries(texts)))).toEqual(users);
});

test('what counts as an import from outside', () => {
	const text = `/// <reference types="node" />\nimport 'x'; import a from './a.js'; import b from '$lib/b'; export * from '../../shared.js'; import("y/z")`;
	expect(externalImportsOf(new Map([['lib/deep/c.ts', text]]), 'lib')).toEqual([
		'./shared.js',
		'node',
		'x',
		'y/z'
	]);
});

test.each([
	['let a: "x" | "y";', 'let a: "y" | "x";', '', true],
	['let a: { b: 1 | 2 } | (3 | 4)[];', 'let a: (4 | 3)[] | { b: 2 | 1 };', '', true],
	['let a: "x" | "y";', 'let a: "y" | "x";', "let a: 'y'|'x'", false],
	['let a: "x" | "y";', 'let a: "x" | "z";', '', false],
	['let a: [1, 2] | 3;', 'let a: 3 | [2, 1];', '', false],
	['/** Old */ let a: 1 | 2;', '/** New */ let a: 2 | 1;', '', false],
	['let a: 1;', undefined, '', false]
])('%s beside %s, from "%s"', (before, now, source, isSame) => {
	expect(isSameDeclaration(ts, before, now, source)).toBe(isSame);
});

test.each([
	['cli', {}, false],
	['cli', { npm_lifecycle_event: 'check', npm_command: 'run-script' }, false],
	['cli', { npm_lifecycle_event: 'prepublishOnly' }, true],
	['cli', { npm_lifecycle_event: 'prepare', npm_command: 'pack' }, true],
	['cli', { GITHUB_EVENT_NAME: 'release' }, true],
	['cli', { GITHUB_EVENT_NAME: 'pull_request' }, false],
	['action', { GITHUB_EVENT_NAME: 'pull_request' }, false],
	['action', { GITHUB_EVENT_NAME: 'push' }, true],
	['action', {}, true]
])('whether the %s may publish with %j', (host, env, may) => {
	expect(whyMayPublish(host, env) !== undefined).toBe(may);
});

test.each([true, false])('a pull request may publish once it is merged: %s', (merged) => {
	const dir = scratch();
	write(dir, { 'event.json': { pull_request: { merged } } });
	const env = { GITHUB_EVENT_NAME: 'pull_request', GITHUB_EVENT_PATH: `${dir}/event.json` };
	expect(whyMayPublish('action', env) !== undefined).toBe(merged);
});
