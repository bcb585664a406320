import { expect, test } from 'vitest';
import { planBuild } from '../src/project/plan/plan.ts';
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
