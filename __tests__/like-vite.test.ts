// What we say of resolution and of `sideEffects`, held against the real Vite.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildModel } from '../src/collect/files/model.ts';
import { Resolver, fileOfResolution, isUnresolved } from '../src/collect/files/resolve.ts';
import { analyseFiles } from '../src/collect/files/worker/analyse.ts';
import dropCss from '../src/rules/bundlers/side-effects-drop-css.ts';
import dropScript from '../src/rules/bundlers/side-effects-drop-script.ts';
import { scratch, write } from './support/library.ts';
import { requireOf } from './witnesses/harness/tools.ts';

const seed = Number(process.env.VITE_SEED ?? 7);
const numRuns = Number(process.env.VITE_COUNT ?? 40);

const build = (root, plugins = []) =>
	requireOf('svelte5')('vite').build({
		root,
		plugins,
		configFile: false,
		logLevel: 'silent',
		build: { write: false, minify: false, cssMinify: false, rollupOptions: { input: `${root}/main.js` } }
	});

const observed = (manifest, names) => ({
	manifest,
	packed: new Set(names),
	outputs: [],
	exists: () => false
});

test('an import leads to the file that Vite loads, and so does its fix', async () => {
	const extensions = ['js', 'mjs', 'cjs', 'ts', 'mts', 'jsx', 'tsx', 'json', 'svelte', 'svelte.js'];
	const names = extensions.flatMap((extension) => [`Table.${extension}`, `Table/index.${extension}`]);
	const specifiers = ['', '/', '/index', '.js', '.mjs', '.jsx', '.ts', '.svelte', '/index.js'];
	const samples = fc.sample(fc.subarray(names, { minLength: 1, maxLength: 4 }), {
		seed,
		numRuns: numRuns * 5
	});
	const root = fs.realpathSync(scratch());
	write(root, { 'main.js': '' });

	const [ours, vites] = [{}, {}];
	async function buildStart() {
		for (const [index, files] of [['Table.svelte', 'Table/index.js'], ...samples].entries()) {
			const dir = path.join(root, `node_modules/kiln${index}`);
			write(dir, Object.fromEntries([...files, 'Use.svelte'].map((file) => [file, ''])));
			const inVite = async (specifier) => {
				const found = await this.resolve(specifier, path.join(dir, 'Use.svelte'));
				return found ? path.relative(dir, found.id).replaceAll(path.sep, '/') : undefined;
			};
			const resolver = new Resolver(observed({}, files));
			for (const specifier of specifiers.map((ending) => `./Table${ending}`)) {
				const resolution = resolver.resolve('Use.svelte', { specifier, kind: 'static' });
				const key = `${specifier} among ${files.join(' ')}`;
				ours[key] = isUnresolved(resolution) ? undefined : fileOfResolution(resolution);
				vites[key] = await inVite(specifier);
				if (resolution.kind === 'inexact') expect(await inVite(resolution.write), key).toBe(resolution.file);
			}
		}
	}
	await build(root, [{ name: 'compare', buildStart }]);
	expect(
		Object.keys(ours)
			.filter((key) => ours[key] !== vites[key])
			.map((key) => `${key}: ${ours[key]}, not ${vites[key]}`)
	).toEqual([]);
	expect(ours['./Table among Table.svelte Table/index.js']).toBe('Table/index.js');
});

const links = {
	named: (from) => `export { grip } from '${from}';`,
	star: (from) => `export * from '${from}';`,
	imported: (from) => `import { grip } from '${from}';\nexport { grip };`,
	wrapped: (from) => `import { grip as inner } from '${from}';\nexport const grip = () => inner();`
};

/** A chain of modules from the entry to `grip`. One of them imports a stylesheet, through `hops` other scripts. */
const chain = fc.record({
	kinds: fc.array(fc.constantFrom(...Object.keys(links)), { minLength: 1, maxLength: 3 }),
	styled: fc.nat(),
	hops: fc.constantFrom(0, 0, 1, 2),
	listed: fc.subarray(['m0.js', 'm1.js', 'm2.js', 'hop0.js', 'hop1.js'], { maxLength: 2 })
});

function filesOf({ kinds, styled, hops }) {
	const modules = [
		...kinds.map((kind, index) => links[kind](`./m${index + 1}.js`)),
		'export const grip = () => Date.now();'
	];
	const hop = (index) => `\nimport './${index < hops ? `hop${index}.js` : 'grip.css'}';`;
	modules[styled % modules.length] += hop(0);
	return Object.fromEntries([
		...modules.map((text, index) => [`m${index}.js`, text]),
		...Array.from({ length: hops }, (_, index) => [`hop${index}.js`, hop(index + 1)])
	]);
}

test('styles that a Vite build loses are reported, and the fix keeps them', async () => {
	const outcomes = new Set();
	for (const sample of fc.sample(chain, { seed, numRuns })) {
		const files = filesOf(sample);
		const manifestWith = (list) => ({ name: 'kiln', type: 'module', exports: './m0.js', sideEffects: list });
		const keepsStyles = async (list) => {
			const root = scratch();
			write(root, { 'main.js': "import { grip } from 'kiln';\nconsole.log(grip());" });
			write(path.join(root, 'node_modules/kiln'), {
				...files,
				'grip.css': '.grip { cursor: grab; }',
				'package.json': manifestWith(list)
			});
			return (await build(root)).output.some(({ fileName }) => fileName.endsWith('.css'));
		};
		const jobs = Object.entries(files).map(([file, text]) => ({ file, text, options: {} }));
		const facts = analyseFiles({ toolchain: { dir: '.', allowsSvelte5: true }, jobs });
		const lacking = (list) => {
			const model = buildModel({
				...observed(manifestWith(list), [...Object.keys(files), 'grip.css']),
				facts: new Map(jobs.map(({ file }, index) => [file, facts[index]])),
				stylesheets: new Map(),
				moduleTypes: new Map()
			});
			return [dropCss, dropScript]
				.flatMap((rule) => rule.check({ files: model }))
				.flatMap(({ changes }) => changes.map(({ append }) => append));
		};

		const list = ['**/*.css', ...sample.listed.map((file) => `./${file}`)];
		const [added, isKept] = [lacking(list), await keepsStyles(list)];
		const title = JSON.stringify({ files, list, added });
		outcomes.add(isKept);
		expect.soft(added.length === 0, title).toBe(isKept);
		if (added.length === 0) continue;
		expect
			.soft([await keepsStyles([...list, ...added]), lacking([...list, ...added])], title)
			.toEqual([true, []]);
	}
	expect(outcomes.size).toBe(2);
});
