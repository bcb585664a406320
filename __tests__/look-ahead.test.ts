import path from 'node:path';
import { expect, test } from 'vitest';
import { guessFromSources } from '../src/build/incremental/look-ahead.ts';
import { Layout } from '../src/project/plan/layout.ts';
import { gate } from './support/cli.ts';
import { packagedFiles, read, repository } from './support/library.ts';

test('what is guessed from the sources is what the packager writes', async () => {
	const dir = repository(
		packagedFiles({
			'src/lib/ids.js': "export const id = () => '$lib/ids';\n",
			'src/lib/tabs/Tabs.svelte': `<script>\n\timport { id } from "$lib/ids.js";\n\timport('$lib/tabs/lazy.js');\n</script>\n{id()}\n`,
			'src/lib/tabs/lazy.js': "import '$lib/ids.js';\n"
		})
	);
	await gate(dir);
	const lib = path.join(dir, 'src/lib');
	const guesses = guessFromSources(
		new Layout([{ input: lib, output: path.join(dir, 'dist') }], ['.svelte']),
		lib
	);
	expect(guesses.map(({ shipped }) => path.basename(shipped))).toEqual(
		expect.arrayContaining(['Tabs.svelte', 'ids.js', 'lazy.js'])
	);
	for (const { shipped, text } of guesses) expect(text).toBe(read(dir, path.relative(dir, shipped)));
});
