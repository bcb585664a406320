// A file that is missing because another script writes it.
import { expect, test } from 'vitest';
import { cli, gate } from './support/cli.ts';
import { commit, repository } from './support/library.ts';

const manifest = {
	name: 'kiln',
	version: '1.0.0',
	type: 'module',
	sideEffects: false,
	files: ['lib', 'types'],
	exports: { '.': { types: './types/index.d.ts', default: './lib/index.js' } },
	peerDependencies: { svelte: '^5.0.0' },
	scripts: { test: 'exit 1', 'build:css': 'node -e 0', 'build:docs': 'npm test && node docs.js' }
};
const files = {
	'.gitignore': 'node_modules\ntypes\n',
	'package.json': manifest,
	'lib/index.js': 'export const heat = 1;\n',
	'docs.js':
		"import fs from 'node:fs';\nfs.mkdirSync('types');\nfs.writeFileSync('types/index.d.ts', 'export declare const heat: 1;');\n"
};
const quick = ['--app', 'off', '--cache', 'false'];

test('the finding says what to pass, and passing it builds the file without the tests', async () => {
	const dir = repository(files);
	const { exit, findings, skipped } = await gate(dir, quick);
	expect(exit).toBe(1);
	expect(findings).toMatchObject([
		{
			rule: 'exports-target-missing',
			message: expect.stringMatching(/^svelte-gate probably did not run.*"build:docs".*"build:css"/)
		}
	]);
	expect(JSON.stringify(skipped)).toContain('types/index.d.ts');
	const [, build] = /--build "(.+?)"/.exec(findings[0].fix);
	expect(await gate(dir, [...quick, '--build', build])).toMatchObject({ exit: 0, findings: [] });
});

test('a path that git does not ignore is simply wrong', async () =>
	expect(
		(await gate(repository({ ...files, '.gitignore': 'node_modules\n' }), quick)).findings
	).toMatchObject([{ message: expect.stringMatching(/^`exports/) }]));

test('a folder that was assembled earlier is named', async () => {
	const dir = repository({
		'.gitignore': 'node_modules\nout\n',
		'package.json': { ...manifest, scripts: {}, files: undefined, exports: './index.js' },
		'out/package.json': { ...manifest, exports: './index.js' },
		'out/index.js': 'export {};\n'
	});
	expect((await gate(dir, quick)).findings).toContainEqual(
		expect.objectContaining({ fix: expect.stringContaining('--publish-dir out') })
	);
});

test("another package's build is not blamed for a wrong path in an assembled folder", async () => {
	const dir = repository({
		'.gitignore': 'node_modules\nout\n',
		'package.json': {
			...manifest,
			scripts: { 'build:plain': 'cp package.json b.css plain', 'build:css': 'sass a' }
		},
		'out/package.json': { ...manifest, files: undefined, exports: { './a': './a.css', './b': './b.css' } },
		'out/a.css': 'a {}\n'
	});
	const { findings } = await gate(dir, [...quick, '--build', 'none', '--publish-dir', 'out']);
	expect(findings.filter(({ rule }) => rule === 'exports-target-missing')).toMatchObject([
		{ message: expect.stringMatching(/^`exports/) }
	]);
});

const advisedBuild = ({ fix }) => /--build "(.+?)"/.exec(fix)[1];

test("a script of the monorepo's root is named, by the check and by init", async () => {
	const dir = repository({
		'.gitignore': files['.gitignore'],
		'package.json': {
			private: true,
			workspaces: ['kiln'],
			scripts: { build: 'npm run build --workspaces', 'build:types': 'cd kiln && node docs.js' }
		},
		'kiln/package.json': { ...manifest, scripts: {} },
		'kiln/lib/index.js': files['lib/index.js'],
		'kiln/docs.js': files['docs.js']
	});
	const { findings } = await gate(dir, quick);
	expect(findings).toMatchObject([
		{ message: expect.stringContaining(`write it: "build:types" of the monorepo's root.`) }
	]);
	const build = advisedBuild(findings[0]);
	expect(await gate(dir, [...quick, '--build', build])).toMatchObject({ exit: 0, findings: [] });
	expect((await cli(dir, ['init'])).stdout).toContain(`init --build "${build}"`);
});

const generating = (build) => ({
	'.gitignore': 'node_modules\ndist\n/src/glazes\n',
	'package.json': {
		...manifest,
		files: ['dist'],
		exports: { '.': './dist/index.js', './glazes': './dist/glazes/all.js' },
		scripts: { build: 'node build.js', 'build:css': 'node -e 0', prepare: 'node glazes.js' }
	},
	'src/index.js': "export { glazes } from './glazes/all.js';\n",
	'build.js': `import fs from 'node:fs';\n${build}\nfs.cpSync('src', 'dist', { recursive: true });\n`,
	'glazes.js':
		"import fs from 'node:fs';\nfs.mkdirSync('src/glazes');\nfs.writeFileSync('src/glazes/all.js', 'export const glazes = 1;');\n"
});

test.each([
	['an entry and an import lack', '', 'exports-target-missing'],
	['the build fails for want of', "await import('./src/index.js');", 'build-failed']
])('%s a generated source: one finding, whose build generates it first', async (_name, build, rule) => {
	const dir = repository(generating(build));
	const errors = (await gate(dir, quick)).findings.filter(({ severity }) => severity === 'error');
	expect(errors).toMatchObject([{ rule, message: expect.stringContaining('git ignores src/glazes/all.js') }]);
	expect(advisedBuild(errors[0])).toBe('npm run prepare && npm run build');
	expect(await gate(dir, [...quick, '--build', advisedBuild(errors[0])])).toMatchObject({ exit: 0 });
});

test('an import of a source that git does not ignore is simply wrong', async () => {
	const dir = repository({
		...generating(''),
		'src/index.js': "import './glazes/all.js';\nimport './typo.js';\n"
	});
	expect((await gate(dir, quick)).findings).toContainEqual(
		expect.objectContaining({ rule: 'import-missing', message: expect.stringMatching(/^`.\/typo.js`/) })
	);
});

test.runIf(process.platform === 'linux')('a cp that works only on macOS is one finding', async () => {
	const assembling = (from) => ({
		...manifest,
		files: undefined,
		exports: { './a': './a.js', './b': './b.js' },
		scripts: { package: `mkdir -p package && cp package.json package && cp -r ${from} package` }
	});
	const dir = repository({
		'.gitignore': 'node_modules\npackage\n',
		'package.json': assembling('src/'),
		'src/a.js': 'export {};\n',
		'src/b.js': 'export {};\n'
	});
	const errors = (await gate(dir, quick)).findings.filter(({ severity }) => severity === 'error');
	expect(errors).toMatchObject([{ fix: expect.stringContaining('Write `src/.`') }]);
	commit(dir, { 'package.json': assembling('src/.') });
	expect(await gate(dir, quick)).toMatchObject({ exit: 0 });
});

test('an incremental tsc writes the cleared output again', async () => {
	const dir = repository({
		'.gitignore': 'node_modules\ndist\n*.tsbuildinfo\n',
		'package.json': {
			...manifest,
			files: ['dist'],
			exports: './dist/a.js',
			scripts: { build: 'node tsc.js' }
		},
		'tsconfig.tsbuildinfo': '{}',
		// As tsc does, it takes the record's word that the output is there.
		'tsc.js':
			"import fs from 'node:fs';\nif (!fs.existsSync('tsconfig.tsbuildinfo')) fs.cpSync('src', 'dist', { recursive: true });\n",
		'src/a.js': 'export {};\n'
	});
	expect(await gate(dir, quick)).toMatchObject({ exit: 0 });
});
