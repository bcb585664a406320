import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { gate } from './support/cli.ts';
import { startGitHub } from './support/github.ts';
import {
	below,
	commit,
	compilerOptions,
	copiedLibrary,
	exists,
	imageWithoutAlt,
	packagedFiles,
	read,
	repository,
	sourceFiles,
	tree,
	typed,
	write
} from './support/library.ts';
import { pullRequest } from './support/pull-request.ts';
import { runAction } from './support/runner.ts';

const root = {
	'package.json': { private: true, workspaces: ['packages/*'] },
	'README.md': '',
	'package-lock.json': {}
};
const other = below('packages/other', {
	'package.json': { name: 'other' },
	'index.js': '',
	'tsconfig.json': {}
});
const workspace = (files = {}, manifest = {}) =>
	repository({
		...root,
		...other,
		...below('packages/ui', sourceFiles({ 'README.md': '', ...files }, manifest))
	});

async function cacheAfter(dir, change, ...args) {
	await gate(dir, args);
	commit(dir, change);
	return (await gate(dir, args)).cache;
}

test.each([
	['the READMEs', { 'README.md': 'a', 'packages/ui/README.md': 'a' }, 'hit'],
	['an unrelated package', { 'packages/other/index.js': 'a', 'packages/other/new.js': '' }, 'hit'],
	['a new Markdown file, whose name may matter', { 'packages/ui/LICENSE.md': '' }, 'miss'],
	['Markdown in the library folder', { 'packages/ui/lib/a.md': 'b' }, 'miss'],
	['a file above the package', { 'tsconfig.base.json': {} }, 'miss']
])('a commit that changes %s', async (_name, change, wanted) => {
	expect(await cacheAfter(workspace({ 'lib/a.md': 'a' }), change)).toBe(wanted);
});

test.each([
	['it depends on', {}, { devDependencies: { other: '*' } }],
	['its tsconfig reaches into', { 'tsconfig.json': { extends: '../other/tsconfig.json' } }, {}],
	[
		'a file named like a lockfile reaches into',
		{ 'blocks/tsconfig.json': { extends: '../../other/tsconfig.json' } },
		{}
	],
	['it imports without saying so', { 'svelte.config.js': "// import 'other';\nexport default {};" }, {}],
	[
		'its config could read',
		{ 'svelte.config.js': "import './helper.js';\nexport default {};", 'helper.js': "import 'node:fs';" },
		{}
	]
])('a change in a package that %s is a miss', { tags: ['slow'] }, async (_name, files, manifest) => {
	expect(
		await cacheAfter(workspace(files, manifest), { 'packages/other/tsconfig.json': { files: [] } })
	).toBe('miss');
});

test("a linter's list of folders to skip does not tie the package to them", async () => {
	const dir = workspace();
	commit(dir, {
		'eslint.config.js': 'export default [{ ignores: ["packages/other/**"] }];',
		'.oxlintrc.json': { ignorePatterns: ['packages/other/**'] }
	});
	expect(await cacheAfter(dir, { 'packages/other/index.js': 'a' })).toBe('hit');
});

test('a library at the root is not rebuilt for its docs site', async () => {
	const dir = repository({
		...sourceFiles({}, { workspaces: ['site'] }),
		'site/package.json': { name: 'site', private: true },
		'site/a.js': ''
	});
	expect(await cacheAfter(dir, { 'site/a.js': 'a' })).toBe('hit');
});

test('an unknown build step may read anything, so only the commit counts', { tags: ['slow'] }, async () => {
	expect(await cacheAfter(copiedLibrary({ 'README.md': '' }), { 'README.md': 'a' })).toBe('miss');
});

test('a library folder that only the config names is not taken for docs', { tags: ['slow'] }, async () => {
	const config = "export default { kit: { files: { lib: 'ui' } } };";
	const dir = repository(
		packagedFiles({ 'svelte.config.js': config, 'ui/index.js': '', 'ui/notes.md': 'a' })
	);
	expect(await cacheAfter(dir, { 'ui/notes.md': 'b' })).toBe('miss');
	expect(read(dir, 'dist/notes.md')).toBe('b');
});

test("in the action, unchanged files' analysis comes from the base branch's entry", async () => {
	const github = await startGitHub();
	const origin = repository(sourceFiles({ 'lib/A.svelte': imageWithoutAlt, 'lib/B.svelte': '' }));
	const pull = pullRequest(origin, { 'lib/B.svelte': imageWithoutAlt });
	await runAction(origin, { github });

	// The same compiler, noting what it is given.
	const real = fs.realpathSync(path.join(pull.dir, 'node_modules/svelte'));
	write(pull.dir, { 'node_modules/svelte': null });
	write(pull.dir, {
		'node_modules/svelte/package.json': { version: '5.61.1', exports: { './compiler': './compiler.cjs' } },
		'node_modules/svelte/compiler.cjs': `const real = require(${JSON.stringify(`${real}/compiler/index.js`)});
			module.exports = { ...real, compile(text, options) { require('fs').appendFileSync('node_modules/compiled', options.filename + ' '); return real.compile(text, options); } };`
	});
	const { report } = await runAction(pull.dir, { ...pull, github });
	expect(report.findings.map(({ file }) => file)).toEqual(['lib/B.svelte', 'lib/A.svelte']);
	expect(read(pull.dir, 'node_modules/compiled')).toBe('lib/B.svelte lib/B.svelte ');
});

test(
	'after any edits, between runs or during one, the cached result equals a forced one: findings and output bytes',
	{ tags: ['slow'], timeout: 900_000 },
	async () => {
		const twice = (body) => `export function twice(n: number) {\n\treturn ${body};\n}`;
		// It holds the packager before and after that reads the sources, so that an edit falls exactly there.
		const config = (isQuiet) => `import { pause } from 'pause';
			await pause('start');
			export default { preprocess: { markup: () => pause('read') }, compilerOptions: { warningFilter: () => ${!isQuiet} } };`;
		const ui = packagedFiles(
			{
				'tsconfig.json': { extends: '../../tsconfig.base.json' },
				'README.md': '',
				'src/lib/A.svelte': '',
				'src/lib/count.ts': "export { core } from 'core';\n// A comment\nexport const count: number = 0;",
				'src/lib/Prop.svelte': typed('let { a }: { a?: 1 } = $props();', '{a}'),
				'src/lib/_size.ts': 'export const size = () => 1;',
				'src/lib/sizes.ts': "import { size } from './_size.js';\nexport const sizes = [size()];",
				'src/lib/twice.ts': twice('n * 2'),
				'src/lib/_ambient.d.ts': 'declare const unit: number;',
				'src/lib/units.ts': 'export const units = () => [unit];',
				'src/lib/_notes.md': '',
				'svelte.config.js': config(false)
			},
			{
				files: undefined,
				dependencies: { core: '1.0.0' }
			}
		);
		const dir = repository({
			...root,
			...other,
			...below('packages/ui', { ...ui, '.npmignore': 'src\n' }),
			...below('packages/core', {
				'package.json': { name: 'core', version: '1.0.0', type: 'module', exports: './index.js' },
				'index.js': 'export const core = 1;'
			}),
			'tsconfig.base.json': { compilerOptions }
		});
		fs.symlinkSync(path.join(dir, 'packages/core'), path.join(dir, 'node_modules/core'), 'junction');
		write(dir, {
			'node_modules/pause/package.json': { type: 'module', exports: './index.js' },
			'node_modules/pause/index.js': `import fs from 'node:fs';
				export async function pause(name) {
					const at = (ending) => new URL(name + ending, import.meta.url);
					if (!process.argv[1].includes('svelte-package') || !fs.existsSync(at('.hold'))) return;
					fs.writeFileSync(at('.reached'), '');
					while (fs.existsSync(at('.hold'))) await new Promise((done) => setTimeout(done, 10));
				}`
		});

		// Each edit toggles, so that states come back and older entries are met again.
		const edits = {
			source: (on) => ({ 'packages/ui/src/lib/A.svelte': on ? imageWithoutAlt : '' }),
			body: (on) => ({ 'packages/ui/src/lib/twice.ts': twice(on ? 'n + n' : 'n * 2') }),
			// Only this file is edited, and the declaration of `sizes.ts` changes too.
			inferredType: (on) => ({
				'packages/ui/src/lib/_size.ts': `export const size = () => ${on ? "'s'" : 1};`
			}),
			prop: (on) => ({
				'packages/ui/src/lib/Prop.svelte': typed(`let { a }: { a${on ? '' : '?'}: 1 } = $props();`, '{a}')
			}),
			ambient: (on) => ({
				'packages/ui/src/lib/_ambient.d.ts': `declare const unit: ${on ? 'string' : 'number'};`
			}),
			manifest: (on) => ({
				'packages/ui/package.json': {
					...ui['package.json'],
					peerDependencies: { svelte: on ? '^4.0.0' : '^5.0.0' }
				}
			}),
			sharedTsconfig: (on) => ({
				'tsconfig.base.json': { compilerOptions: { ...compilerOptions, removeComments: on } }
			}),
			lockfile: (on) => ({ 'package-lock.json': { on } }),
			settings: (on) => ({ 'svelte-gate.json': on ? { rules: { 'compile-warning': 'error' } } : null }),
			dependency: (on) => ({ 'packages/core/index.js': `export const core = ${on ? 'window.core' : 1};` }),
			added: (on) => ({ 'packages/ui/src/lib/B.svelte': on ? '{$$a}' : null }),
			renamed: (on) => ({
				'packages/ui/src/lib/Rule.svelte': on ? null : '<hr />\n',
				'packages/ui/src/lib/Line.svelte': on ? '<hr />\n' : null,
				'packages/ui/src/lib/index.ts': ui['src/lib/index.ts'].replace('./Rule.', on ? './Line.' : './Rule.')
			}),
			ignoreRules: (on) => ({ 'packages/ui/.npmignore': on ? 'src\ncount.js\n' : 'src\n' }),
			config: (on) => ({ 'packages/ui/svelte.config.js': config(on) }),
			shippedMarkdown: (on) => ({ 'packages/ui/src/lib/_notes.md': on ? 'a' : '' }),
			docs: (on) => ({ 'README.md': on ? 'a' : '' }),
			unrelated: (on) => ({ 'packages/other/index.js': on ? 'a' : '' })
		};
		const names = Object.keys(edits);
		const [steps] = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), {
			seed: 6,
			numRuns: 1
		});
		// The state that comes back is one for which an entry is there.
		steps.splice(steps.indexOf('body'), 0, 'body');

		const result = async (...args) => {
			write(dir, { 'packages/ui/dist': null });
			const { findings, skipped, status, cache, packages } = await gate(dir, ['packages/ui', ...args]);
			return {
				way: packages[0].build ?? cache,
				seen: {
					status,
					findings,
					skipped,
					output: exists(dir, 'packages/ui/dist') && tree(path.join(dir, 'packages/ui/dist'))
				}
			};
		};
		const on = new Set();
		const whilePaused = async (name, files) => {
			await vi.waitUntil(() => exists(dir, `node_modules/pause/${name}.reached`), 120_000);
			write(dir, files);
			write(dir, below('node_modules/pause', { [`${name}.reached`]: null, [`${name}.hold`]: null }));
		};
		/** A run during which the edit is made and undone. */
		const disturbedBy = async (name) => {
			const edit = edits[name](!on.has(name));
			const undo = Object.keys(edit).map((file) => [file, exists(dir, file) ? read(dir, file) : null]);
			write(dir, below('node_modules/pause', { 'start.hold': '', 'read.hold': '' }));
			const running = result('--force');
			await whilePaused('start', edit);
			await whilePaused('read', Object.fromEntries(undo));
			return running;
		};
		await result();
		const ways = {};
		for (const name of steps) {
			if (!on.delete(name)) on.add(name);
			commit(dir, edits[name](on.has(name)));
			const cached = await result();
			expect(cached.seen, `after ${name}`).toEqual((await result('--force', '--cache', 'restore-only')).seen);
			ways[name] ??= cached.way;
		}
		const unusual = {
			ambient: 'whole',
			manifest: 'whole',
			sharedTsconfig: 'whole',
			settings: 'hit',
			docs: 'hit',
			unrelated: 'hit'
		};
		expect(ways).toEqual(Object.fromEntries(names.map((name) => [name, unusual[name] ?? 'partial'])));

		const forced = await result('--force', '--cache', 'restore-only');
		const [others] = fc.sample(fc.shuffledSubarray(names, { minLength: 2, maxLength: 2 }), {
			seed: 6,
			numRuns: 1
		});
		// The first is sure to alter what the packager writes.
		for (const name of ['inferredType', ...others]) {
			expect((await disturbedBy(name)).seen, `during ${name}`).toEqual(forced.seen);
			expect(await result(), `after ${name} was undone`).toEqual({ way: 'hit', seen: forced.seen });
		}
	}
);
