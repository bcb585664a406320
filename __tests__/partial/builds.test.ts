// Incremental builds with the real packagers. inputs-key.test.ts compares them with forced runs after any edits.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, gate } from '../support/cli.ts';
import { startGitHub } from '../support/github.ts';
import {
	commit,
	compilerOptions,
	git,
	packagedLibrary,
	read,
	scratch,
	script,
	tree,
	typed,
	write
} from '../support/library.ts';
import { pullRequest } from '../support/pull-request.ts';
import { runAction } from '../support/runner.ts';

const buildModeOf = ({ packages: [{ build, buildReason }] }) => `${build}: ${buildReason}`;
const outputs = (dir) => tree(path.join(dir, 'dist'));

test.each(['svelte4', 'kit3'])('with %s, the outputs are those of a full build', async (toolchain) => {
	const card = (markup) => typed("import type { Tone } from '../tone.js';\nexport let tone: Tone;", markup);
	const dir = packagedLibrary(
		{ 'src/lib/tone.ts': "export type Tone = 'a' | 'b';", 'src/lib/ui/Card.svelte': card('{tone}') },
		{},
		toolchain
	);
	expect(buildModeOf(await gate(dir))).toBe('whole: there is no earlier build to start from');
	const before = outputs(dir);
	commit(dir, { 'src/lib/ui/Card.svelte': card('<p>{tone}</p>') });
	expect(buildModeOf(await gate(dir))).toBe(
		'partial: src/lib/ui/Card.svelte changed, which affects 1 declaration'
	);
	expect(outputs(dir)).toEqual({
		...before,
		'ui/Card.svelte': before['ui/Card.svelte'].replace('{tone}', '<p>{tone}</p>')
	});
});

test('findings about declarations are kept, at their new lines, also for uncommitted edits', async () => {
	const lost = 'export const lost = (value: Ambient) => value;\n';
	const dir = packagedLibrary({
		'src/app.d.ts': 'interface Ambient {}',
		'src/lib/lost.ts': lost,
		'src/lib/Hidden.svelte': script(
			'export const made = new (class {\n\tprivate secret = 1;\n})();',
			'',
			' lang="ts" module'
		)
	});
	const first = await gate(dir);
	expect(first.findings.map(({ rule }) => rule).sort()).toEqual(['types-broken', 'types-missing']);
	write(dir, { 'src/lib/lost.ts': `\n\n${lost}` });
	const partial = await gate(dir, ['--dirty', 'ignore']);
	expect([partial.cache, partial.log]).toEqual([
		'skipped',
		expect.stringContaining('kiln: incremental build: ')
	]);
	const moved = (finding) =>
		finding.file.endsWith('lost.ts') ? { ...finding, line: finding.line + 2 } : finding;
	expect(partial.findings).toEqual(first.findings.map(moved));
});

test('a type that a declaration does not show still reaches the files that infer from it', async () => {
	const box = (value) => `export class Box {\n\tprivate secret = ${value};\n}\n`;
	const side = (type) => `export const side = (left: boolean)${type} => (left ? "l" : "r");\n`;
	const dir = packagedLibrary({
		'src/lib/box.ts': box(1),
		'src/lib/peek.ts': "import { Box } from './box.js';\nexport const peek = () => new Box()['secret'];",
		'src/lib/side.ts': side(''),
		'src/lib/start.ts': "import { side } from './side.js';\nexport const start = { side: side(true) };"
	});
	await gate(dir);
	commit(dir, { 'src/lib/box.ts': box("'one'") });
	expect(buildModeOf(await gate(dir))).toBe('partial: src/lib/box.ts changed, which affects 2 declarations');
	expect(read(dir, 'dist/peek.d.ts')).toContain('() => string');

	expect(read(dir, 'dist/start.d.ts')).toContain('side: string');
	commit(dir, { 'src/lib/side.ts': side(': "l" | "r"') });
	expect(buildModeOf(await gate(dir))).toBe('partial: src/lib/side.ts changed, which affects 2 declarations');
	expect(read(dir, 'dist/start.d.ts')).toContain('side: "l" | "r"');
});

test('steps before and after the packager run as always, and it builds incrementally, also with a new lockfile', async () => {
	const dir = packagedLibrary(
		{
			'.gitignore': 'node_modules\ndist\n.svelte-kit\nsrc/lib/_made.ts\n',
			'value.txt': '1',
			'before.cjs':
				"fs = require('fs'); fs.writeFileSync('src/lib/_made.ts', 'export const made = ' + fs.readFileSync('value.txt'));",
			'after.cjs': "require('fs').appendFileSync('dist/copy.d.ts', '// Stamped');",
			'src/lib/copy.ts': "import { made } from './_made.js';\nexport const copy = made;"
		},
		{ scripts: { package: 'node before.cjs && svelte-package && node after.cjs' } }
	);
	await gate(dir);
	commit(dir, { 'value.txt': '2', 'package-lock.json': {} });
	expect(buildModeOf(await gate(dir))).toBe(
		'partial: src/lib/_made.ts changed, which affects 2 declarations'
	);
	expect(read(dir, 'dist/copy.d.ts')).toBe('export declare const copy = 2;\n// Stamped');
});

test('the report says why a build was a full one', async () => {
	const cache = ['--cache-dir', scratch()];
	const dir = packagedLibrary();
	await gate(dir, cache);
	commit(dir, { 'tsconfig.json': { compilerOptions: { ...compilerOptions, declarationMap: true } } });
	expect((await cli(dir, cache)).stdout).toMatch(/cache miss, [\d.]+ s; full build: the tsconfig changed/);

	commit(dir, { 'src/lib/Rule.svelte': '<p></p>' });
	for (const file of fs.globSync(`${cache[1]}/entries/*/declarations.json`)) fs.writeFileSync(file, '{}');
	expect((await gate(dir, cache)).packages[0]).toMatchObject({
		status: 'pass',
		build: 'whole',
		cacheReason: expect.stringContaining('damaged')
	});
});

test('a pull request builds incrementally, and a push neither does nor takes its entry', async () => {
	const github = await startGitHub();
	const origin = packagedLibrary();
	await runAction(origin, { github });
	const pull = pullRequest(origin, { 'src/lib/Rule.svelte': '<br />\n' });
	const { report, summary } = await runAction(pull.dir, { ...pull, github });
	expect([report.packages[0].build, report.packages[0].api.needs]).toEqual(['partial', 'patch']);
	expect(summary).toContain('incremental build');

	git(origin, 'merge', '-q', 'topic');
	expect((await runAction(origin, { github })).report.packages[0]).toMatchObject({
		cacheReason: 'the last entry is from an incremental build, which is never published',
		build: 'whole',
		buildReason: 'this run is not for a pull request, so its output may be published'
	});
	expect(outputs(origin)).toEqual(outputs(pull.dir));
});
