// The shape of the source, as docs/internals/architecture.md describes it.
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { closure } from '../src/base/lists.ts';
import { rules } from '../src/rules/judge.ts';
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
const folderOf = (file) => file.split('/')[0].replace(/\.ts$/, '');
const importsWhere = (isWrong) =>
	[...importsOf].flatMap(([file, targets]) =>
		targets
			.filter((target) => isWrong(folderOf(file), folderOf(target)))
			.map((target) => `${file} -> ${target}`)
	);

test('no file leads back to itself, not even through types', () => {
	const next = (file) => importsOf.get(file) ?? [];
	expect(next('run.ts')).toContain('run/context.ts');
	expect([...importsOf.keys()].filter((file) => closure(next(file), next).has(file))).toEqual([]);
});

test('no folder of the source depends on one that depends on it', () => {
	const order = [...read(checkout, 'docs/internals/architecture.md').matchAll(/^\| `([a-z]+)` \|/gm)].map(
		([, folder]) => folder
	);
	expect(new Set([...importsOf.keys()].map(folderOf))).toEqual(new Set(order));
	expect(importsWhere((from, to) => order.indexOf(to) > order.indexOf(from))).toEqual([]);
});

test('the steps know nothing of each other, apart from the types of what they hand on', () => {
	const steps = ['workspace', 'build', 'cache', 'report'];
	const shared = 'build/incremental/previous-build.ts';
	const between = importsWhere((from, to) => from !== to && steps.includes(from) && steps.includes(to));
	expect(between.filter((line) => !line.endsWith(shared))).toEqual([]);
});

test('each rule has one file, named for its id, and each such file is in the index', async () => {
	const files = [...importsOf.keys()].filter((file) => /^rules\/(?!shared\/)[^/]+\/[^/]+\.ts$/.test(file));
	expect(files.map((file) => path.posix.basename(file, '.ts')).sort()).toEqual([...rules.keys()].sort());
	for (const file of files) {
		const { default: rule } = await import(path.join(checkout, 'src', file));
		expect(rule.id).toBe(path.posix.basename(file, '.ts'));
	}
});

test('the flow fits in about a hundred lines', () => {
	expect(read(checkout, 'src/run.ts').split('\n').length).toBeLessThanOrEqual(110);
});

test('no folder but base/syntax has more than 16 files', () => {
	const crowded = [...Map.groupBy(importsOf.keys(), path.posix.dirname)].filter(
		([folder, files]) => files.length > 16 && folder !== 'base/syntax'
	);
	expect(crowded).toEqual([]);
});
