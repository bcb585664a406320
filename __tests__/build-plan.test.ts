import { expect, test } from 'vitest';
import { planBuild } from '../src/project/plan/plan.ts';
import { packagerFlags, stepsOfScript } from '../src/project/scripts.ts';
import { scratch } from './support/library.ts';

const plan = (scripts, needsBuild = true) =>
	planBuild({ dir: scratch(), manifest: { scripts }, installed: new Map() }, {}, needsBuild);
const steps = (scripts, needsBuild) =>
	plan(scripts, needsBuild).steps.map(({ kind, text }) => (kind === 'shell' ? text : `<${kind}>`));

test.each([
	[
		'prefers the library to the app',
		{ build: 'vite build && npm run prepack', prepack: 'svelte-kit sync && svelte-package && publint' },
		['<sync>', '<package>']
	],
	[
		'follows calls of other scripts',
		{ build: 'pnpm lib', lib: 'run-s a b', a: 'npx svelte-kit sync', b: 'pnpm exec svelte-package' },
		['<sync>', '<package>']
	],
	[
		'takes the script that finishes the output',
		{ package: 'svelte-package', prepack: 'yarn package && node css.js' },
		['<package>', 'node css.js']
	],
	[
		'does not take checks for finishing',
		{ package: 'svelte-package', prepublishOnly: 'npm run package && vitest run' },
		['<package>']
	],
	['finds an unusual name', { watch: 'svelte-package -w', make: 'svelte-package' }, ['<package>']],
	['never releases', { release: 'svelte-package && changeset publish' }, []],
	[
		'leaves a line that changes folder to the shell',
		{ package: 'cd a && svelte-package' },
		['cd a && svelte-package']
	],
	[
		'leaves other operators to the shell',
		{ package: 'a || b && svelte-package' },
		['a || b && svelte-package']
	],
	[
		'does not split inside quotes',
		{ package: 'echo "a && b" && svelte-package' },
		['echo "a && b" && svelte-package']
	],
	['survives a cycle', { package: 'svelte-package && npm run package' }, ['<package>', 'npm run package']],
	[
		'takes the smallest script, where a larger one only adds checks',
		{
			prepack: 'svelte-package',
			prepublishOnly: 'npm test && npm run lint && npm run prepack && npm run check:adapters',
			test: 'exit 1',
			lint: 'prettier --check . && eslint .',
			'check:adapters': 'node types-exist.js'
		},
		['<package>']
	],
	[
		'keeps what a script generates and copies, without its checks',
		{
			package: 'svelte-package',
			postpackage: 'node css.js',
			prepublishOnly:
				'node icons.js && CI=1 npm run unit -- --run && tsc -p . --noEmit && pnpm package && cp a dist',
			unit: 'vitest'
		},
		['node icons.js', '<package>', 'node css.js', 'cp a dist']
	],
	[
		'takes the script that generates sources first',
		{ package: 'svelte-package', build: 'node icons.js && npm run package' },
		['node icons.js', '<package>']
	],
	[
		'does not build a site for what precedes it',
		{ package: 'svelte-package', build: 'node pages.js && vite build && npm run package' },
		['<package>']
	],
	[
		'keeps what a check generates, and a formatter of the output',
		{
			package: 'npm run check && svelte-package && prettier --write dist',
			check: 'panda codegen && svelte-check'
		},
		['panda codegen', '<package>', 'prettier --write dist']
	],
	[
		'splits a line up to where it changes folder',
		{ package: 'jest && svelte-package && cd dist && node a.js' },
		['<package>', 'cd dist && node a.js']
	],
	['passes over a script that only checks', { prepack: 'npm test', test: 'jest', build: 'tsup' }, ['tsup']],
	[
		'leaves out a second package',
		{
			build: 'run-s build:svelte build:plain',
			'build:svelte': 'npm-run-all build:svelte:**',
			'build:svelte:package': 'svelte-package -o package',
			'build:svelte:copy:manifest': 'node a.js',
			'build:plain': 'rollup -c && cp package.json package-plain'
		},
		['<package>', 'node a.js']
	],
	['runs another tool', { build: 'tsup' }, ['tsup']]
])('%s', (_name, scripts, wanted) => expect(steps(scripts)).toEqual(wanted));

test('a package that ships its source does not build its docs site', () =>
	expect(steps({ build: 'vite build' }, false)).toEqual([]));

test.each([
	['svelte-package', { output: 'dist', types: true, preserveOutput: false }],
	[
		'svelte-package -i ./src/ -o=lib -p --no-types',
		{ input: 'src', output: 'lib', types: false, preserveOutput: true }
	],
	['svelte-package --types false --tsconfig a.json', { types: false, tsconfig: 'a.json' }],
	['NODE_ENV=production svelte-package --output "my lib"; echo done', { output: 'my lib' }]
])('reads the flags of %s', (command, flags) =>
	expect(plan({ package: command }).packagers).toMatchObject([flags])
);

test('a script that may test or build is run, and may fail', () =>
	expect(
		plan({ build: 'svelte-package && npm run build:test', 'build:test': 'node a.js' }).steps[1]
	).toMatchObject({ text: 'node a.js', optional: true }));

const parts = { 'b:one': 'one', 'postb:one': 'after', 'b:two': 'two', 'b:two:deep': 'deep' };
const expanded = (b, more) => stepsOfScript({ commands: { b, ...parts }, underYarn: false, ...more }, 'b');

test.each([
	['npm-run-all b:*', 'one,after,two'],
	['npx run-s -l "b:**"', 'one,after,two,deep'],
	['npm-run-all2 b:two -p b:one b:*', 'two,one,after,two'],
	['run-p --max-parallel 2 "b:two -- --min" b:two:*', 'two --min,deep'],
	['concurrently -n a,b "npm:b:t*" "tsc -b"', 'two,deep,tsc -b'],
	['concurrently "pnpm:b:*(!deep)"', 'one,after,two'],
	['pnpm run "/^b:(one|two)$/"', 'one,after,two'],
	['pnpm /^b:two/', 'two,deep']
])('follows %s', (line, wanted) => expect(expanded(line).map(({ text }) => text)).toEqual(wanted.split(',')));

test.each([
	'run-p --race b:*',
	'run-s none:*',
	'concurrently -k npm:b:*',
	'pnpm run "/(/"',
	'npm run b:one -w x'
])('leaves %s to its runner', (line) => expect(expanded(line)).toMatchObject([{ text: line }]));

test('follows wireit, with each dependency once', () => {
	const wireit = {
		b: { command: 'last', dependencies: ['lib', { script: 'b:two' }] },
		lib: { command: 'svelte-package', dependencies: ['b:two'], env: { MODE: 'lib' } }
	};
	expect(expanded('wireit', { wireit })).toMatchObject([
		{ text: 'two' },
		{ kind: 'package', env: { MODE: 'lib' } },
		{ text: 'last' }
	]);
	expect(expanded('wireit', { wireit: { b: { dependencies: ['../core:build'] } } })).toMatchObject([
		{ text: 'npm run b --ignore-scripts' }
	]);
});

test.each([
	['win32', 'svelte-package -o dist\\lib', 'dist/lib'],
	['win32', 'set A=1 && svelte-package -o "dist\\my lib"', 'dist/my lib'],
	['linux', 'svelte-package -o my\\ lib', 'my lib']
])('on %s, reads the backslash of %s', (platform, line, output) =>
	expect(packagerFlags(expanded(line, { platform })[0], platform)).toMatchObject({ output })
);
