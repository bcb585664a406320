import { expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import { imageWithoutAlt, packagedLibrary, sourceLibrary, typed, write } from './support/library.ts';

test("merges svelte-check's findings, and repeats none of ours", async () => {
	const dir = packagedLibrary(
		{
			'src/lib/A.svelte': typed(
				"import { b } from './gone.js';\nconst a: number = 'one';",
				`{a}{b}${imageWithoutAlt}`
			),
			'src/routes/+page.svelte': `${imageWithoutAlt}<marquee>a</marquee>`
		},
		{
			scripts: {
				package: 'svelte-package',
				check: 'svelte-check --compiler-warnings a11y_distracting_elements:ignore --output human'
			}
		}
	);
	const report = await gate(dir, ['--typecheck']);
	expect(report.brief).toEqual([
		'error import-missing src/lib/A.svelte:2:19',
		'error typecheck src/lib/A.svelte:3:7',
		'warning compile-warning src/lib/A.svelte:5:7',
		'warning compile-warning src/routes/+page.svelte:1:1'
	]);
	expect(report.findings[1].code).toBe('TS2322');
	expect(await gate(dir)).toMatchObject({
		cache: 'miss',
		findings: [{ rule: 'import-missing' }, { rule: 'compile-warning' }]
	});
});

test('a svelte-check that is missing or crashes is no pass', async () => {
	const dir = sourceLibrary(
		{ 'lib/A.svelte': imageWithoutAlt },
		{ peerDependencies: { svelte: '4' } },
		'svelte4'
	);
	expect(await gate(dir, ['--typecheck'])).toMatchObject({
		exit: 2,
		failures: [{ message: expect.stringContaining('svelte-check is not installed') }]
	});

	write(dir, {
		'node_modules/svelte-check/package.json': { bin: 'crash.js' },
		'node_modules/svelte-check/crash.js': "console.error('out of memory');"
	});
	expect(await gate(dir, ['--typecheck'])).toMatchObject({
		exit: 2,
		findings: [{ rule: 'compile-warning' }, { rule: 'peer-range-too-narrow', severity: 'notice' }],
		failures: [{ message: expect.stringContaining('out of memory') }]
	});
});
