import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { brief, startCli } from './support/cli.ts';
import {
	below,
	builds,
	copiedLibrary,
	exists,
	imageWithoutAlt,
	packagedLibrary,
	read,
	repository,
	sourceFiles,
	untypedLibrary,
	write
} from './support/library.ts';

function watch(dir) {
	const { child, result, finished } = startCli(dir, ['check', '--watch', '--format', 'json']);
	onTestFinished(() => child.kill() && finished);
	const reports = () =>
		result.stdout
			.split('\n')
			.slice(0, -1)
			.map((line) => JSON.parse(line));
	const until = (check) => vi.waitUntil(check, { timeout: 90_000, interval: 20 });
	let seen = 0;
	return {
		until,
		result,
		/** Makes a change, and gives the reports that follow until it is idle again. */
		async after(files = {}) {
			write(dir, files);
			await until(
				() =>
					reports().length > seen &&
					result.stderr.endsWith('Watching for changes.\n') &&
					result.both.lastIndexOf('Watching') > result.both.lastIndexOf('Changed:')
			);
			const fresh = reports().slice(seen);
			seen += fresh.length;
			return fresh.map((report) => ({
				...report,
				brief: report.findings.map(brief),
				caches: report.packages.map(({ cache }) => cache)
			}));
		}
	};
}

test('follows edits and deletions, survives errors, and is not set off by its own output', async () => {
	const session = watch(
		packagedLibrary(
			{ 'src/lib/A.svelte': '' },
			{
				scripts: { package: 'svelte-package --types=false' },
				exports: { svelte: './dist/index.js' },
				devDependencies: {}
			}
		)
	);
	const errorsAndWarnings = async (files) =>
		(await session.after(files)).map((report) => report.brief.filter((line) => !line.startsWith('notice')));
	expect(await errorsAndWarnings()).toEqual([[]]);
	expect(
		await errorsAndWarnings({ 'src/lib/A.svelte': imageWithoutAlt, 'src/lib/Rule.svelte': '<br />' })
	).toEqual([['warning compile-warning src/lib/A.svelte:1:1']]);
	expect(await session.after({ 'svelte-gate.json': '{' })).toMatchObject([{ status: 'error' }]);
	expect(await errorsAndWarnings({ 'svelte-gate.json': null, 'src/lib/A.svelte': null })).toEqual([
		['error import-missing src/lib/index.ts:2:21']
	]);
});

test('redoes only the package that changed, and none for docs or settings', async () => {
	const library = (name) =>
		below(`packages/${name}`, sourceFiles({ 'lib/A.svelte': imageWithoutAlt }, { name }));
	const session = watch(
		repository({
			'package.json': { workspaces: ['packages/*'] },
			'README.md': '',
			...library('one'),
			...library('two')
		})
	);
	await session.after();
	expect(await session.after({ 'packages/two/lib/A.svelte': '' })).toMatchObject([
		{ caches: ['hit', 'miss'], findings: [{ package: 'one' }] }
	]);
	expect(
		await session.after({ 'README.md': 'a', 'svelte-gate.json': { rules: { 'compile-warning': 'off' } } })
	).toMatchObject([{ caches: ['hit', 'hit'], findings: [] }]);
});

test('an edit during the build is checked next, and is no mutation', async () => {
	const dir = copiedLibrary(
		{ 'lib/A.svelte': '' },
		{},
		"while (!fs.existsSync('node_modules/go')) await new Promise((done) => setTimeout(done, 20));"
	);
	const session = watch(dir);
	await session.until(() => exists(dir, 'node_modules/builds'));
	const reports = await session.after({ 'src/lib/A.svelte': imageWithoutAlt, 'node_modules/go': '' });
	expect(reports.map((report) => report.brief)).toEqual([
		[],
		['warning compile-warning src/lib/A.svelte:1:1']
	]);
});

test('a stash that is popped during the check leaves no stale pass', async () => {
	const dir = copiedLibrary(
		{ 'lib/A.svelte': '' },
		{},
		`import { execSync } from 'node:child_process';
		if (fs.existsSync('node_modules/stash')) {
			fs.rmSync('node_modules/stash');
			execSync('git -c user.name=t -c user.email=t@example.com stash');
			fs.cpSync('src/lib', 'dist', { recursive: true });
			execSync('git stash pop');
		}`
	);
	const session = watch(dir);
	await session.after();
	const reports = await session.after({ 'node_modules/stash': '', 'src/lib/A.svelte': imageWithoutAlt });
	expect(reports.at(-1).brief).toEqual(['warning compile-warning src/lib/A.svelte:1:1']);
});

test('follows an ignored file that a preprocessor reads', { tags: ['slow'] }, async () => {
	const dir = untypedLibrary({
		'.gitignore': 'node_modules\ndist\n.svelte-kit\ngenerated\n',
		'generated/_tokens.scss': '$brand: red;',
		'src/lib/A.svelte':
			'<p></p><style lang="scss">@use "../../generated/tokens"; p { color: tokens.$brand; }</style>'
	});
	const session = watch(dir);
	await session.after();
	await session.after({ 'generated/_tokens.scss': '$brand: blue;' });
	expect(read(dir, 'dist/A.svelte')).toContain('blue');
});

test('a build that stamps a source does not loop for ever', async () => {
	const dir = copiedLibrary({}, {}, "fs.writeFileSync('stamp.txt', String(Math.random()));");
	const session = watch(dir);
	await session.after();
	await sleep(500);
	expect([builds(dir), session.result.stderr]).toEqual([
		3,
		expect.stringContaining('stamp.txt changed during every check')
	]);
});

test('an edit gets an incremental build from the processes that wait, and a new config is not hidden by them', async () => {
	const dir = packagedLibrary();
	const session = watch(dir);
	const buildAfter = async (files) => {
		const { packages, brief } = (await session.after(files)).at(-1);
		return [packages[0].build, brief];
	};
	await session.after();
	const warning = 'warning compile-warning src/lib/Rule.svelte:1:1';
	expect(await buildAfter({ 'src/lib/Rule.svelte': imageWithoutAlt })).toEqual(['partial', [warning]]);
	const filter = 'export default { compilerOptions: { warningFilter: () => false } };';
	expect(await buildAfter({ 'svelte.config.js': filter })).toEqual(['partial', []]);
	expect(await buildAfter({ 'src/lib/Rule.svelte': '<br />' })).toEqual(['partial', []]);
	expect(exists(dir, 'dist/Rule.svelte.d.ts')).toBe(true);
});
