import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, gate } from '../support/cli.ts';
import { repository, script } from '../support/library.ts';

/** Its caller binds a prop that the conversion would not make bindable. */
const app = (files = {}) =>
	repository(
		{
			'package.json': { private: true },
			'src/lib/Field.svelte': script('export let value;', '{value}'),
			'src/lib/Rule.svelte': script('export let tone;', '<hr class={tone} />'),
			'src/routes/+page.svelte': script(
				"import Field from '$lib/Field.svelte';\nlet value = 1;",
				'<Field bind:value />'
			),
			...files
		},
		null
	);
const statuses = ({ files }) => files.map(({ file, status }) => `${status} ${file}`);
const inLibrary = ['review src/lib/Field.svelte', 'automatic src/lib/Rule.svelte'];

test('callers are found in the whole package, whatever path is given', async () => {
	const report = await gate(app(), ['migration', 'src/lib']);
	expect(statuses(report)).toEqual(inLibrary);
	expect(report.files[0].movesWith).toEqual(['src/routes/+page.svelte']);
});

test('the same without git, from inside the folder', async () => {
	const dir = app();
	fs.rmSync(path.join(dir, '.git'), { recursive: true });
	expect(statuses(await gate(path.join(dir, 'src/lib'), ['migration', '.']))).toEqual(inLibrary);
});

test('a caller that the settings ignore is still a caller', async () => {
	const dir = app({ 'svelte-gate.json': { ignore: [{ paths: ['src/routes'] }] } });
	expect(statuses(await gate(dir, ['migration']))).toEqual(inLibrary);
});

test('a file is a path, and the patch holds it alone', async () => {
	const dir = app({ 'src/lib/Other.svelte': script('export let tone;', '{tone}') });
	const report = await gate(dir, [
		'migration',
		'src/lib/Rule.svelte',
		'src/lib/Field.svelte',
		'--patch',
		'dist/a.patch'
	]);
	expect(statuses(report)).toEqual(inLibrary);
	expect(fs.readFileSync(path.join(dir, 'dist/a.patch'), 'utf8').match(/^\+\+\+ .*/gm)).toEqual([
		'+++ b/src/lib/Rule.svelte'
	]);
	expect((await gate(dir, ['check', 'src/lib/Rule.svelte'])).failures).toMatchObject([
		{ message: expect.stringContaining('neither a folder nor') }
	]);
});

test('declaration files are counted separately, and come last', async () => {
	const dir = app({
		'src/lib/Rule.d.ts':
			"import { SvelteComponent } from 'svelte';\nexport default class Rule extends SvelteComponent {}"
	});
	const report = await gate(dir, ['migration', 'src/lib']);
	expect(report).toMatchObject({ counts: { total: 2, review: 1 }, declarations: 1 });
	expect(report.order.at(-1)).toMatchObject({ id: 'declarations', files: ['src/lib/Rule.d.ts'] });
	expect((await cli(dir, ['migration', 'src/lib'])).stdout).toMatch(
		/^Svelte 5 migration: 0% done, 0 of 2 files\n(.*\n){4}Not counted above: 1 declaration file/
	);
});
