import fc from 'fast-check';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { expect, test } from 'vitest';
import { collectPublint } from '../src/collect/publint/index.ts';
import { scratch, write } from './support/library.ts';

const folder = fc.constantFrom('lib', 'lib/cjs', 'lib/cjs/deep', 'lib/v1.2');
const type = fc.constantFrom('module', 'commonjs', undefined);
const sometimes = (value) => fc.option(value, { nil: undefined });
const inFolder = (name) => folder.map((dir) => `./${dir}/${name}`);

const modules = fc.array(
	fc.tuple(
		fc
			.tuple(folder, fc.constantFrom('index.js', 'index.d.ts', 'a.js', 'a.cjs', 'b.js'))
			.map((parts) => parts.join('/')),
		fc.constantFrom('export {};', 'module.exports = 1;')
	),
	{ minLength: 6, maxLength: 14 }
);
const nestedManifests = fc.array(
	fc.tuple(
		folder.map((dir) => `${dir}/package.json`),
		type.map((value) => JSON.stringify({ type: value }))
	),
	{ maxLength: 3 }
);
const manifests = fc.record({
	type,
	main: sometimes(fc.oneof(folder, inFolder('a.js'))),
	browser: sometimes(fc.oneof(folder, inFolder('a'))),
	exports: sometimes(
		fc.record({
			'.': fc.record({ types: inFolder('index.d.ts'), require: inFolder('index.js') }),
			'./*': inFolder('*.js')
		})
	)
});

test('publint says the same of a package in parts as of the whole', async () => {
	const filler = Array.from({ length: 110 }, (_, index) => [`assets/${index}.txt`, '']);
	await fc.assert(
		fc.asyncProperty(manifests, modules, nestedManifests, async (fields, code, nested) => {
			const text = JSON.stringify({ name: 'kiln', version: '1.0.0', files: ['lib', 'assets'], ...fields });
			// The filler keeps the manifests and the code in different parts.
			const files = Object.fromEntries([['package.json', text], ...nested, ...filler, ...code]);
			const dir = scratch();
			write(dir, files);

			const { evidence: inParts } = await collectPublint({
				publication: { dir, manifest: JSON.parse(text) },
				packed: Object.keys(files)
			});
			const whole = await publint({
				pkgDir: 'package',
				pack: { files: Object.entries(files).map(([name, data]) => ({ name: `package/${name}`, data })) }
			});
			const expected = whole.messages
				.filter(({ code }) => code !== 'EXPORTS_GLOB_NO_MATCHED_FILES')
				.map((message) => formatMessage(message, whole.pkg, { color: false }));
			expect(new Set(inParts.map(({ text }) => text))).toEqual(new Set(expected));
		}),
		{ seed: 20, numRuns: 100 }
	);
});
