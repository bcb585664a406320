// Seeded edits, after each of which the incremental declarations must be those of a full build. EDITS=300 runs more.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { below, compilerOptions, folder, json, typed, write } from '../support/library.ts';

const count = Number(process.env.EDITS ?? 12);
const seed = Number(process.env.SEED ?? 1);

const manifest = (version) => json({ name: 'ui', version, type: 'module', dependencies: { core: '*' } });
const core = (types) =>
	json({ name: 'core', version: '1.0.0', type: 'module', exports: { './*': { types, default: './*.js' } } });
const index = "export * from './barrel.js';\nexport { default as Card } from './Card.svelte';\n";

/** The texts that each file can have, the first at the start. With `null` the file is not there. */
const variants = {
	'package.json': [manifest('1.0.0'), manifest('1.0.1')],
	...below('src/lib', {
		// Constants.
		'limits.ts': ['5 * 1024', '10 * 1024', "'none'"].map((value) => `export const MAX = ${value};`),
		// Inferred types, and those that a declaration does not show.
		'box.ts': ['1', "'one'", '[true]'].map((value) => `export class Box { private secret = ${value}; }`),
		'side.ts': ['', ": 'l' | 'r'"].map(
			(type) => `export const side = (is: boolean)${type} => (is ? 'l' : 'r');`
		),
		'Button.svelte': [
			typed('let { size }: { size: number } = $props();', '{size}'),
			typed("import { MAX } from './limits.js';\nlet { size = MAX, tone = 'a' } = $props();", '{size}{tone}'),
			'<script>let { size = true } = $props();</script>{size}',
			null
		],
		'hidden.ts': ['export const made = 1;', 'export const made = new (class { private secret = 1; })();'],
		// Narrowing.
		'fail.ts': [
			'export const fail: (text: string) => never = (text) => { throw text; };',
			'export const fail = (text: string): never => { throw text; };'
		],
		'guard.ts': ['value is string', 'boolean'].map(
			(type) => `export const isText = (value: unknown): ${type} => typeof value === 'string';`
		),
		// New and removed files, one of which hides another.
		'extra.ts': [null, 'export const extra = 1;', "export { MAX as extra } from './limits.js';"],
		'extra/index.ts': [null, "export const extra = 'folder';"],
		'Button.svelte.ts': [null, null, 'export const state = 1;'],
		'barrel.ts': [
			"export * from './limits.js';\nexport * from './side.js';",
			"export * from './limits.js';\nexport * from './side.js';\nexport * from './extra';",
			"export { extra as MAX } from './extra';\nexport * from './side.js';"
		],
		// `shaped.ts` does not import the index, and names this type by it where it can.
		'index.ts': [index, `${index}export type { Shape } from './deep/er/shape.js';`],
		// Globals.
		'unit.ts': [null, ...['1', '2'].map((type) => `export {};\ndeclare global { const unit: ${type}; }`)]
	}),
	// A workspace dependency, behind a link in node_modules.
	'../core/money.d.ts': [null, ...['number', 'bigint'].map((type) => `export const money: () => ${type};`)],
	'../core/package.json': [core('./*.d.ts'), core('./types/*.d.ts')]
};

const fixed = {
	'tsconfig.json': { compilerOptions: { ...compilerOptions, lib: ['ES5'], declarationMap: true } },
	'../core/money.js': 'export const money = () => 1;',
	'../core/types/money.d.ts': 'export const money: () => string;',
	...below('src/lib', {
		'messages.ts':
			"import { MAX } from './barrel.js';\nexport const text = `At most ${MAX}`;\nexport enum Limit { Upload = MAX }",
		'last.js': "import { text } from './messages.js';\nexport const last = text;",
		'peek.ts': "import { Box } from './box.js';\nexport const peek = () => new Box()['secret'];",
		'start.ts': "import { side } from './barrel.js';\nexport const start = { side: side(true) };",
		'need.ts':
			"import { fail } from './fail.js';\nexport function need(text?: string) { if (text === undefined) fail(''); return text; }",
		'texts.ts':
			"import { isText } from './guard.js';\nexport const only = (value: string | 1) => (isText(value) ? value : null);",
		'uses.ts': "import { extra } from './extra';\nexport const used = [extra];",
		'plain.js': "export { extra as renamed } from './extra';\nexport * from './barrel.js';",
		'price.ts': "import { money } from 'core/money';\nexport const price = money();",
		'units.ts': 'export const units = () => unit;',
		'deep/er/shape.ts': 'export interface Shape { sides: number }',
		'make.ts':
			"import type { Shape } from './deep/er/shape.js';\nexport const make = (): Shape => ({ sides: 3 });",
		'shaped.ts': "import { make } from './make.js';\nexport const shaped = make();",
		'parts.ts': "import Button from './Button.svelte';\nexport const parts = { Button };",
		'Card.svelte': typed(
			"import { need } from './need.js';\nimport { price } from './price.js';\nexport const title = need();\nexport const cost = price;"
		)
	})
};

/** Each edit gives one to three files another of their texts. */
function randomEdits() {
	const names = Object.keys(variants);
	const changes = fc.uniqueArray(fc.tuple(fc.constantFrom(...names), fc.nat(11)), {
		minLength: 1,
		maxLength: 3,
		selector: ([name]) => name
	});
	const current = Object.fromEntries(names.map((name) => [name, variants[name][0]]));
	return fc.sample(changes, { seed, numRuns: count, unbiased: true }).map((edit) =>
		Object.fromEntries(
			edit.map(([name, choice]) => {
				const others = variants[name].filter((text) => text !== current[name]);
				return [name, (current[name] = others[choice % others.length])];
			})
		)
	);
}

const withSortedUnions = ({ files, warnings }) => ({
	warnings,
	files: Object.entries(files).map(([name, text]) => [
		name,
		text.replace(/[\w"]+( \| [\w"]+)+/g, (union) => union.split(' | ').sort().join(' | '))
	])
});

test(
	'after any edits, the declarations are those of a full build',
	{ tags: ['slow'], timeout: 900_000 },
	async () => {
		const root = folder({});
		const dir = path.join(root, 'packages/ui');
		const edits = [
			{ 'src/lib/index.ts': variants['src/lib/index.ts'][1] },
			{ 'src/lib/index.ts': index },
			...randomEdits()
		];
		const first = Object.entries(variants).map(([name, [text]]) => [name, text]);
		write(dir, { ...fixed, ...Object.fromEntries(first), 'edits.json': edits });
		fs.symlinkSync(path.join(root, 'packages/core'), path.join(root, 'node_modules/core'), 'junction');

		const { stdout } = await promisify(execFile)(
			process.execPath,
			[path.join(import.meta.dirname, 'random-edits.ts'), path.join(root, 'node_modules'), 'edits.json'],
			{ cwd: dir, maxBuffer: Infinity }
		);
		const results = stdout
			.trim()
			.split('\n')
			.map((line) => JSON.parse(line));
		expect(results).toHaveLength(edits.length);
		results.forEach(({ build, buildReason, cached, forced }, step) => {
			const edited = Object.keys(edits[step]);
			const context = `edit ${step}, of ${edited.join(', ')}: ${buildReason}`;
			expect(withSortedUnions(cached), context).toEqual(withSortedUnions(forced));
			expect(build, context).toBe(edited.includes('src/lib/unit.ts') ? 'whole' : 'partial');
		});
		// The first edit changes the declaration of a file that does not import the edited one.
		expect(results[0].forced.files['shaped.d.ts']).not.toBe(results[1].forced.files['shaped.d.ts']);
		const incremental = results.filter(({ build }) => build === 'partial').length;
		if (process.env.EDITS) console.log(`${results.length} edits, ${incremental} incremental`);
	}
);
