// `npm run new-rule`, in a copy of the checkout.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { checkout, start } from './support/cli.ts';
import { git, read, scratch, write } from './support/library.ts';

function copyOfCheckout() {
	const dir = scratch();
	for (const file of git(checkout, 'ls-files', '--cached', '--others', '--exclude-standard').split('\n')) {
		if (file !== 'node_modules' && fs.existsSync(path.join(checkout, file)))
			fs.cpSync(path.join(checkout, file), path.join(dir, file));
	}
	fs.symlinkSync(path.join(checkout, 'node_modules'), path.join(dir, 'node_modules'), 'junction');
	git(dir, 'init', '-q');
	git(dir, 'add', '-A');
	return dir;
}

let copy;
beforeAll(() => void (copy = copyOfCheckout()));

const node = (...args) => start(process.execPath, args, { cwd: copy }).finished;
const changedFiles = () =>
	git(copy, 'ls-files', '--modified', '--others', '--exclude-standard').split('\n').filter(Boolean).sort();

function typeErrors(file) {
	const { options } = ts.parseJsonConfigFileContent(JSON.parse(read(copy, 'tsconfig.json')), ts.sys, copy);
	const program = ts.createProgram([path.join(copy, file)], options);
	return ts
		.getPreEmitDiagnostics(program, program.getSourceFile(path.join(copy, file)))
		.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

/** The case that fires and its look-alike, in process from the copy's `src`. */
async function expectTestsPass(file) {
	const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project=quick', '--tagsFilter=!slow'];
	const { status, both } = await node(...vitest, '--no-color', file);
	expect(both).toMatch(/Tests +2 passed/);
	expect(status).toBe(0);
}

test.each([
	[[], /Usage: npm run new-rule <family>\/<id>/],
	[['import-cycle'], /Usage/],
	[['imports/deep/import-cycle'], /Usage/],
	[['imports/one', 'imports/two'], /Usage/],
	[['import/import-cycle'], /"import" is not a family of rules\. The families are .*imports/],
	[['imports/importCycle'], /"importCycle" is not a valid rule id/],
	[['imports/import-cycle.ts'], /not a valid rule id/],
	[['styles/import-alias'], /import-alias already exists, in src\/rules\/imports/],
	[['code/compile-error-svelte5'], /compile-error-svelte-5 already exists/],
	[['imports/imports'], /__tests__\/rules\/imports\.test\.ts already exists/]
])('refuses %j, and writes nothing', async (args, message) => {
	const before = changedFiles();
	const { status, stderr } = await node('scripts/new-rule.ts', ...args);
	expect(stderr).toMatch(message);
	expect(status).toBe(2);
	expect(changedFiles()).toEqual(before);
});

test('a new rule takes its file, its test and one line of the index, and it fires', async () => {
	const [rule, ruleTest] = ['src/rules/packing/just-added.ts', '__tests__/rules/just-added.test.ts'];
	expect(await node('scripts/new-rule.ts', 'packing/just-added')).toMatchObject({ status: 0, stderr: '' });

	const generated = ['docs/rules.md', 'svelte-gate.schema.json'];
	expect(changedFiles()).toEqual([rule, ruleTest, 'src/rules/index.ts', ...generated].sort());
	expect(git(copy, 'diff', '--numstat', 'src/rules/index.ts')).toMatch(/^1\t0\t/);
	for (const file of generated) expect(read(copy, file)).toContain('just-added');
	expect(typeErrors(rule)).toEqual([]);
	await expectTestsPass(ruleTest);
});

test('the walk-through in CONTRIBUTING.md works as written', { tags: ['slow'] }, async () => {
	const page = read(copy, 'CONTRIBUTING.md');
	const [, family, id] = /npm run new-rule (\w+)\/([\w-]+)/.exec(page);
	const [rule, ruleTest] = [`src/rules/${family}/${id}.ts`, `__tests__/rules/${id}.test.ts`];
	expect(await node('scripts/new-rule.ts', `${family}/${id}`)).toMatchObject({ status: 0, stderr: '' });

	const [ruleText, testText] = [...page.matchAll(/```ts\n([^]*?)```/g)].map(([, text]) => text);
	write(copy, { [rule]: ruleText, [ruleTest]: testText });
	expect(typeErrors(rule)).toEqual([]);
	await expectTestsPass(ruleTest);
});
