// Files as people save them, and options as people type them.
import { expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import { startGitHub } from './support/github.ts';
import {
	below,
	compilerOptions,
	imageWithoutAlt,
	json,
	packagedFiles,
	repository,
	sourceFiles,
	typed
} from './support/library.ts';
import { runAction } from './support/runner.ts';

const files = packagedFiles(
	{
		'src/lib/Bild ü 画像.svelte': typed(
			'const a: number = 1;',
			`{a}\n<style lang="scss">\n\t$b: 0;\n\timg { top: $b }\n</style>\n${imageWithoutAlt}`
		),
		'src/lib/mode.ts': 'type A = string;\n\nexport const a: A = import.meta.env.A;\n',
		'svelte-gate.json': { rules: { 'import-meta-env': 'error' } }
	},
	{ svelte: './dist/other.js', main: undefined }
);
const bom = (text) => `\uFEFF${text}`;
const utf16 = (text) => Buffer.from(bom(text), 'utf16le');
const saved = (pattern, save) =>
	Object.fromEntries(
		Object.entries(files).map(([name, content]) => [
			name,
			pattern.test(name) ? save(typeof content === 'string' ? content : json(content)) : content
		])
	);
const briefOf = async (all) =>
	(await gate(repository(below('my lib é', all)), ['my lib é'])).brief.map((line) =>
		line.replace('my lib é/', '')
	);

const usual = [
	expect.stringMatching(/^warning svelte-field-mismatch package.json:\d\d:2$/),
	expect.stringMatching(/^notice exports-target-missing package.json:\d\d:2$/),
	'error import-meta-env src/lib/mode.ts:3:21',
	'warning compile-warning src/lib/Bild ü 画像.svelte:9:1'
];

test.each([
	['as they are', /^$/, (text) => text],
	['with CRLF', /./, (text) => text.replaceAll('\n', '\r\n')],
	['with a byte-order mark', /^(?!package)/, bom],
	[
		'with comments and trailing commas',
		/^(tsconfig|svelte-gate)/,
		(text) => `// Ours\n${text.replace(/\n}\n$/, ',\n}')}`
	],
	['with settings and tsconfig in UTF-16', /^(tsconfig|svelte-gate)/, utf16]
])('files %s give the same findings', { tags: ['slow'] }, async (_name, pattern, save) => {
	expect(await briefOf(saved(pattern, save))).toEqual(expect.arrayContaining(usual));
});

test.each([
	['package.json', bom, /^package/],
	['package.json', utf16, /^package/],
	['src/lib/mode.ts', utf16, /mode/],
	['src/lib/Bild ü 画像.svelte', utf16, /Bild/]
])(
	'a %s that the tools cannot read is named as the cause',
	{ tags: ['slow'] },
	async (file, save, pattern) => {
		expect(await briefOf(saved(pattern, save))).toContain(`error file-encoding ${file}`);
	}
);

test('a byte-order mark in package.json is fine where no packager reads it', async () => {
	const all = sourceFiles({ 'tsconfig.json': { compilerOptions } });
	expect(await gate(repository({ ...all, 'package.json': bom(json(all['package.json'])) }))).toMatchObject({
		exit: 0,
		brief: [],
		skipped: []
	});
});

test('inputs and flags as people type them', async () => {
	const dir = repository(below('packages/ui', sourceFiles({ 'lib/A.svelte': imageWithoutAlt })));
	const inputs = {
		packages: ' ./packages/ui/ \r\n\r\npackages\\ui\npackages/ui/package.json',
		'fail-on': ' Warning ',
		force: 'True',
		cache: 'FALSE',
		comment: '',
		timeout: ' 90'
	};
	expect(await runAction(dir, { github: await startGitHub(), inputs })).toMatchObject({
		status: 1,
		outputs: { packages: '["packages/ui"]' }
	});
	expect(
		await gate(dir, ['.\\packages\\ui\\', '--fail-on=WARNING', '--force', 'True', '--typecheck=false'])
	).toMatchObject({ exit: 1, cache: 'miss' });
});
