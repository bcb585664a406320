import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JsonDocument } from '../../src/base/json.ts';
import { spliceFor } from '../../src/findings/fix/manifest.ts';
import { gate } from '../support/cli.ts';
import { git, scratch, script, sourceLibrary } from '../support/library.ts';

const seed = Number(process.env.FIX_SEED ?? 15);

/** Each module, with the ways in which people name it. */
const targets = {
	'lib/util.js': ['util.js', 'util', 'util.ts', 'Util.js', 'Util'],
	'lib/menu/index.js': ['menu/index.js', 'menu', 'menu/', 'menu/index', 'Menu'],
	'lib/state.svelte.js': ['state.svelte.js', 'state.svelte', 'State.svelte.js']
};

const importer = fc.record({
	nested: fc.boolean(),
	isComponent: fc.boolean(),
	quote: fc.constantFrom("'", '"'),
	lineEnd: fc.constantFrom('\n', '\r\n'),
	mark: fc.constantFrom('', '\uFEFF'),
	names: fc.array(fc.constantFrom(...Object.values(targets).flat()), { minLength: 1, maxLength: 4 }),
	extras: fc.subarray(['style.css', 'setup.js', 'other-setup'])
});

const layout = fc.record({
	indent: fc.constantFrom('', '\t', '  '),
	lineEnd: fc.constantFrom('\n', '\r\n')
});
const saved = (value, { indent, lineEnd }) => JSON.stringify(value, null, indent).replaceAll('\n', lineEnd);

const library = fc.record({
	importers: fc.array(importer, { minLength: 1, maxLength: 4 }),
	conditions: fc.shuffledSubarray(['types', 'svelte', 'import', 'default'], { minLength: 2 }),
	sideEffects: fc.constantFrom(false, [], ['**/*.css']),
	range: fc.constantFrom('^5.0.0', '>=4', '^4.0.0 || ^5.0.0', '^5.30.0'),
	hasTest: fc.boolean(),
	layout
});

function filesOf({ importers, conditions, sideEffects, range, hasTest, layout }) {
	const sources = importers.map(({ nested, isComponent, quote, lineEnd, mark, names, extras }, index) => {
		const from = (name) => `${quote}${nested ? '..' : '.'}/${name}${quote}`;
		const code = [
			...names.map((name, at) => `import * as m${at} from ${from(name)}; // ${from(name)}`),
			...extras.map((name) => `import ${from(name)};`)
		].join('\n');
		const text = isComponent
			? script(`${code}\nconst id = $props.id();`, '{id}{m0.value}')
			: `${code}\nexport const m = m0;`;
		return [
			`lib/${nested ? 'deep/' : ''}part${index}.${isComponent ? 'svelte' : 'js'}`,
			mark + text.replaceAll('\n', lineEnd)
		];
	});
	const entry = (stem, names) =>
		Object.fromEntries(names.map((name) => [name, `./lib/${stem}.${name === 'types' ? 'd.ts' : 'js'}`]));
	const manifest = {
		name: 'kiln',
		version: '1.0.0',
		license: 'MIT',
		type: 'module',
		files: ['lib'],
		sideEffects,
		peerDependencies: { svelte: range },
		exports: { '.': entry('index', conditions), './util': entry('util', ['types', 'default']) }
	};
	return {
		...Object.fromEntries(Object.keys(targets).map((file) => [file, 'export const value = 1;\n'])),
		...Object.fromEntries(sources),
		'lib/util.d.ts': 'export {};\n',
		'lib/style.css': 'p { margin: 0; }\n',
		'lib/setup.js': 'globalThis.a = 1;\n',
		'lib/other-setup.js': 'globalThis.b = 1;\n',
		'lib/index.js': sources
			.map(([file], index) => `export * as p${index} from './${file.slice(4)}';\n`)
			.join(''),
		'lib/a.test.js': hasTest ? "import 'vitest';\n" : null,
		'package.json': saved(manifest, layout)
	};
}

test('no fix brings a new finding, and a second `--fix` changes nothing', async () => {
	const kindsOf = ({ findings }) => findings.map(({ rule, variant, file }) => `${rule} ${variant} ${file}`);
	for (const sample of fc.sample(library, { seed, numRuns: Number(process.env.FIX_COUNT ?? 4) })) {
		const dir = sourceLibrary(filesOf(sample));
		const patch = path.join(scratch(), 'fixes.patch');
		const first = await gate(dir, ['--patch', patch]);
		expect(
			first.findings.some(({ edits }) => edits),
			dir
		).toBe(true);
		// One round alone, which is what the patch and the suggestions give, must do no harm either.
		git(dir, 'apply', patch);
		const patched = await gate(dir, ['--dirty', 'ignore']);
		const rules = first.findings.map(({ rule }) => rule);
		expect(
			patched.findings.filter(({ rule }) => !rules.includes(rule)),
			dir
		).toEqual([]);
		git(dir, 'checkout', '.');

		const fixed = await gate(dir, ['--fix']);
		expect(kindsOf(first), dir).toEqual(expect.arrayContaining(kindsOf(fixed)));
		expect(
			fixed.findings.filter(({ edits }) => edits),
			dir
		).toEqual([]);
		const diff = git(dir, 'diff');
		expect([(await gate(dir, ['--fix'])).fixed, git(dir, 'diff')], dir).toEqual([[], diff]);
	}
});

test('a change to the manifest gives the text that its own formatter would', () => {
	const file = path.join(scratch(), 'package.json');
	const names = fc.uniqueArray(fc.constantFrom('a', 'b"', 'é', 'svelte', 'default'), { minLength: 2 });
	fc.assert(
		fc.property(names, fc.nat(), layout, (keys, pick, style) => {
			const objectOf = (all) => Object.fromEntries(all.map((key) => [key, `./${key}`]));
			const value = { list: keys, entry: objectOf(keys) };
			const text = saved(value, style);
			fs.writeFileSync(file, text);
			const expectResult = (change, wanted) => {
				const splice = spliceFor(new JsonDocument(file, 'strict'), change) ?? { start: 0, end: 0, text: '' };
				expect(text.slice(0, splice.start) + splice.text + text.slice(splice.end)).toBe(
					saved({ ...value, ...wanted }, style)
				);
			};
			const at = pick % keys.length;
			const [key, others] = [keys[at], keys.toSpliced(at, 1)];
			expectResult({ key: ['list'], append: 'new' }, { list: [...keys, 'new'] });
			expectResult({ key: ['entry'], add: ['new', './new'] }, { entry: objectOf([...keys, 'new']) });
			expectResult(
				{ key: ['entry'], add: ['new', './new'], before: key },
				{ entry: objectOf(keys.toSpliced(at, 0, 'new')) }
			);
			expectResult({ key: ['entry', key], moveTo: 'top' }, { entry: objectOf([key, ...others]) });
			expectResult({ key: ['entry', key], moveTo: 'end' }, { entry: objectOf([...others, key]) });
		}),
		{ seed }
	);
});
