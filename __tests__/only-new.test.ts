import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Changes } from '../src/base/git/changes.ts';
import { Repository } from '../src/base/git/repository.ts';
import { gate } from './support/cli.ts';
import { startGitHub } from './support/github.ts';
import {
	below,
	clone,
	commit,
	copiedFiles,
	copiedLibrary,
	git,
	imageWithoutAlt,
	repository,
	scratch,
	sourceLibrary,
	tree,
	untypedLibrary,
	write
} from './support/library.ts';
import { pullRequest } from './support/pull-request.ts';
import { runAction } from './support/runner.ts';

const strict = ['--only-new', '--fail-on', 'warning', '--base', 'main'];
const old = {
	'lib/A.svelte': imageWithoutAlt,
	'lib/a.js': "import 'undeclared';\nimport './_b.js';",
	'lib/_b.js': ''
};
const withEffects = { sideEffects: true };
const states = ({ findings }) =>
	findings.map(
		(finding) => `${finding.new ? 'new' : 'known'} ${finding.rule} ${finding.file}:${finding.line}`
	);

async function branchOf(files, { cached }) {
	const dir = sourceLibrary(files, withEffects);
	if (cached) await gate(dir);
	git(dir, 'checkout', '-qb', 'topic');
	return dir;
}

test("with the base's report: moved lines, renamed files and a changed lockfile are known, and fixes are counted", async () => {
	const dir = await branchOf({ ...old, 'lib/B.svelte': '<img src="b.png" />' }, { cached: true });
	commit(dir, {
		'lib/A.svelte': null,
		'lib/Moved.svelte': `<div>\n\t${imageWithoutAlt}</div>\n`,
		'lib/B.svelte': '',
		'lib/index.js': "import './Moved.svelte';\nimport './a.js';",
		'lib/a.js': `\n\n${old['lib/a.js']}`,
		'package-lock.json': {}
	});
	const report = await gate(dir, strict);
	expect(states(report)).toEqual([
		'known import-undeclared lib/a.js:3',
		'known compile-warning lib/Moved.svelte:2'
	]);
	expect(report).toMatchObject({ exit: 0, packages: [{ comparison: { method: 'report', fixed: 1 } }] });
	expect((await gate(dir, ['--base', 'main'])).exit).toBe(1);
});

test('it catches a new error in an untouched file, and the new one of two alike', async () => {
	const dir = await branchOf({ ...old, 'lib/A.svelte': `<hr />\n${imageWithoutAlt}` }, { cached: true });
	commit(dir, { 'lib/_b.js': null, 'lib/A.svelte': `${imageWithoutAlt}<hr />\n${imageWithoutAlt}` });
	const report = await gate(dir, strict);
	expect(states(report)).toEqual([
		'new import-missing lib/a.js:2',
		'new compile-warning lib/A.svelte:1',
		'known import-undeclared lib/a.js:1',
		'known compile-warning lib/A.svelte:3'
	]);
	expect(report.exit).toBe(1);
});

test('with no report and no need for one, only compiler warnings on unchanged lines are known', async () => {
	const dir = await branchOf(old, { cached: false });
	commit(dir, { 'lib/A.svelte': `<img src="new.png" />\n${imageWithoutAlt}` });
	const report = await gate(dir, ['--base', 'main']);
	expect(states(report)).toEqual([
		'new import-undeclared lib/a.js:1',
		'new compile-warning lib/A.svelte:1',
		'known compile-warning lib/A.svelte:2'
	]);
	expect(report.packages[0].comparison.method).toBe('diff');
});

test('without a report, the base is built aside, and the verdict is the one that its report gives', async () => {
	const dir = untypedLibrary({ 'src/lib/a.js': "import 'undeclared';" });
	git(dir, 'checkout', '-qb', 'topic');
	commit(dir, { 'src/lib/a.js': "\nimport 'undeclared';" });
	const [temp, before] = [scratch(), tree(path.join(dir, '.git'))];
	const report = await gate(dir, strict, { TMPDIR: temp });
	expect(states(report)).toEqual(['known import-undeclared src/lib/a.js:2']);
	expect(report).toMatchObject({ exit: 0, packages: [{ comparison: { method: 'report', rebuilt: true } }] });
	expect(tree(path.join(dir, '.git'))).toEqual(before);
	expect([git(dir, 'status', '--porcelain'), ...fs.readdirSync(temp)]).toEqual(['']);
	expect(tree(path.join(dir, 'dist'))['a.js']).toBe("\nimport 'undeclared';");
});

test(
	'in a shallow merge checkout with an empty cache, old errors are known and new ones fail',
	{ tags: ['slow'] },
	async () => {
		const inputs = { 'only-new': 'true' };
		const pull = pullRequest(sourceLibrary(old, withEffects), { 'lib/_b.js': "import 'another';" });
		const { status, report } = await runAction(pull.dir, { ...pull, github: await startGitHub(), inputs });
		expect([status, ...states(report).slice(0, 2)]).toEqual([
			1,
			'new import-undeclared lib/_b.js:1',
			'known import-undeclared lib/a.js:1'
		]);
	}
);

test("the base is checked with its own workspace packages, and not with the branch's", async () => {
	const dir = repository({
		'package.json': { private: true, workspaces: ['ui', 'core'] },
		'core/package.json': { name: 'core', version: '1.0.0', type: 'module', exports: './index.js' },
		'core/index.js': 'export const size = 1;',
		...below(
			'ui',
			copiedFiles({ 'lib/a.js': "export { size } from 'core';" }, { dependencies: { core: '1.0.0' } })
		)
	});
	fs.symlinkSync('../core', path.join(dir, 'node_modules/core'));
	git(dir, 'checkout', '-qb', 'topic');
	commit(dir, { 'core/index.js': 'export const width = 1;' });
	expect(states(await gate(dir, strict))).toEqual(['new import-name-missing ui/src/lib/a.js:1']);
});

test('a base that does not build is named in the log, and the diff decides', async () => {
	const dir = copiedLibrary(old, {}, "if (!fs.existsSync('fixed')) process.exit(1);");
	git(dir, 'checkout', '-qb', 'topic');
	commit(dir, { fixed: '' });
	expect(await gate(dir, strict)).toMatchObject({
		exit: 1,
		log: expect.stringContaining('the base could not be checked: its build fails'),
		packages: [{ comparison: { method: 'diff' } }]
	});
});

test('a base that is named by its whole ref is found in a shallow clone', async () => {
	const origin = sourceLibrary();
	const base = git(origin, 'rev-parse', 'main');
	git(origin, 'checkout', '-qb', 'topic');
	commit(origin);
	const inputs = { base: 'refs/heads/main', cache: 'false' };
	const { report } = await runAction(clone(origin, '--depth=1'), { github: await startGitHub(), inputs });
	expect(report.packages[0].comparison.base).toBe(base);
});

test('a base that cannot be found is named, and everything counts', async () => {
	const report = await gate(sourceLibrary({ 'lib/A.svelte': imageWithoutAlt }), [
		...strict,
		'--base=--output=x'
	]);
	expect(report).toMatchObject({
		exit: 1,
		findings: [{ new: true }],
		packages: [{ comparison: { method: 'none', reason: 'there is no commit "--output=x"' } }]
	});
});

test('without a base there is no "new" field', async () => {
	expect((await gate(sourceLibrary({ 'lib/A.svelte': imageWithoutAlt }))).findings[0]).not.toHaveProperty(
		'new'
	);
});

test("a depth-1 merge checkout finds the base, its report in the Actions cache, and leaves git's refs alone", async () => {
	const github = await startGitHub();
	const origin = sourceLibrary(old, withEffects);
	const pull = pullRequest(origin, { 'lib/A.svelte': '' }, { 'lib/_b.js': "import 'another';" });
	await runAction(origin, { github });
	const result = await runAction(pull.dir, { ...pull, github, inputs: { 'only-new': 'true' } });
	expect(result.status).toBe(0);
	expect(result.summary).toContain(
		`0 new, 2 known, 1 fixed. Compared with the cached report of ${git(origin, 'rev-parse', 'main').slice(0, 7)}`
	);
	expect(git(pull.dir, 'for-each-ref')).toBe('');
});

test(
	'the action fetches a base that is named by its branch, and survives a remote that is gone',
	{ tags: ['slow'] },
	async () => {
		const github = await startGitHub();
		const inputs = { 'only-new': 'true', 'fail-on': 'warning', cache: 'false' };
		const open = () => pullRequest(sourceLibrary({ 'lib/A.svelte': imageWithoutAlt }), {});
		expect((await runAction(open().dir, { github, inputs: { ...inputs, base: 'main' } })).status).toBe(0);

		const pull = open();
		git(pull.dir, 'remote', 'set-url', 'origin', `${pull.dir}/gone`);
		expect(await runAction(pull.dir, { ...pull, github, inputs })).toMatchObject({
			status: 1,
			log: expect.stringContaining('everything counts as new')
		});
	}
);

test(
	'each kept line is traced to its old number, and each added line to none',
	{ tags: ['slow'] },
	async () => {
		const dir = repository({}, null);
		await fc.assert(
			fc.asyncProperty(
				fc.array(fc.constantFrom('kept', 'removed', 'added'), { maxLength: 12 }),
				async (edits) => {
					const without = (edit) =>
						edits.flatMap((each, index) => (each === edit ? [] : `${each} ${index}\n`));
					const base = commit(dir, { 'a b.txt': without('added').join('') });
					write(dir, { 'a b.txt': without('removed').join('') });
					const changes = await Changes.since(new Repository(dir), base);
					for (const [index, text] of without('removed').entries()) {
						expect(await changes.formerLine('a b.txt', index + 1)).toBe(
							without('added').indexOf(text) + 1 || undefined
						);
					}
				}
			),
			{ seed: 4, numRuns: 25 }
		);
	}
);
