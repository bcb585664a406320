// Faults that a healthy source gets from its build, and advice in the terms of the source.
import { expect, test } from 'vitest';
import { gate } from '../support/cli.ts';
import { compilerOptions, packagedLibrary, typed, untypedLibrary } from '../support/library.ts';

const tags = ['bundle'];

test.each([
	[true, 'error compile-error src/lib/a.svelte.ts:3:13'],
	[false, 'error peer-range-too-low src/lib/a.svelte.ts:3:13']
])(
	'a state field that the target lowered (useDefineForClassFields: %s)',
	{ tags },
	async (useDefineForClassFields, brief) => {
		const dir = untypedLibrary({
			'tsconfig.json': { compilerOptions: { ...compilerOptions, target: 'ES2020', useDefineForClassFields } },
			'src/lib/a.svelte.ts': 'type N = number;\nexport class A {\n\tcount: N = $state(0);\n}'
		});
		expect(await gate(dir)).toMatchObject({
			brief: [brief],
			findings: [{ variant: 'lowered', fix: expect.stringContaining('"target": "ES2022"') }]
		});
	}
);

test(
	'an import that the preprocessor dropped is told from one that was never written',
	{ tags },
	async () => {
		const dir = untypedLibrary({
			'svelte.config.js':
				"export default { preprocess: { script: ({ content }) => ({ code: content.replace(/import .*/, '') }) } };",
			'src/lib/A.svelte': typed("import Rule from './Rule.svelte';", '<Rule />\n<Icon />')
		});
		expect((await gate(dir)).findings).toMatchObject([
			{ line: 4, variant: 'dropped', fix: expect.stringContaining('verbatimModuleSyntax') },
			{ line: 5, fix: expect.stringContaining('Import `Icon`') }
		]);
	}
);

test('advice keeps the alias that the source wrote', { tags }, async () => {
	const dir = packagedLibrary({
		'src/lib/_add.ts': 'export const add = 1;',
		'src/lib/_menu/index.ts': 'export const menu = 1;',
		'src/lib/deep/a.ts': "export { menu } from '$lib/_menu';\nexport { add as b } from '$lib/_Add.js';"
	});
	expect((await gate(dir)).findings.map(({ message, fix }) => [message.split(' ')[0], fix])).toEqual([
		['`$lib/_Add.js`', 'Write `$lib/_add.js`.'],
		['`$lib/_menu`', 'Write `$lib/_menu/index.js`.']
	]);
});

test('rest props that the target of the preprocessor lowered', { tags }, async () => {
	const dir = untypedLibrary({
		'svelte.config.js':
			"import ts from 'typescript';\nconst compilerOptions = { target: 'ES2016', module: 'ESNext' };\nexport default { preprocess: { script: ({ content }) => ({ code: ts.transpile(content, compilerOptions) }) } };",
		'src/lib/A.svelte': typed('let { a = $bindable(), ...rest } = $props();', '<p {...rest}>{a}</p>')
	});
	expect((await gate(dir)).findings).toMatchObject([
		{ rule: 'compile-error', variant: 'lowered', file: 'src/lib/A.svelte', line: 2 }
	]);
});
