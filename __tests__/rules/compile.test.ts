import { imageWithoutAlt, script, typed } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const config = (text) => ({ 'svelte.config.js': `export default ${text};` });

ruleCases({
	'a healthy library has no finding': { finds: [] },
	'an error is reported once, with its code': {
		files: { 'lib/A.svelte': '<p>\n\t<div></div>\n</p>' },
		finds: [['error compile-error lib/A.svelte:3:1', /element_invalid_closing_tag_autoclosed/]]
	},
	'a warning is reported once, with its code': {
		files: { 'lib/A.svelte': imageWithoutAlt },
		finds: [['warning compile-warning lib/A.svelte:1:1', /a11y_missing_attribute/]]
	},
	"Svelte 4's compiler is the one that is used": {
		toolchain: 'svelte4',
		manifest: { peerDependencies: { svelte: '^4.0.0' } },
		files: { 'lib/A.svelte': imageWithoutAlt },
		finds: [
			['warning compile-warning lib/A.svelte:1:1', /a11y-missing-attribute/],
			'notice peer-range-too-narrow "svelte"'
		]
	},
	'a rune module is compiled': {
		files: { 'lib/a.svelte.js': 'export const a = $derived(1);' },
		finds: [['error compile-error lib/a.svelte.js:1:1', /derived_invalid_export/]]
	},
	'a plain module is parsed': {
		files: { 'lib/a.js': 'export const a: number = 1;' },
		finds: ['error compile-error lib/a.js:1:15']
	},
	'CommonJS and decorators are no syntax errors': {
		files: {
			'lib/_a.cjs': 'with (module) exports.a = 010;\nreturn;',
			'lib/_b.js': 'const d = () => {};\nexport class A { @d a() {} }'
		},
		finds: []
	},
	'output that does not parse is an error': {
		files: { 'lib/A.svelte': typed('class A {\n\tb?(): void;\n\t[key: string]: unknown;\n}') },
		finds: [['error compile-error lib/A.svelte', /invalid_output|typescript_invalid_feature|compiler_crash/]]
	},
	'a file that no entry reaches is not judged, and named only if it cannot run': {
		files: { 'lib/_A.svelte': '{#if}', 'lib/_B.svelte': imageWithoutAlt },
		finds: [['notice files-unreached lib/_A.svelte', /"!lib\/_A.svelte" to "files"/]]
	},
	'a file that is not packed is not compiled': { files: { 'demo/A.svelte': '{#if}' }, finds: [] },
	'svelte-ignore is honoured': {
		files: { 'lib/A.svelte': `<!-- svelte-ignore a11y_missing_attribute -->\n${imageWithoutAlt}` },
		finds: []
	},
	'warningFilter is honoured': {
		files: {
			...config("{ compilerOptions: { warningFilter: (w) => !w.filename.endsWith('A.svelte') } }"),
			'lib/A.svelte': imageWithoutAlt,
			'lib/B.svelte': imageWithoutAlt
		},
		finds: ['warning compile-warning lib/B.svelte:1:1']
	},
	'onwarn is honoured': {
		files: {
			...config('{ onwarn: (w, handle) => w.start.line > 1 && handle(w) }'),
			'lib/A.svelte': imageWithoutAlt.repeat(2)
		},
		finds: ['warning compile-warning lib/A.svelte:2:1']
	},
	'compiler options are honoured': {
		manifest: { peerDependencies: { svelte: '^5.39.0' } },
		files: {
			...config('{ compilerOptions: { experimental: { async: true } } }'),
			'lib/A.svelte': script('const a = await 1;', '{a}')
		},
		finds: ['warning await-needs-flag lib/A.svelte:2:11']
	},
	'UTF-16 is named as the cause': {
		files: { 'lib/A.svelte': Buffer.from('\uFEFF<hr />', 'utf16le') },
		finds: ['error file-encoding lib/A.svelte']
	},
	'a byte-order mark and CRLF move no position': {
		files: { 'lib/A.svelte': `\uFEFF${imageWithoutAlt}${imageWithoutAlt}`.replaceAll('\n', '\r\n') },
		finds: ['warning compile-warning lib/A.svelte:1:1', 'warning compile-warning lib/A.svelte:2:1']
	}
});
