import { describe, expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import {
	compilerOptions,
	exists,
	imageWithoutAlt,
	packagedFiles,
	packagedLibrary,
	read,
	repository,
	script,
	typed,
	untypedLibrary,
	write
} from './support/library.ts';

const photo = { 'src/lib/Photo.svelte': imageWithoutAlt };
const warning = ['warning compile-warning src/lib/Photo.svelte:1:1'];

/** The libraries on Svelte 4 allow only that. */
const rangeNotice = (toolchain) =>
	toolchain === 'svelte4' ? [expect.stringMatching(/^notice peer-range-too-narrow /)] : [];

describe('packaging', () => {
	test.each(['svelte4', 'svelte5', 'kit2', 'kit3'])(
		'builds with %s, syncing Kit where the script does not',
		async (toolchain) => {
			const report = await gate(packagedLibrary(photo, {}, toolchain));
			expect(report).toMatchObject({ exit: 0, brief: [...warning, ...rangeNotice(toolchain)], skipped: [] });
			expect(report.log.includes('svelte-kit sync')).toBe(toolchain.startsWith('kit'));
		}
	);

	test('honours input, output, tsconfig, extensions, aliases, and pre and post scripts, and leaves publint out', async () => {
		const dir = packagedLibrary(
			{
				'.gitignore': 'node_modules\nout\n.svelte-kit\n',
				'svelte.config.js':
					"export default { extensions: ['.svelte', '.svx'], kit: { alias: { $parts: 'ui/parts' } } };",
				'tsconfig.json': null,
				'tsconfig.lib.json': { compilerOptions },
				'note.js':
					"import fs from 'node:fs'; fs.appendFileSync('node_modules/order', process.env.npm_lifecycle_event + ' ');",
				'ui/index.js': "export { default as Page } from '$parts/Page.svelte';",
				'ui/parts/Page.svx': `\n${imageWithoutAlt}`
			},
			{
				scripts: {
					prepackage: 'node note.js',
					package: 'svelte-package -i ui --output=out --types=false --tsconfig tsconfig.lib.json && publint',
					postpackage: 'node note.js'
				},
				files: ['out'],
				exports: { svelte: './out/index.js' }
			}
		);
		expect((await gate(dir)).brief.filter((finding) => !finding.startsWith('notice'))).toEqual([
			'warning compile-warning ui/parts/Page.svx:2:1'
		]);
		expect(read(dir, 'node_modules/order')).toBe('prepackage postpackage ');
	});

	test('--preserve-output keeps what an earlier step wrote', async () => {
		const exports = {
			'.': { types: './dist/index.d.ts', svelte: './dist/index.js' },
			'./a.css': './dist/a.css'
		};
		const dir = packagedLibrary({}, { scripts: { package: 'svelte-package -p' }, exports });
		write(dir, { 'dist/a.css': '' });
		expect((await gate(dir)).brief).toEqual([]);
	});

	test('without "files", an ignored output is unpacked, and that is the one finding', async () => {
		expect((await gate(packagedLibrary({}, { files: undefined }))).findings).toMatchObject([
			{ rule: 'exports-target-unpacked' }
		]);
	});

	test('an output folder that git does not ignore is one finding', async () => {
		const dir = packagedLibrary({ '.gitignore': 'node_modules\n.svelte-kit\n' });
		expect((await gate(dir)).brief).toEqual(['error build-mutates-source dist']);
	});

	test.each([
		['npm', {}],
		['pnpm', { 'pnpm-lock.yaml': '' }],
		['yarn', { 'yarn.lock': '' }],
		['bun', { 'bun.lock': '' }]
	])('without dependencies, says to run %s install and removes nothing', async (manager, lockfile) => {
		const dir = repository(packagedFiles(lockfile), null);
		write(dir, { 'dist/index.js': '' });
		const report = await gate(dir);
		expect(report).toMatchObject({
			exit: 2,
			status: 'error',
			failures: [{ message: expect.stringContaining(`Run \`${manager} install\``) }]
		});
		expect(exists(dir, 'dist/index.js')).toBe(true);
	});
});

describe('a failing build', () => {
	test.each([
		[
			'a syntax error',
			{ 'src/lib/A.svelte': typed('let a: number = 1;', '<p>\n\t{a +}\n</p>') },
			'src/lib/A.svelte:5:6'
		],
		[
			'a Sass error',
			{ 'src/lib/A.svelte': '<p></p>\n<style lang="scss">\n\tp { color: $none; }\n</style>' },
			'src/lib/A.svelte:3:13'
		],
		[
			'a Sass partial that two components use',
			{
				'src/lib/_bad.scss': '\np { color: $none; }',
				'src/lib/A.svelte': '<style lang="scss">@use "./bad";</style>',
				'src/lib/B.svelte': '<style lang="scss">@use "./bad";</style>'
			},
			'src/lib/_bad.scss:2:12'
		],
		['a config that throws', { 'svelte.config.js': "\nthrow new Error('no');" }, 'svelte.config.js:2:7'],
		[
			'a config with a syntax error',
			{ 'svelte.config.js': 'export default {\n\ta b\n};' },
			'svelte.config.js:2:4'
		],
		['a broken tsconfig', { 'tsconfig.json': '{\n\t"a" 1\n}' }, 'tsconfig.json:2:6']
	])('is traced to %s', async (_name, files, place) => {
		expect(await gate(packagedLibrary(files))).toMatchObject({
			exit: 1,
			brief: [`error build-failed ${place}`]
		});
	});

	test("is traced to syntax that only the project's older compiler refuses", async () => {
		const dir = packagedLibrary({ 'src/lib/A.svelte': '\n{#snippet a()}{/snippet}' }, {}, 'svelte4');
		expect((await gate(dir)).brief).toEqual(['error build-failed src/lib/A.svelte:2:3']);
	});

	test('otherwise points at the script, with its status and last output', async () => {
		const scripts = { package: 'npm run icons && svelte-package', icons: 'node icons.js' };
		const report = await gate(
			packagedLibrary({ 'icons.js': "console.error('no icons'); process.exit(7);" }, { scripts })
		);
		expect(report.findings).toMatchObject([
			{
				rule: 'build-failed',
				excerpt: expect.stringContaining('"icons":'),
				message: expect.stringMatching(/status 7[^]*no icons/)
			}
		]);
		expect(report.skipped).toMatchObject([{ reason: 'the build failed' }]);
	});
});

describe('findings are at their source line and column', () => {
	const files = {
		'src/lib/Card.svelte': typed(
			"import type { Size } from './size.js';\ninterface Props {\n\tsize: Size;\n}\nconst size: Props['size'] = import.meta.env.SIZE;",
			'<style lang="scss">\n\t// Gaps\n\t$gap: 1px;\n\n\timg { margin: $gap; }\n\t.gone { margin: $gap; }\n</style>\n\n  <img src={size} />'
		),
		'src/lib/size.ts':
			"import type { A } from '$lib/_a.js';\n\nexport type Size = string;\nenum Unit { Px }\n\nexport const size: A = [Unit.Px,   import.meta.env.SIZE];\n",
		'src/lib/_a.ts': 'export type A = unknown;\n'
	};

	test.each(['svelte5', 'svelte4'])(
		'through TypeScript and Sass on %s',
		{ tags: ['slow'] },
		async (toolchain) => {
			const { brief, findings } = await gate(packagedLibrary(files, {}, toolchain));
			expect(findings[0].others).toEqual(['src/lib/size.ts:6:36']);
			expect(brief).toEqual([
				'warning import-meta-env src/lib/Card.svelte:6:29',
				'warning compile-warning src/lib/Card.svelte:13:2',
				'warning compile-warning src/lib/Card.svelte:16:3',
				...rangeNotice(toolchain)
			]);
		}
	);

	test('through a preprocessor without a map; what it made up gets no line', async () => {
		const config = `export default { preprocess: { markup: ({ content }) => ({ code: '<marquee>x</marquee>\\n\\n\\n' + content }) } };`;
		const dir = untypedLibrary({
			'svelte.config.js': config,
			'src/lib/Rule.svelte': `<hr />\n${imageWithoutAlt}`
		});
		expect((await gate(dir)).brief).toEqual([
			'warning compile-warning src/lib/Rule.svelte',
			'warning compile-warning src/lib/Rule.svelte:2:1'
		]);
	});

	test('a syntax error that TypeScript let through', async () => {
		expect(
			(await gate(packagedLibrary({ 'src/lib/a.ts': 'type A = 1;\nexport const a = (;' }))).brief
		).toEqual(['error compile-error src/lib/a.ts:2:19']);
	});

	test('a rune that TypeScript moved is explained', async () => {
		const tsconfig = {
			compilerOptions: { ...compilerOptions, target: 'ES2020', useDefineForClassFields: true }
		};
		const dir = untypedLibrary({
			'tsconfig.json': tsconfig,
			'src/lib/a.svelte.ts': 'export class A {\n\tn: number = $state(0);\n}\n'
		});
		expect((await gate(dir)).findings).toMatchObject([
			{ file: 'src/lib/a.svelte.ts', line: 2, column: 14, fix: expect.stringContaining('ES2022') }
		]);
	});

	test('svelte-ignore holds even where the build strips comments', async () => {
		const source =
			'export function make() {\n\tlet a = $state(0);\n\t// svelte-ignore state_referenced_locally\n\tconst b = a;\n\treturn () => a++ + b;\n}\n';
		const dir = untypedLibrary({
			'tsconfig.json': { compilerOptions: { ...compilerOptions, removeComments: true } },
			'src/lib/a.svelte.ts': source,
			'src/lib/b.svelte.ts': source.replace('svelte-ignore', 'about')
		});
		expect((await gate(dir)).brief).toEqual(['warning compile-warning src/lib/b.svelte.ts:4:12']);
	});

	test("Kit 3's compiler options are read from the Vite config", { tags: ['slow'] }, async () => {
		const vite =
			"import { sveltekit } from '@sveltejs/kit/vite';\nexport default { plugins: [sveltekit({ compilerOptions: { runes: true } })] };\n";
		const dir = packagedLibrary(
			{ 'vite.config.js': vite, 'src/lib/Old.svelte': script('export let a;', '{a}') },
			{},
			'kit3'
		);
		expect((await gate(dir)).brief).toEqual(['error compile-error src/lib/Old.svelte:2:1']);
	});
});
