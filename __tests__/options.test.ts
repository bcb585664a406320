import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, gate } from './support/cli.ts';
import {
	below,
	imageWithoutAlt,
	repository,
	scratch,
	sourceFiles,
	sourceLibrary,
	write
} from './support/library.ts';

const photos = { 'lib/A.svelte': imageWithoutAlt, 'lib/old/[id].svelte': imageWithoutAlt };

describe('svelte-gate.json', () => {
	test.each([
		[{ rules: { 'compile-warning': 'error' } }, ['error A.svelte', 'error [id].svelte']],
		[
			{ rules: { 'compile-warning': 'off', 'compile-warning/a11y_missing_attribute': 'notice' } },
			['notice A.svelte', 'notice [id].svelte']
		],
		[{ ignore: [{ paths: ['lib/old'] }] }, ['warning A.svelte']],
		[{ ignore: [{ paths: ['./lib/old/[id].svelte'], rules: ['compile-warning'] }] }, ['warning A.svelte']],
		[{ ignore: [{ paths: ['**/*.svelte', '!lib/old'] }] }, ['warning [id].svelte']],
		[
			{ ignore: [{ paths: ['**'], rules: ['publint'] }] },
			['warning A.svelte', 'warning [id].svelte', 'notice svelte-gate.json']
		]
	])('%j', async (settings, wanted) => {
		const { findings } = await gate(sourceLibrary({ ...photos, 'svelte-gate.json': settings }));
		expect(findings.map(({ severity, file }) => `${severity} ${path.basename(file)}`)).toEqual(wanted);
	});

	test('holds options, and flags win over it', async () => {
		const dir = sourceLibrary({
			...photos,
			'svelte-gate.json': '{\n\t// Strict\n\t"fail-on": "warning",\n}'
		});
		expect((await gate(dir)).exit).toBe(1);
		expect((await gate(dir, ['--fail-on', 'error'])).exit).toBe(0);
	});

	test("a package's file wins over the root's, and paths are relative to each", async () => {
		const dir = repository({
			'svelte-gate.json': { rules: { 'compile-warning': 'notice' }, ignore: [{ paths: ['ui/lib/old'] }] },
			...below(
				'ui',
				sourceFiles({ ...photos, 'svelte-gate.json': { rules: { 'compile-warning': 'error' } } })
			)
		});
		expect((await gate(path.join(dir, 'ui/lib'))).brief).toEqual([
			'error compile-warning ui/lib/A.svelte:1:1'
		]);
	});

	test.each([
		[{ failOn: 'error' }, /svelte-gate.json:2:2: there is no setting "failOn". Did you mean "fail-on"\?/],
		[{ dirty: 'yes' }, /dirty must be "fail" \| "warn" \| "ignore", not "yes"/],
		[
			{ rules: { 'compile-warnings': 'off' } },
			/:3:3: there is no rule "compile-warnings". Did you mean "compile-warning"\?/
		],
		[{ rules: { publint: 'loud' } }, /rules.publint must be .*not "loud"/],
		[{ ignore: [{}] }, /ignore\[0\] would drop every finding/],
		[{ ignore: [{ entry: ['.'] }] }, /there is no setting "ignore\[0\].entry"/],
		['{ "dirty" }', /svelte-gate.json:1:11 is not valid JSON: colon expected/],
		['[]', /must hold a JSON object/]
	])('%j is refused by name', async (settings, message) => {
		const dir = scratch();
		write(dir, sourceFiles({ 'svelte-gate.json': settings }));
		expect(await gate(dir)).toMatchObject({ exit: 2, status: 'error', log: expect.stringMatching(message) });
	});
});

describe('the command line', () => {
	test.each([
		[['--fial-on', 'error'], /no flag --fial-on. Did you mean "--fail-on"/],
		[['--fail-on', 'sometimes'], /--fail-on must be "error" \| "warning" \| "never", not "sometimes"/],
		[['--cache', 'maybe'], /--cache must be true \| false \| "restore-only"/],
		[['--build', '--force'], /--build needs a value/],
		[['check', 'nowhere'], /nowhere does not exist/],
		[[], /There is no package.json/]
	])('%j is a wrong call', async (args, message) => {
		expect(await cli(scratch(), args)).toMatchObject({
			status: 2,
			stdout: '',
			stderr: expect.stringMatching(message)
		});
	});

	test('--fail-on never passes with errors', async () => {
		expect(await gate(sourceLibrary({ 'lib/A.svelte': '{' }), ['--fail-on=never'])).toMatchObject({
			exit: 0,
			status: 'pass',
			findings: [{ severity: 'error' }]
		});
	});

	test('--help and --version', async () => {
		expect((await cli(scratch(), ['--help'])).stdout).toMatch(/Usage: svelte-gate[^]*--fail-on/);
		expect((await cli(scratch(), ['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
	});

	test('text has a code frame and a fix', async () => {
		const dir = sourceLibrary({ 'lib/A.svelte': `<p>\n\t\t<b></b>${imageWithoutAlt}</p>` });
		const { stdout } = await cli(dir);
		expect(stdout).toMatch(
			/^warning lib\/A.svelte:2:10 compile-warning\n.*\n {2}2 \| <b><\/b><img src="a.png" \/>\n {4}\| {8}\^\n {2}Fix: /
		);
		expect(stdout).toMatch(/svelte-gate passed: 1 warning\n$/);
	});

	test.each(['check', 'migration'])(
		'%s colours a pipe only when asked to',
		{ tags: ['slow'] },
		async (command) => {
			const dir = sourceLibrary({ 'lib/A.svelte': imageWithoutAlt });
			for (const [env, coloured] of [
				[{ CI: '' }, false],
				[{ CI: 'true' }, false],
				[{ CI: 'true', FORCE_COLOR: '0' }, false],
				[{ FORCE_COLOR: '1', NO_COLOR: '1' }, false],
				[{ FORCE_COLOR: '1' }, true]
			]) {
				const { stdout, status } = await cli(dir, [command], env);
				expect({ env, status, coloured: stdout.includes('\x1b[') }).toEqual({ env, status: 0, coloured });
				if (coloured) expect(stdout).toContain('\x1b[33m');
			}
		}
	);

	test.each([
		['{ "name": "a",\n}', /package.json:2:1 is not valid JSON/],
		[{ name: 'a', files: 'dist' }, /package.json:3:2: files must be of type Array/]
	])('a bad package.json is named: %j', async (manifest, message) => {
		const dir = scratch();
		write(dir, { 'package.json': manifest });
		expect(await cli(dir)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
	});

	test('a package with an empty name cannot be checked, and the report says why', async () => {
		const dir = scratch();
		write(dir, { 'package.json': { name: '' } });
		expect(await cli(dir)).toMatchObject({
			status: 2,
			stdout: expect.stringContaining('package.json:2:2: name must not be empty')
		});
	});
});

test.each(['', ' \n', '// Nothing yet.\n'])(
	'a settings file that holds %j means no settings',
	async (text) => {
		expect((await cli(sourceLibrary({ 'svelte-gate.json': text }), ['packages'])).stdout).toBe('["."]\n');
	}
);

test("in the settings, a keyword's case and spaces do not matter", async () => {
	const settings = { 'fail-on': ' Warning ', cache: 'FALSE', rules: { 'types-absent': 'Warning ' } };
	const dir = sourceLibrary(
		{ 'svelte-gate.json': settings, 'lib/index.d.ts': null },
		{ exports: { svelte: './lib/index.js' } }
	);
	expect(await gate(dir)).toMatchObject({ exit: 1, cache: 'skipped', findings: [{ severity: 'warning' }] });
});
