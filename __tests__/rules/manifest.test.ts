import { ruleCases } from '../support/rule-cases.ts';

const root = { types: './lib/index.d.ts', svelte: './lib/index.js' };
const styled = { 'lib/a.js': "import './a.css';", 'lib/a.css': '' };
const installing = (scripts, rest = {}) => ({
	manifest: { scripts, devDependencies: { typescript: '5', 'patch-package': '8' }, ...rest }
});
const member = (manifest) => ({
	'pnpm-lock.yaml': '',
	'pnpm-workspace.yaml': 'packages: [core]',
	'core/package.json': { name: 'core', version: '1.0.0', ...manifest }
});

ruleCases({
	'imported CSS marked pure': {
		manifest: { sideEffects: false },
		files: styled,
		finds: ['warning side-effects-drop-css "sideEffects"']
	},
	'a list that misses it': {
		manifest: { sideEffects: ['./src/*.css'] },
		files: styled,
		finds: ['warning side-effects-drop-css "sideEffects"']
	},
	'a list that covers it': { manifest: { sideEffects: ['*.css'] }, files: styled, finds: [] },
	'CSS for other stylesheets, or for nobody': {
		manifest: { sideEffects: false, exports: { ...root, style: './lib/a.css' } },
		files: { 'lib/a.css': '', 'lib/b.css': '' },
		finds: []
	},
	'an install script with a dev tool': {
		...installing({ postinstall: 'patch-package' }),
		finds: ['error install-script-dev-tool "postinstall"']
	},
	'through another script, by its command': {
		...installing({ install: 'npm run types', types: 'tsserver' }),
		finds: [['error install-script-dev-tool "types"', /typescript/]]
	},
	'an install script that is not packed': {
		...installing({ preinstall: 'node tools/check.js' }),
		finds: ['error install-script-dev-tool "preinstall"']
	},
	'npx cannot find a command by another name': {
		...installing({ postinstall: 'npx svelte-kit sync', preinstall: 'npx patch-package' }),
		finds: ['error install-script-dev-tool "postinstall"']
	},
	'install scripts that work': {
		...installing(
			{
				prepare: 'tsc',
				preinstall: 'node lib/index.js',
				install: 'tsc || true',
				postinstall: 'patch-package'
			},
			{ dependencies: { 'patch-package': '8' } }
		),
		finds: []
	},
	'local protocols under npm': {
		manifest: { dependencies: { a: 'workspace:*', b: 'file:../b' }, devDependencies: { c: 'link:../c' } },
		finds: ['error dependency-local "a"', 'error dependency-local "b"']
	},
	'pnpm rewrites workspace:': {
		manifest: { dependencies: { core: 'workspace:^' } },
		files: member({}),
		finds: []
	},
	'a private member cannot be installed': {
		manifest: { dependencies: { core: 'workspace:^' } },
		files: member({ private: true }),
		finds: [['error dependency-local "core"', /private/]]
	},
	'a packed test is one finding, whatever it imports': {
		files: { 'lib/_a.test.js': "import 'vitest';\nimport './gone.js';", 'lib/_a.test.d.ts': '' },
		finds: [['notice tests-packed lib/_a.test.js', /"!\*\*\/\*.test.\*"/]]
	},
	'a wildcard does not make a story public': {
		manifest: { exports: { '.': root, './*': './lib/_x/*' } },
		files: { 'lib/_x/a.stories.js': "import '@storybook/svelte';\nexport default {};" },
		finds: ['notice tests-packed lib/_x/a.stories.js']
	},
	'a test helper': {
		files: { 'lib/_util.js': "export * from 'vitest';" },
		finds: ['notice tests-packed lib/_util.js']
	},
	'tests under an unknown runner, examples and benchmarks give one notice for each folder': {
		manifest: { files: ['lib', 'test', 'examples', 'bench'] },
		files: {
			'test/a.js': "import 'zora';",
			'test/deep/b.js': '',
			'examples/one/rollup.config.js': "import 'rollup';",
			'examples/two/App.svelte': '{#if}',
			'bench/run.js': "import 'tinybench';"
		},
		finds: [
			['notice files-unreached bench/run.js', /"!bench"/],
			['notice files-unreached examples/one/rollup.config.js', /1 other place.*"!examples"/],
			['notice tests-packed test/a.js', /1 other place.*"!test"/]
		]
	},
	'a catch-all does not make an example public, and a key of its own does': {
		manifest: {
			files: ['lib', 'examples', 'demo'],
			exports: {
				'.': root,
				'./*': { types: root.types, svelte: './*' },
				'./demo/*': { types: root.types, svelte: './demo/*' }
			}
		},
		files: { 'examples/a.js': "import 'rollup';", 'demo/a.js': "import 'chart';" },
		finds: ['error import-undeclared demo/a.js:1:8', 'notice files-unreached examples/a.js']
	},
	'what CommonJS may require is not unused': {
		files: { 'lib/_parts/a.cjs': "exports.a = require('./b.cjs');", 'lib/_parts/b.cjs': '' },
		finds: []
	},
	'a public module with such a name': {
		files: { 'lib/openapi.spec.js': 'export const spec = {};', 'lib/openapi.spec.d.ts': '' },
		finds: []
	},
	'a test that is left out': {
		manifest: { files: ['lib', '!**/*.test.*'] },
		files: { 'lib/_a.test.js': '' },
		finds: []
	}
});
