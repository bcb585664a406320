// The shape of the source, as docs/architecture.md describes it.
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { closure } from '../src/base/lists.ts';
import { checkout } from './support/cli.ts';
import { read, tree } from './support/library.ts';

/** Each file's own imports: static, dynamic and of types alone. */
const importsOf = new Map(
	Object.entries(tree(path.join(checkout, 'src'))).map(([file, text]) => [
		file,
		ts
			.preProcessFile(text)
			.importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
			.map(({ fileName }) => path.posix.join(path.posix.dirname(file), fileName))
	])
);
const folderOf = (file) => file.split('/')[0];
const importsWhere = (isWrong) =>
	[...importsOf].flatMap(([file, targets]) =>
		targets
			.filter((target) => isWrong(folderOf(file), folderOf(target)))
			.map((target) => `${file} -> ${target}`)
	);

test('no file leads back to itself, not even through types', () => {
	const next = (file) => importsOf.get(file) ?? [];
	expect(next('gate/gate.ts')).toContain('gate/package.ts');
	expect([...importsOf.keys()].filter((file) => closure(next(file), next).has(file))).toEqual([]);
});

test('no folder of the source depends on one that depends on it', () => {
	const order = [...read(checkout, 'docs/architecture.md').matchAll(/^\| `([a-z]+)` \|/gm)].map(
		([, folder]) => folder
	);
	expect(new Set([...importsOf.keys()].map(folderOf))).toEqual(new Set(order));
	expect(importsWhere((from, to) => order.indexOf(to) > order.indexOf(from))).toEqual([]);
});

test('no stage imports another', () => {
	const stages = ['workspace', 'cache', 'build', 'inspect', 'compare', 'api', 'fix', 'report'];
	expect(importsWhere((from, to) => from !== to && stages.includes(from) && stages.includes(to))).toEqual([]);
});

test('no folder but rules and syntax has more than 16 files', () => {
	const crowded = [...Map.groupBy(importsOf.keys(), path.posix.dirname)].filter(
		([folder, files]) => files.length > 16 && folder !== 'rules' && folder !== 'syntax'
	);
	expect(crowded).toEqual([]);
});
