import { expect, test } from 'vitest';
import { gate } from '../support/cli.ts';
import { packagedLibrary, typed } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const root = { types: './lib/index.d.ts', svelte: './lib/index.js' };
const passOn = "export { default } from './Rule.svelte';";
const rule = { 'lib/index.js': passOn, 'lib/index.d.ts': passOn };

ruleCases({
	'a component without a declaration': {
		files: rule,
		finds: [['warning types-missing lib/Rule.svelte', /lib\/Rule.svelte.d.ts/]]
	},
	'A.svelte pairs with A.svelte.d.ts': { files: { ...rule, 'lib/Rule.svelte.d.ts': '' }, finds: [] },
	'an entry without a declaration': {
		manifest: { exports: { '.': root, './a': './lib/_a.js' } },
		files: { 'lib/_a.js': '' },
		finds: ['warning types-missing lib/_a.js']
	},
	'a declaration beside a default target': {
		manifest: { exports: { '.': root, './a': './lib/_a.js' } },
		files: { 'lib/_a.js': '', 'lib/_a.d.ts': '' },
		finds: []
	},
	'a catch-all wildcard': {
		manifest: { exports: { '.': root, './*': './lib/_x/*' } },
		files: { 'lib/_x/a.js': '' },
		finds: ['notice types-missing lib/_x/a.js']
	},
	'a svelte condition alone': {
		manifest: { types: root.types, exports: { '.': { svelte: root.svelte } } },
		finds: [['warning types-unreachable "."', /"types": ".\/lib\/index.d.ts"/]]
	},
	'a types pattern that misses, where TypeScript falls back': {
		manifest: {
			exports: { '.': root, './*': { types: './lib/_x/*.svelte.d.ts', default: './lib/_x/*.js' } }
		},
		files: { 'lib/_x/a.js': '', 'lib/_x/a.d.ts': '', 'lib/_x/b.svelte.d.ts': '' },
		finds: []
	},
	'a declaration that imports nothing real': {
		files: { 'lib/index.d.ts': "export * from './gone.js';" },
		finds: ['warning types-unresolved lib/index.d.ts:1:15']
	},
	'bundler mode needs no extension, and nodenext does': {
		files: {
			'lib/index.d.ts': "export * from './a';\nexport * from './b/index.js';\nexport * from './a.ts';",
			'lib/a.d.ts': '',
			'lib/b/index.d.ts': ''
		},
		finds: [['warning types-nodenext lib/index.d.ts:1:15', /Write `.\/a.js`/]]
	},
	'merged declarations and ambient modules parse': {
		files: {
			'lib/index.d.ts':
				"declare const A: 1;\ntype A = 1;\nexport type { A };\ndeclare module 'x' { import 'y'; }"
		},
		finds: []
	},
	'what only declarations lead to is not run-time code': {
		files: {
			'lib/index.d.ts': "export type * from './_shapes.ts';",
			'lib/_shapes.ts':
				"import { Shape } from 'shapes';\nexport const a: Shape = import.meta.env.A ?? window.a;"
		},
		finds: [['warning import-undeclared lib/_shapes.ts:1:23', /Only types/]]
	},
	'a declaration that our parser cannot read still has its imports followed': {
		files: {
			'lib/index.d.ts':
				"import type { A } from 'a';\nexport type Signature = <const T>(a: A) => import('./gone.js', { with: {} }).B<'from'>;"
		},
		finds: ['warning import-undeclared lib/index.d.ts:1:24', 'warning types-unresolved lib/index.d.ts:2:51']
	},
	'a value that each entry of a pattern only declares is one finding, and a private one is none': {
		manifest: { exports: { '.': root, './*': './lib/_x/*.js' } },
		files: Object.fromEntries(
			['a', 'b'].flatMap((name) => [
				[`lib/_x/${name}.js`, 'export {};'],
				[`lib/_x/${name}.d.ts`, 'export declare const __data: 1;\nexport declare const size: 1;']
			])
		),
		finds: [['warning types-mismatch lib/_x/a.d.ts:2:22', /`size`.*1 other place/]]
	},
	'no types at all': {
		manifest: { exports: { svelte: root.svelte } },
		files: { 'lib/index.d.ts': null },
		finds: ['notice types-absent "exports"']
	}
});

test("relays TypeScript's reason for a module and for a component", { tags: ['bundle'] }, async () => {
	const anonymous = 'export const make = () => class { private a = 1; };';
	const dir = packagedLibrary({ 'src/lib/a.ts': `\n${anonymous}`, 'src/lib/A.svelte': typed(anonymous) });
	expect((await gate(dir)).findings).toMatchObject([
		{
			rule: 'types-missing',
			file: 'src/lib/A.svelte',
			line: 2,
			message: expect.stringContaining('private or protected')
		},
		{ rule: 'types-missing', file: 'src/lib/a.ts', line: 2, message: expect.stringContaining('TS4094') }
	]);
});
