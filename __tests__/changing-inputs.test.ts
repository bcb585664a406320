import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import {
	below,
	builds,
	clone,
	commit,
	copiedFiles,
	copiedLibrary,
	imageWithoutAlt,
	packagedLibrary,
	read,
	repository,
	scratch,
	sourceFiles,
	tree,
	untypedLibrary,
	write
} from './support/library.ts';

const ignoring = { '.gitignore': 'node_modules\ndist\n.svelte-kit\ngenerated\n' };
const copy = "fs.cpSync('src/lib', 'dist', { recursive: true });";
const undone = (file) =>
	`const text = fs.readFileSync('${file}'); fs.writeFileSync('${file}', '<br />'); ${copy} fs.writeFileSync('${file}', text);`;
const removed = (file) => `fs.writeFileSync('${file}', ''); ${copy} fs.rmSync('${file}');`;
const firstTime = (code) => `if (fs.readFileSync('node_modules/builds').length === 1) { ${code} }`;

describe('inputs that change during a run', () => {
	test.each([
		['an undone edit', undone('src/lib/A.svelte'), 'src/lib/A.svelte'],
		['an undone edit of an ignored source', undone('src/lib/generated'), 'src/lib/generated'],
		['a source that is added and removed', removed('src/lib/B.svelte'), 'src/lib/'],
		['a config that is added and removed', removed('svelte.config.js'), 'svelte.config.js']
	])('%s is checked again, and only that result is cached', async (_name, code, file) => {
		const files = { ...ignoring, 'lib/A.svelte': imageWithoutAlt, 'lib/generated': '' };
		const dir = copiedLibrary(files, {}, firstTime(code));
		const brief = ['warning compile-warning src/lib/A.svelte:1:1'];
		expect(await gate(dir)).toMatchObject({ brief, log: expect.stringContaining(`${file} changed during`) });
		expect(await gate(dir)).toMatchObject({ brief, cache: 'hit' });
		expect(tree(path.join(dir, 'dist'))).toEqual(tree(path.join(dir, 'src/lib')));
		expect(builds(dir)).toBe(2);
	});

	test('a workspace dependency is built again too', { tags: ['slow'] }, async () => {
		const core = copiedFiles({}, { name: 'core' }, firstTime(undone('src/lib/Rule.svelte')));
		const dir = repository({
			'package.json': { private: true, workspaces: ['core', 'ui'] },
			...below('core', core),
			...below('ui', sourceFiles({}, { devDependencies: { core: '*', svelte: '*' } }))
		});
		await gate(dir, ['ui']);
		expect(read(dir, 'core/dist/Rule.svelte')).toBe('<hr />\n');
	});

	test('a build that always rewrites a source gets a verdict, which is not cached', async () => {
		const dir = copiedLibrary({}, {}, "fs.writeFileSync('src/lib/Rule.svelte', '<hr />\\n');");
		const { status, skipped } = await gate(dir);
		expect([status, builds(dir)]).toEqual(['pass', 2]);
		expect(JSON.stringify(skipped)).toContain('src/lib/Rule.svelte changed during the last of 2 builds');
		expect((await gate(dir)).cache).toBe('miss');
	});

	test(
		'an ignored source that is put back after every build is not taken for a generated one',
		{ tags: ['slow'] },
		async () => {
			const code = `${undone('src/lib/generated')} await new Promise((done) => setTimeout(done, 50)); fs.writeFileSync('src/lib/generated', text);`;
			const dir = copiedLibrary({ ...ignoring, 'lib/generated': '' }, {}, code);
			await gate(dir);
			expect((await gate(dir)).cache).toBe('miss');
		}
	);

	test('committed outputs, generated sources and temporary files are no edits', async () => {
		const dir = copiedLibrary(
			{ '.gitignore': 'node_modules\ngenerated\n', ...below('dist', { 'Rule.svelte': '<hr />\n' }) },
			{},
			`fs.writeFileSync('src/generated', ''); ${removed('draft.tmp')}`
		);
		commit(dir, below('dist', tree(path.join(dir, 'src/lib'))));
		const args = ['--build', 'node build.js'];
		await gate(dir, args);
		expect([(await gate(dir, args)).cache, builds(dir)]).toEqual(['hit', 1]);
	});
});

describe('ignored files that the build reads', { tags: ['slow'] }, () => {
	const card = '<p></p><style lang="scss">@use "../../generated/tokens"; p { color: tokens.$brand; }</style>';

	test('a Sass partial counts, and so does one that it comes to use', async () => {
		const dir = untypedLibrary({
			...ignoring,
			'generated/_tokens.scss': '$brand: red;',
			'src/lib/Card.svelte': card
		});
		await gate(dir);
		expect((await gate(dir)).cache).toBe('hit');
		write(dir, { 'generated/_tokens.scss': '@forward "more";', 'generated/_more.scss': '$brand: red;' });
		expect((await gate(dir)).packages[0].cacheReason).toContain(
			'generated/_tokens.scss, which the build reads'
		);
		write(dir, { 'generated/_more.scss': '$brand: blue;' });
		await gate(dir, [], { npm_lifecycle_event: 'prepublishOnly' });
		expect(read(dir, 'dist/Card.svelte')).toContain('blue');
	});

	test('one that the build generates need not be there for a hit', async () => {
		const dir = untypedLibrary(
			{
				...ignoring,
				'tokens.js':
					"import fs from 'node:fs';\nfs.mkdirSync('generated');\nfs.writeFileSync('generated/_tokens.scss', '$brand: red;');",
				'src/lib/Card.svelte': card
			},
			{ scripts: { package: 'node tokens.js && svelte-package --types=false' } }
		);
		const args = ['--cache-dir', scratch()];
		await gate(dir, args);
		expect((await gate(clone(dir), args)).cache).toBe('hit');
	});

	test('so do what the config imports and what TypeScript reads', async () => {
		const dir = packagedLibrary({
			...ignoring,
			'svelte.config.js': "export { default } from './generated/config.js';",
			'generated/config.js': 'export default {};',
			'generated/unit.d.ts': 'export type Unit = number;',
			'src/lib/unit.ts':
				"import type { Unit } from '../../generated/unit.js';\nexport const half = (unit: Unit) => unit.valueOf();"
		});
		await gate(dir);
		write(dir, {
			'generated/config.js': 'export default { };',
			'generated/unit.d.ts': 'export type Unit = string;'
		});
		expect((await gate(dir)).packages[0].cacheReason).toMatch(
			/generated\/config\.js.*generated\/unit\.d\.ts/
		);
		expect(read(dir, 'dist/unit.d.ts')).toContain('string');
	});
});
