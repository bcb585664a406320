import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { raiseRange } from '../../src/project/svelte-range.ts';
import { script, typed } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const range = (svelte, rest = {}) => ({ peerDependencies: { svelte }, ...rest });
const id = { 'lib/A.svelte': script('const id = $props.id();', '{id}') };
const both = '^4.0.0 || ^5.0.0';
const table = { 'lib/A.svelte': '<table><tr><td></td></tr></table>' };

ruleCases({
	'syntax above the floor': {
		files: id,
		finds: [['error peer-range-too-low lib/A.svelte:2:12', /needs Svelte 5.20.0.*"\^5.20.0"/]]
	},
	'syntax of a later Svelte 3': {
		manifest: range(`^3.0.0 || ${both}`),
		files: { 'lib/A.svelte': '{#key 1}<svelte:element this={"p"} />{/key}' },
		finds: [['warning peer-range-too-low lib/A.svelte:1:9', /"\^3.47.0 \|\| \^4.0.0 \|\| \^5.0.0"/]]
	},
	'an export of a later Svelte 3': {
		manifest: range('>=3.55'),
		files: { 'lib/a.js': "export { readonly } from 'svelte/store';" },
		finds: [['warning peer-range-too-low lib/a.js:1:10', /">=3.56.0"/]]
	},
	'`|global`, which is what Svelte 3 does anyway': {
		manifest: range('>=3'),
		files: { 'lib/A.svelte': script("import { fade } from 'svelte/transition';", '<p in:fade|global>a</p>') },
		finds: []
	},
	'types from `svelte/elements`, beside a `SvelteComponent` that is not generic': {
		manifest: range('>=3.54'),
		files: {
			'lib/index.d.ts':
				"export type { AriaRole } from 'svelte/elements';\nimport { SvelteComponent } from 'svelte';\ndeclare class A extends SvelteComponent {}\nexport type B = A;\nexport {};"
		},
		finds: [['warning peer-range-too-low lib/index.d.ts:1:31', /">=3.55.0"/]]
	},
	'a generic `SvelteComponent`': {
		manifest: range('>=3.59'),
		files: {
			'lib/index.d.ts':
				"import { SvelteComponent } from 'svelte';\ndeclare class A extends SvelteComponent<{ a: 1 }> {}\nexport type B = A;\nexport {};"
		},
		finds: [['warning peer-range-too-low lib/index.d.ts:1:33', /needs Svelte 4.0.0.*SvelteComponentTyped/]]
	},
	'a range without the installed Svelte': {
		manifest: range('^4.0.0'),
		finds: [['warning peer-range-too-narrow "svelte"', /"\^4.0.0 \|\| \^5\.\d+\.\d+"/]]
	},
	'syntax at the floor': { manifest: range('^5.20.0'), files: id, finds: [] },
	'one finding, at what needs the most': {
		manifest: range('>=4'),
		files: { ...id, 'lib/B.svelte': '<p {@attach () => {}}></p>' },
		finds: [['error peer-range-too-low lib/B.svelte:1:4', /2 other places.*">=5.29.0"/]]
	},
	'the message names the version that is too old for every place, and the fix says why it asks for more': {
		manifest: range('^5.0.0'),
		files: {
			'lib/a.js': "export { Tween } from 'svelte/motion';",
			'lib/index.d.ts': "export type { Attachment } from 'svelte/attachments';"
		},
		finds: [
			[
				'error peer-range-too-low lib/a.js:1:10',
				/needs Svelte 5\.8\.0\..*Svelte 5\.0\.0 is too old for this code\. The same goes for 1 other place\..*`Attachment`.* needs Svelte 5\.29\.0\. Write `"svelte": "\^5\.29\.0"`/
			]
		]
	},
	'a run-time export': {
		files: { 'lib/a.js': "export { spring, Tween } from 'svelte/motion';" },
		finds: [['error peer-range-too-low lib/a.js:1:18', /`Tween`.*5.8.0/]]
	},
	'a whole module': {
		files: { 'lib/a.js': "export * from 'svelte/attachments';" },
		finds: [['error peer-range-too-low lib/a.js:1:15', /5.29.0/]]
	},
	'looking for an export is not needing it': {
		manifest: range(both),
		files: { 'lib/a.js': "import * as svelte from 'svelte';\nexport const a = svelte.mount;" },
		finds: []
	},
	"a dependency's own range": {
		manifest: { dependencies: { runed: '^0.28.0' } },
		finds: [['error peer-range-too-low "runed"', /5.7.0/]]
	},
	'a prerelease floor': {
		manifest: range('^5.0.0-next.1'),
		files: { 'lib/A.svelte': script('let a = $state(1);', '{a}') },
		finds: []
	},
	"a module's rune with a fallback": {
		manifest: range(both),
		files: { 'lib/a.svelte.js': 'export function a(run) {\n\ttry { $effect(run); } catch { run(); }\n}' },
		finds: []
	},
	'a rune that runs after its try has ended': {
		manifest: range(both),
		files: {
			'lib/a.svelte.js':
				'export function a(run) {\n\ttry { return () => { $effect(run); }; } catch { run(); }\n}'
		},
		finds: ['error peer-range-too-low lib/a.svelte.js:2:23']
	},
	'a store named state is no rune': {
		manifest: range(both),
		files: {
			'lib/A.svelte': script(
				"import { readable } from 'svelte/store';\nconst state = readable(() => 1);",
				'{$state()}'
			)
		},
		finds: [['warning compile-warning lib/A.svelte:5:2', /store_rune_conflict/]]
	},
	'a file that no entry reaches needs nothing': { files: { 'lib/_A.svelte': id['lib/A.svelte'] }, finds: [] },
	'an entry for Svelte 5 alone': {
		manifest: range(both, {
			exports: {
				'.': { types: './lib/index.d.ts', svelte: './lib/index.js' },
				'./svelte5': { types: './lib/index.d.ts', svelte: './lib/_A.svelte' }
			}
		}),
		files: { 'lib/_A.svelte': id['lib/A.svelte'] },
		finds: []
	},
	'an option that Svelte 4 refuses': {
		manifest: range(both),
		files: { 'lib/A.svelte': '<svelte:options runes={false} />' },
		finds: [['error peer-range-too-low lib/A.svelte:1:17', /option `runes`.*needs Svelte 5.0.0/]]
	},
	'the same option from Svelte 5 on': {
		files: { 'lib/A.svelte': '<svelte:options runes={false} />' },
		finds: []
	},
	'TypeScript left in, under Svelte 4': {
		manifest: range(both),
		files: { 'lib/A.svelte': typed('const a: number = 1;', '{a}') },
		finds: ['warning peer-range-too-low lib/A.svelte:1:1']
	},
	'only the attribute left in': {
		manifest: range(both),
		files: { 'lib/A.svelte': typed('const a = 1;', '{a}') },
		finds: []
	},
	"a catalog's range is the one that counts": {
		manifest: range('catalog:'),
		files: { ...id, 'pnpm-lock.yaml': '', 'pnpm-workspace.yaml': 'catalog:\n  svelte: ^5.1.0\n' },
		finds: [['error peer-range-too-low lib/A.svelte:2:12', /allows 5.1.0/]]
	},
	'runes on Svelte 4 are one finding, without its warnings': {
		toolchain: 'svelte4',
		manifest: range('^4.0.0'),
		files: { 'lib/A.svelte': script('let { a } = $props();\nlet b = $state(a);', '{b}') },
		finds: ['error peer-range-too-low lib/A.svelte:2:13']
	},
	'Svelte 4 installed, the range allows 5': {
		toolchain: 'svelte4',
		manifest: range(both),
		files: table,
		finds: ['error compile-error-svelte-5 lib/A.svelte:1:8']
	},
	'Svelte 4 installed, the range excludes 5': {
		toolchain: 'svelte4',
		manifest: range('^4.0.0'),
		files: table,
		finds: []
	},
	'an export that Svelte 5 dropped': {
		files: { 'lib/a.js': "export { SvelteComponent } from 'svelte';" },
		finds: ['error svelte-export-removed lib/a.js:1:10']
	},
	'the same as a type': {
		files: { 'lib/index.d.ts': "export type { SvelteComponent } from 'svelte';" },
		finds: []
	}
});

test('a raised range starts at the floor and keeps all that was above it', () => {
	const version = fc
		.tuple(fc.integer({ min: 3, max: 6 }), fc.nat(3))
		.map(([major, minor]) => `${major}.${minor}.0`);
	const ranges = fc.array(
		fc.tuple(fc.constantFrom('^', '>=', '~'), version).map((parts) => parts.join('')),
		{ minLength: 1, maxLength: 3 }
	);
	fc.assert(
		fc.property(ranges, version, version, (parts, floor, other) => {
			const [before, after] = [parts.join(' || '), raiseRange(parts.join(' || '), floor)];
			expect(semver.gte(semver.minVersion(after), floor)).toBe(true);
			if (semver.gte(other, floor) && semver.satisfies(other, before))
				expect(semver.satisfies(other, after)).toBe(true);
		}),
		{ seed: 3 }
	);
});
