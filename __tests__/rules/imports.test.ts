import { expect, test } from 'vitest';
import { gate } from '../support/cli.ts';
import { gateInProcess } from '../support/in-process.ts';
import { compilerOptions, packagedLibrary, script, sourceFolder, typed } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const b = { 'lib/_b.js': 'export const b = 1;' };
const importing = (specifier, files = {}) => ({ 'lib/a.js': `import '${specifier}';`, ...files });
const many = (count, text) =>
	Object.fromEntries(Array.from({ length: count }, (_, index) => [`lib/a${index}.js`, text]));

ruleCases({
	'missing, in each kind of import': {
		files: {
			'lib/a.js': "import './x.js';\nexport * from './y.js';\nexport const z = () => import(`./z.js`);"
		},
		finds: [
			'error import-missing lib/a.js:1:8',
			'error import-missing lib/a.js:2:15',
			'error import-missing lib/a.js:3:31'
		]
	},
	'a computed import is not taken for a missing file': {
		files: { 'lib/a.js': 'export const a = (name) => import(`./${name}.js`);' },
		finds: ['warning import-computed lib/a.js:1:28']
	},
	'not packed': {
		manifest: { files: ['lib', '!lib/_b.js'] },
		files: importing('./_b.js', b),
		finds: ['error import-unpacked lib/a.js:1:8']
	},
	'outside the package': { files: importing('../../b.js'), finds: ['error import-outside lib/a.js:1:8'] },
	'outside the library folder, but packed': { files: importing('../package.json'), finds: [] },
	'wrong case': {
		files: importing('./_B.js', b),
		finds: [['error import-case lib/a.js:1:8', /Write `.\/_b.js`/]]
	},
	'wrong case in a folder, and no extension': {
		files: importing('./_X/b', { 'lib/_x/b.js': '' }),
		finds: [['error import-case lib/a.js:1:8', /`.\/_x\/b.js`/]]
	},
	'no extension': {
		files: importing('./_b', b),
		finds: [['warning import-specifier lib/a.js:1:8', /Write `.\/_b.js`/]]
	},
	'no extension in components is advice, apart from the place that breaks webpack': {
		files: {
			...Object.fromEntries(
				['A', 'B', 'C', 'D'].map((name) => [`lib/${name}.svelte`, script("import './_b';")])
			),
			...importing('./_b', b)
		},
		finds: [
			'warning import-specifier lib/a.js:1:8',
			['notice import-specifier lib/A.svelte:2:8', /3 other places/]
		]
	},
	'no extension, no type, and only bundlers load it': {
		manifest: { type: undefined },
		files: importing('./_b', b),
		finds: ['notice import-specifier lib/a.js:1:8', 'notice publint "name"', 'notice publint "svelte"']
	},
	'the nearest package.json gives the type': {
		manifest: { type: 'commonjs' },
		files: importing('./_b', { ...b, 'lib/package.json': { type: 'module' } }),
		finds: ['warning import-specifier lib/a.js:1:8']
	},
	'a rune module without .js': {
		files: importing('./_b.svelte', { 'lib/_b.svelte.js': '' }),
		finds: [['warning import-specifier lib/a.js:1:8', /`.\/_b.svelte.js`/]]
	},
	'a folder': {
		files: importing('./_c/', { 'lib/_c/index.js': '' }),
		finds: [['warning import-specifier lib/a.js:1:8', /`.\/_c\/index.js`/]]
	},
	'a .ts ending': {
		files: importing('./_b.ts', b),
		finds: [['error import-specifier lib/a.js:1:8', /`.\/_b.js`/]]
	},
	'a component without .svelte': {
		files: importing('./Rule'),
		finds: [['error import-specifier lib/a.js:1:8', /`.\/Rule.svelte`/]]
	},
	'hundreds of one pattern are one finding': {
		files: { ...many(200, "import './_b';"), ...b },
		finds: [['warning import-specifier lib/a0.js:1:8', /199 other places/]]
	},
	'aliases by their looks': {
		files: { 'lib/a.js': "import '$lib/b.js';\nimport '@/b.js';\nimport '#b';" },
		finds: [
			'error import-alias lib/a.js:1:8',
			'error import-alias lib/a.js:2:8',
			'error import-alias lib/a.js:3:8'
		]
	},
	'a # import of the sources': {
		manifest: { imports: { '#lib/*': './src/*' } },
		files: importing('#lib/b.js', { 'src/b.js': '' }),
		finds: [['error import-alias lib/a.js:1:8', /alias for src\/b.js/]]
	},
	'an alias that looks like a package': {
		files: {
			'lib/a.js': "import '@ui/b';\nimport '@uix/b';",
			'tsconfig.json': { compilerOptions: { paths: { '@ui/*': ['./lib/*'] } } }
		},
		finds: [
			'error import-alias lib/a.js:1:8',
			['error import-undeclared lib/a.js:2:8', /is not declared. Code needs it/]
		]
	},
	'the same from a tsconfig in UTF-16': {
		files: {
			'lib/a.js': "import '@ui/b';",
			'tsconfig.json': Buffer.from(
				'\uFEFF{ "compilerOptions": { "paths": { "@ui/*": ["./*"] } } }',
				'utf16le'
			)
		},
		finds: ['error import-alias lib/a.js:1:8']
	},
	'for development only, in many files': {
		manifest: { devDependencies: { 'esm-env': '1' } },
		files: { ...many(5, "import 'esm-env';"), 'lib/index.d.ts': "import 'esm-env';" },
		finds: [['error import-undeclared lib/a0.js:1:8', /development only.*4 other places/]]
	},
	...Object.fromEntries(
		[
			['./dayjs', 'dayjs', 'warning', /"optional": true/],
			['./tailwind', 'tailwindcss/plugin', 'warning', /"optional": true/],
			['./adapters/schema', 'zod', 'warning', /"optional": true/],
			['./button', 'clsx', 'error', /to "dependencies"/]
		].map(([entry, specifier, severity, advice]) => [
			`only the entry ${entry} imports ${specifier}`,
			{
				manifest: {
					exports: { '.': { types: './lib/index.d.ts', svelte: './lib/index.js' }, [entry]: './lib/_a.js' }
				},
				files: { 'lib/_a.js': `import '${specifier}';`, 'lib/_a.d.ts': '' },
				finds: [[`${severity} import-undeclared lib/_a.js:1:8`, advice]]
			}
		])
	),
	'an adapter that the root imports too': {
		manifest: {
			exports: { '.': { types: './lib/index.d.ts', svelte: './lib/index.js' }, './dayjs': './lib/a.js' }
		},
		files: { 'lib/a.js': "import 'dayjs';", 'lib/a.d.ts': '' },
		finds: ['error import-undeclared lib/a.js:1:8']
	},
	'a comment silences one of two imports of a package': {
		files: { 'lib/a.js': "// svelte-gate-ignore import-undeclared\nimport 'clay';\nimport 'clay/red';" },
		finds: ['error import-undeclared lib/a.js:3:8']
	},
	'only types need it': {
		files: { 'lib/index.d.ts': "export type A = import('csstype').Properties;" },
		finds: [['warning import-undeclared lib/index.d.ts:1:24', /Only types/]]
	},
	'@types provides types': {
		manifest: { dependencies: { '@types/estree': '1' } },
		files: { 'lib/index.d.ts': "export * from 'estree';" },
		finds: []
	},
	'a caught import is a warning': {
		files: { 'lib/a.js': "export const a = () => import('x').catch(() => {});" },
		finds: ['warning import-undeclared lib/a.js:1:31']
	},
	'self-references, # imports, built-ins, assets and optional peers are fine': {
		manifest: { imports: { '#b': './lib/_b.js' }, peerDependenciesMeta: { chart: { optional: true } } },
		files: {
			...b,
			'lib/a.svg': '<svg />',
			'lib/a.css': '',
			'lib/a.js': ['kiln', '#b', 'node:fs', 'path', './a.svg?raw', './a.css', 'chart/auto', 'virtual:theme']
				.map((name) => `import '${name}';`)
				.join('\n')
		},
		finds: []
	},
	'a self-reference that is not exported': {
		files: importing('kiln/b'),
		finds: ['error import-missing lib/a.js:1:8']
	},
	'svelte/internal': {
		files: importing('svelte/internal'),
		finds: ['error import-svelte-internal lib/a.js:1:8']
	},
	'svelte/internal under Svelte 4 alone': {
		toolchain: 'svelte4',
		manifest: { peerDependencies: { svelte: '^4.0.0' } },
		files: importing('svelte/internal'),
		finds: ['notice import-svelte-internal lib/a.js:1:8']
	},
	'a build that only an overridden main leads to is not reached': {
		manifest: { main: 'lib/_old.js' },
		files: { 'lib/_old.js': "import 'svelte/internal';" },
		finds: []
	},
	'a tool config is named, and sources that ship for reading are left alone': {
		manifest: { files: undefined },
		files: { 'vite.config.js': "import 'vite';", 'src/A.svelte': script("import '$lib/a';") },
		finds: ['notice files-unreached vite.config.js']
	},
	'names that only share a stem do not collide': { files: { 'lib/rule.js': '' }, finds: [] },
	...(process.platform === 'linux' && {
		'names that collide': {
			files: { 'lib/rule.svelte': '' },
			finds: [['error file-case-collision lib/rule.svelte', /lib\/Rule.svelte, lib\/rule.svelte/]]
		}
	})
});

test('a rolled-up finding keeps the other places, and an ignored file does not stand for them', async () => {
	const dir = sourceFolder({
		...many(6, "import 'x';"),
		'svelte-gate.json': { ignore: [{ paths: ['lib/a0.js'] }] }
	});
	expect((await gateInProcess(dir)).findings).toMatchObject([
		{ file: 'lib/a1.js', others: ['lib/a2.js:1:8', 'lib/a3.js:1:8', 'lib/a4.js:1:8', 'lib/a5.js:1:8'] }
	]);
});

test(
	'after a real build: each finding once, at its source, though declarations repeat it',
	{ tags: ['bundle'] },
	async () => {
		const dir = packagedLibrary({
			'tsconfig.json': { compilerOptions: { ...compilerOptions, paths: { '~/*': ['./src/lib/*'] } } },
			'src/site.ts': 'export const site = 1;',
			'src/lib/_b.ts': 'export const b = 1;\nexport type B = 1;',
			'src/lib/a.ts':
				"import type { B } from '$lib/_b.js';\ntype Own = B;\nexport { b } from '$lib/_b';\nexport { site } from '../site.js';\nexport { b as c } from '~/_b.js';",
			'src/lib/A.svelte': typed(
				"import type { Plugin } from 'vite';\nlet { plugin }: { plugin: Plugin } = $props();",
				'{plugin}'
			)
		});
		expect((await gate(dir)).brief).toEqual([
			'error import-outside src/lib/a.ts:4:22',
			'error import-alias src/lib/a.ts:5:24',
			'warning import-undeclared src/lib/A.svelte:2:29',
			'warning import-specifier src/lib/a.ts:3:19'
		]);
	}
);
