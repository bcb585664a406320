import { expect, test } from 'vitest';
import { gate } from '../support/cli.ts';
import { untypedLibrary } from '../support/library.ts';
import { ruleCases } from '../support/rule-cases.ts';

const styled = (css) => `<p>a</p>\n<style>\n${css}\n</style>\n`;

ruleCases({
	"a missing image and stylesheet in a component's styles": {
		files: { 'lib/A.svelte': styled("@import './gone.css';\np { background: url(./dot.png) }") },
		finds: ['error import-missing lib/A.svelte:3:9', 'warning import-missing lib/A.svelte:4:21']
	},
	'a font that is not packed, behind two stylesheets': {
		manifest: { files: ['lib', '!lib/fonts'] },
		files: {
			'lib/a.js': "import './theme.css';",
			'lib/theme.css': '@import url("./type.css") layer(base);',
			'lib/type.css': "@font-face{font-family:A;src:url('./fonts/a.woff2?v=1#a')}",
			'lib/fonts/a.woff2': ''
		},
		finds: ['warning import-unpacked lib/type.css:1:34']
	},
	'what exists, belongs to the page or a package, or is only mentioned': {
		manifest: { dependencies: { tailwindcss: '^4.0.0' } },
		files: {
			'lib/dot.png': '',
			'lib/A.svelte': styled(
				"@import 'tailwindcss/theme.css';\n/* url(./old.png) */\np { background: url(./dot.png), url(/a.png), url(img/a.png), url(#id), url(\"data:image/svg+xml,url(./a.png)\"); content: './a.png' }"
			),
			'lib/a.js':
				"export const a = (base) => [new URL('./dot.png', import.meta.url), new URL('../', import.meta.url), new URL('./a.json', base)];"
		},
		finds: []
	},
	'a stylesheet that nothing leads to is a source of another': {
		files: { 'lib/styles/base.css': "@import '../../../system/init.css';" },
		finds: []
	},
	'a worker is not imported on a server': {
		manifest: { exports: { './*': { types: './lib/index.d.ts', svelte: './lib/*' } } },
		files: {
			'lib/a.js': "export const start = () => new Worker(new URL('./_job.js', import.meta.url));",
			'lib/_job.js': 'self.onmessage = () => {};'
		},
		finds: []
	}
});

test('a worker that is named as TypeScript and ships as JavaScript', { tags: ['bundle'] }, async () => {
	const dir = untypedLibrary({
		'src/lib/_job.ts': 'export {};',
		'src/lib/a.ts':
			"type A = Worker;\n\nexport const start = (): A => new Worker(new URL('./_job.ts', import.meta.url));"
	});
	expect(await gate(dir)).toMatchObject({
		brief: ['warning import-specifier src/lib/a.ts:3:50'],
		findings: [{ fix: 'Write `./_job.js`.' }]
	});
});
