// Ignoring one file never hides what is wrong in another, whichever rule merges its findings.
import { expect, test } from 'vitest';
import { raiseRange } from '../../src/project/svelte-range.ts';
import { gate } from '../support/cli.ts';
import { gateInProcess } from '../support/in-process.ts';
import { script, sourceFolder, sourceLibrary } from '../support/library.ts';

const kitPeer = { peerDependencies: { svelte: '^5.0.0', '@sveltejs/kit': '^2.0.0' } };

/** In each case the first file would stand for both. */
const cases = {
	'peer-range-too-low': {
		files: {
			'lib/A.svelte': '<p {@attach () => {}}></p>',
			'lib/B.svelte': script('const id = $props.id();', '{id}')
		},
		left: 'error peer-range-too-low lib/B.svelte:2:12',
		fix: /"\^5\.20\.0"/
	},
	'kit-range-too-low': {
		manifest: kitPeer,
		files: {
			'lib/a.js': "export { resolve } from '$app/paths';",
			'lib/b.js': "export { page } from '$app/state';"
		},
		left: 'error kit-range-too-low lib/b.js:1:10',
		fix: /"\^2\.12\.0"/
	},
	'legacy-components': {
		files: { 'lib/A.svelte': script('export let a;', '{a}'), 'lib/B.svelte': script('export let b;', '{b}') },
		left: 'notice legacy-components lib/B.svelte:2:1'
	},
	'import-undeclared': {
		files: { 'lib/a.js': "import 'glaze';", 'lib/index.d.ts': "export type { Glaze } from 'glaze';" },
		left: 'warning import-undeclared lib/index.d.ts:1:28'
	},
	'kit-undeclared': {
		files: {
			'lib/a.js': "import '$app/state';",
			'lib/index.d.ts': "export type { Handle } from '@sveltejs/kit';"
		},
		left: 'warning kit-undeclared lib/index.d.ts:1:29'
	},
	'import-svelte-internal': {
		files: { 'lib/a.js': "import 'svelte/internal';", 'lib/b.js': "import 'svelte/internal/client';" },
		left: 'notice import-svelte-internal lib/b.js:1:8'
	},
	'types-broken': {
		files: {
			'lib/a.d.ts': 'export type A = Tone;',
			'lib/b.d.ts': 'export type B = Tone;',
			'lib/index.d.ts': "export * from './a.js';\nexport * from './b.js';"
		},
		left: 'warning types-broken lib/b.d.ts:1:17'
	},
	'ssr-browser-global': {
		files: {
			'lib/_a.js': 'export function a() { return window.name; }',
			'lib/_b.js': 'export function b() { return document.title; }',
			'lib/A.svelte': script("import { a } from './_a.js';\nimport { b } from './_b.js';\na();\nb();")
		},
		left: 'error ssr-browser-global lib/_b.js:1:30'
	},
	'ssr-import-throws': {
		manifest: { dependencies: { leaflet: '^1.9.0' } },
		files: { 'lib/a.js': "import 'leaflet';", 'lib/b.js': "import 'leaflet';" },
		left: 'error ssr-import-throws lib/b.js:1:8'
	}
};

for (const [rule, { files, manifest, left, fix = /./ }] of Object.entries(cases)) {
	const needsServer = rule.startsWith('ssr-');
	const [check, library] = needsServer ? [gate, sourceLibrary] : [gateInProcess, sourceFolder];
	test(rule, { tags: needsServer ? ['bundle'] : [] }, async () => {
		const ignore = [{ paths: [Object.keys(files)[0]] }];
		const report = await check(library({ ...files, 'svelte-gate.json': { ignore } }, manifest));
		const index = report.brief.findIndex((finding) => finding.includes(rule));
		expect(report.brief.filter((finding) => finding.includes(rule))).toEqual([left]);
		expect(report.findings[index].fix).toMatch(fix);
		expect(report.findings[index].others).toBeUndefined();
	});
}

test(
	'a merged finding is at the most severe place, with the fix that serves every place',
	{ tags: ['bundle'] },
	async () => {
		const dir = sourceLibrary({
			'lib/B.svelte': script('const id = $props.id();', '{id}'),
			'lib/index.d.ts': "export type { Attachment } from 'svelte/attachments';"
		});
		for (const cache of ['miss', 'hit']) {
			const report = await gate(dir);
			expect(report.cache).toBe(cache);
			expect(report.findings).toMatchObject([
				{
					severity: 'error',
					file: 'lib/B.svelte',
					others: ['lib/index.d.ts:1:33'],
					fix: expect.stringContaining('"^5.29.0"'),
					edits: [{ text: expect.stringContaining('^5.29.0') }]
				}
			]);
		}
	}
);

test('a raised range keeps every later major that it allowed', () => {
	expect(raiseRange('>=1 <4', '1.24.0')).toBe('^1.24.0 || ^2.0.0 || ^3.0.0');
});
