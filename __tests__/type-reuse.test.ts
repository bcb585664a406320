// A type check that starts from an earlier one checks only what a change reaches, and finds what a fresh one does.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { followExport } from '../src/base/syntax/origins.ts';
import { areCurrent } from '../src/collect/types/reuse/reads.ts';
import { tasks } from '../src/collect/types/tasks.ts';
import { scratch, write } from './support/library.ts';

const files = {
	'package.json': { name: 'acme', version: '1.0.0', type: 'module' },
	'index.d.ts': "import './globals.js';\nexport * from './card.js';\nexport * from './other.js';\n",
	'globals.d.ts': 'declare global { interface Theme { dark: boolean } }\nexport {};\n',
	'card.d.ts': "import type { Props } from './props.js';\nexport declare const tone: Props['tone'];\n",
	'props.d.ts': "export type { Props } from './base.js';\n",
	'base.d.ts': 'export interface Props { tone: string }\n',
	'other.d.ts': "import type { Size } from 'dep';\nexport declare const other: [Size, Theme['dark']];\n"
};
const dependency = {
	'linked/package.json': { name: 'dep', version: '1.0.0' },
	'linked/index.d.ts': 'export type Size = number;\n'
};

function library() {
	const dir = fs.realpathSync(scratch());
	write(dir, { ...files, ...dependency, 'node_modules/.keep': '' });
	fs.symlinkSync(path.join(dir, 'linked'), path.join(dir, 'node_modules/dep'), 'junction');
	return {
		typescript: path.resolve('node_modules/typescript'),
		home: dir,
		dir,
		manifest: files['package.json'],
		packed: Object.keys(files),
		roots: ['index.d.ts'],
		subpaths: ['.'],
		present: ['dep'],
		absent: [],
		writtenRoots: [],
		writtenComponents: []
	};
}

test.each([
	['a type that is imported indirectly', { 'base.d.ts': 'export interface Props {}\n' }, 4, "Props['tone']"],
	['a global', { 'globals.d.ts': 'declare global { interface Theme {} }\nexport {};\n' }, 6, "Theme['dark']"],
	['a dependency', { 'linked/index.d.ts': 'export {};\n' }, 6, 'Size'],
	['a file that was sought in vain', { 'linked/index.ts': 'export {};\n' }, 6, 'Size']
])('a change of %s', async (_name, change, count, subject) => {
	const view = library();
	const first = await tasks.examine(view);
	expect(first.examination.diagnostics).toEqual([]);
	write(view.dir, { 'package.json': { ...files['package.json'], version: '2.0.0' } });
	expect(areCurrent(first.reads, view)).toBe(true);

	write(view.dir, change);
	expect(areCurrent(first.reads, view)).toBe(false);
	const second = await tasks.examine({ ...view, earlier: first.checked });
	expect(second.checked.count).toBe(count);
	expect(second.examination.diagnostics).toMatchObject([{ subject }]);

	const third = await tasks.examine({ ...view, earlier: second.checked });
	expect(third.checked.count).toBe(1);
	expect(third.examination).toEqual(second.examination);
});

test('a name is followed only into those `export *` that may provide it', () => {
	const stars = { index: ['a', 'inner', 'unknown', 'b'], inner: ['c', 'index'] };
	const imports = new Map(
		Object.entries(stars).map(([file, targets]) => [
			file,
			targets.map((specifier) => ({ specifier, exportsAll: true, names: [] }))
		])
	);
	const graph = {
		importsOf: (file) => imports.get(file) ?? [],
		resolve: (_importer, specifier) => specifier,
		exportsOf: (file) => (file === 'unknown' ? undefined : [file.toUpperCase()])
	};
	const followed = (name) =>
		[...followExport(graph, 'a', { specifier: 'index', name })].map(({ file }) => file);
	expect(followed('B')).toEqual(['index', 'unknown', 'b']);
	expect(followed('C')).toEqual(['index', 'inner', 'c', 'index', 'unknown']);
});
