// Each kind of break has a witness: a consumer that compiles against the earlier release, and not against the later.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readRelease } from '../../src/collect/api/release.ts';
import { start } from '../support/cli.ts';
import { below, compilerOptions, install, scratch, tree, write } from '../support/library.ts';
import { compareReleasesInProcess } from '../support/releases.ts';
import { pairs, unstablePairs } from './pairs.ts';

const cases = Object.entries({ ...pairs, ...unstablePairs }).map(([title, pair], index) => ({
	title,
	id: `c${index}`,
	...pair
}));
const sides = ['was', 'is'];
const manifest = {
	name: 'kiln',
	peerDependencies: { svelte: '^5.0.0' },
	exports: { '.': { types: './index.d.ts', svelte: './index.js' } }
};
const brief = ({ needs, kind, name }) => `${needs} ${kind} ${name}`;
let home;
let typeErrors;

// One run of the real packager, and one of tsc, serve every case.
beforeAll(async () => {
	home = scratch();
	install(home);
	write(home, {
		'package.json': { type: 'module', peerDependencies: { svelte: '^5.0.0' } },
		'svelte.config.js': 'export default {};',
		'tsconfig.json': { compilerOptions: { ...compilerOptions, lib: ['ES2022', 'DOM'] }, include: ['use'] }
	});
	for (const each of cases) {
		for (const side of sides) {
			write(
				home,
				below(
					`src/lib/${each.id}/${side}`,
					typeof each[side] === 'string' ? { 'index.ts': each[side] } : each[side]
				)
			);
			const imports = `import type { ComponentProps, Snippet } from 'svelte';\nimport * as lib from '../dist/${each.id}/${side}/index.js';`;
			write(home, { [`use/${each.id}-${side}.ts`]: `${imports}\n${each.use}\n` });
		}
	}
	const node = (...args) => start(process.execPath, args, { cwd: home }).finished;
	expect(await node('node_modules/@sveltejs/package/svelte-package.js')).toMatchObject({
		status: 0,
		stderr: ''
	});
	typeErrors = (await node('node_modules/typescript/bin/tsc', '--noEmit')).stdout.split('\n');
});

function releaseOf(id, side) {
	const dir = path.join(home, 'dist', id, side);
	return readRelease(dir, manifest, fs.readdirSync(dir), String);
}

test.each(cases)('$title', async ({ title, id, changes }) => {
	const found = await compareReleasesInProcess(releaseOf(id, 'was'), releaseOf(id, 'is'), home);
	expect(found.map(brief), found.map(({ message }) => message).join('\n')).toEqual(changes);
	const errorsOf = (side) => typeErrors.filter((line) => line.startsWith(`use/${id}-${side}.ts`));
	expect(errorsOf('was')).toEqual([]);
	expect(errorsOf('is').length > 0, errorsOf('is')[0]).toBe(
		title in unstablePairs || changes.some((each) => each.startsWith('major'))
	);
});

const written = (files, fields = {}) => {
	const dir = scratch();
	write(dir, files);
	return readRelease(dir, { ...manifest, ...fields }, Object.keys(tree(dir)), String);
};
const declaring = (text) => written({ 'index.d.ts': text });
const compare = (was, is) => compareReleasesInProcess(was, is, home);

describe('without declarations', () => {
	const release = (component, more = '') =>
		written({
			'index.js': "export * from './parts.js';",
			'parts.js': `export { default as Card } from './Card.svelte';\n${more}`,
			'Card.svelte': component
		});
	const script = (code) => `<script>${code}</script>`;

	test('names, props, bindings and slots are compared', async () => {
		const was = release(
			`${script('export let a, b, c = 1; c++;')}<slot name="foot" /><slot />`,
			'export const x = 1;\n/** @alpha */\nexport const y = 1;'
		);
		const is = release(script('let { a, c = 1, d, children } = $props();'));
		expect((await compare(was, is)).map(brief)).toEqual([
			'major prop-removed Card.b',
			'major binding-removed Card.c',
			'major slot-removed Card.foot',
			'major export-removed x',
			'minor prop-added Card.d',
			'minor export-removed y'
		]);
	});

	test('what a rest or another package may still supply raises no alarm', async () => {
		const was = release(script('let { a } = $props();'), 'export const x = 1;');
		const is = release(script('let { ...rest } = $props();'), "export * from 'esm-env';");
		expect((await compare(was, is)).map(brief)).toEqual(['patch changed Card.a', 'patch changed x']);
	});
});

test('a type from a package that is no longer installed proves nothing', async () => {
	const extending = (base) =>
		declaring(
			`${base}\nexport interface Options extends Base {}\nexport declare function f(options: Options): void;`
		);
	const changes = await compare(
		extending("import type { Base } from 'gone';"),
		extending('interface Base { size: number }')
	);
	expect(changes.map(brief)).toEqual(['patch changed f.options.size']);
});

test('a union of very many objects is not taken apart', async () => {
	const taking = (extra) => {
		const cases = Array.from({ length: 120 }, (_, index) => `{ m${index}: 1; ${extra} }`);
		return declaring(`export declare function f(thing: ${cases.join(' | ')}): void;`);
	};
	expect((await compare(taking(''), taking('id?: 1'))).map(brief)).toEqual(['patch changed f.thing']);
});

test("the aliases that Svelte 4's declarations export ask nothing of consumers", async () => {
	const card = (slots) =>
		declaring(`import { SvelteComponent } from 'svelte';
		declare const __propDef: { slots: { ${slots} } };
		export type CardSlots = typeof __propDef.slots;
		export default class Card extends SvelteComponent<{}, {}, { ${slots} }> {}
		export {};`);
	expect((await compare(card('a: {}'), card('a: {}; b: {}'))).map(brief)).toEqual([
		'minor slot-added default.b'
	]);
});

test('entry points', async () => {
	const files = { 'a.js': '', 'a.cjs': '', 'a.d.ts': 'export {};', 'b.js': '', 'c.css': '' };
	const was = written(files, {
		exports: {
			'.': { require: './a.cjs', import: './a.js' },
			'./typed': './a.js',
			'./c.css': './c.css',
			'./experimental_b': './b.js'
		}
	});
	const is = written(files, { exports: { '.': { import: './a.js' }, './typed': './b.js', './b': './b.js' } });
	expect((await compare(was, is)).map(brief)).toEqual([
		'major entry-narrowed .',
		'major entry-retyped ./typed',
		'major entry-removed ./c.css',
		'minor entry-removed ./experimental_b',
		'minor entry-added ./b'
	]);
});

const peers = (peerDependencies, optional) => ({
	peerDependencies,
	peerDependenciesMeta: optional && { [optional]: { optional: true } }
});

test.each([
	[peers({ svelte: '^4 || ^5' }), peers({ svelte: '^5.0.0' }), ['major peer-narrowed svelte']],
	[peers({ svelte: '>=4 <6' }), peers({ svelte: '^4 || ^5' }), []],
	[peers({ svelte: '^5.0.0-next.1' }), peers({ svelte: '^5.0.0' }), []],
	[{}, peers({ svelte: '^5.0.0', d3: '*' }), ['major peer-required d3']],
	[peers({ d3: '*' }, 'd3'), peers({ d3: '*' }), ['major peer-required d3']],
	[{}, peers({ d3: '*' }, 'd3'), []],
	[{ engines: { node: '>=18' } }, { engines: { node: '>=20' } }, ['major engine-raised node']],
	[{ engines: { node: '>=20' } }, { engines: { node: '>=18' } }, []]
])('the manifest: %j to %j', async (was, is, changes) => {
	expect((await compare(written({}, was), written({}, is))).map(brief)).toEqual(changes);
});
