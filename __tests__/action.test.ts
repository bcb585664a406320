import path from 'node:path';
import { expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import { startGitHub } from './support/github.ts';
import {
	below,
	builds,
	clone,
	copiedLibrary,
	imageWithoutAlt,
	install,
	read,
	repository,
	sourceLibrary,
	tree,
	untypedFiles,
	write
} from './support/library.ts';
import { runAction } from './support/runner.ts';

const photo = { 'lib/Photo.svelte': imageWithoutAlt };

test('the tests run on the Node that the runner gives the action', () =>
	expect(process.version).toMatch(/^v24\./));

test('with no token: annotations from the git root, worst first, a summary, outputs, and the same findings as the CLI', async () => {
	const dir = repository(
		below('ui', untypedFiles({ 'src/lib/A.svelte': imageWithoutAlt, 'src/lib/B.svelte': '\n<p>{$$x}</p>' })),
		null
	);
	install(path.join(dir, 'ui'));
	const run = await runAction(dir, { github: await startGitHub(), inputs: { packages: 'ui', token: '' } });
	expect(run.annotations).toMatchObject([
		{ level: 'error', file: 'ui/src/lib/B.svelte', line: '2', col: '5', title: 'svelte-gate: compile-error' },
		{
			level: 'warning',
			file: 'ui/src/lib/A.svelte',
			line: '1',
			col: '1',
			message: expect.stringMatching(/^ui\/src\/lib\/A.svelte:1:1: [^]*\nFix: /)
		}
	]);
	expect(run).toMatchObject({
		status: 1,
		outputs: { status: 'fail', errors: '1', warnings: '1', 'cache-hit': 'false', packages: '["ui"]' }
	});
	expect(run.summary).toMatch(
		/svelte-gate failed[^]*https:\/\/github.com\/acme\/kiln\/blob\/\w{40}\/ui\/src\/lib\/B.svelte#L2/
	);
	expect((await gate(dir, ['ui'])).findings).toEqual(run.report.findings);
});

test.each([false, true])(
	'a fresh clone hits the real cache client (Enterprise Server: %s)',
	async (enterprise) => {
		const github = await startGitHub({ enterprise });
		const dir = copiedLibrary(photo);
		const first = await runAction(dir, { github });
		const fresh = clone(dir);
		const second = await runAction(fresh, { github });
		expect([first, second].map(({ outputs }) => outputs['cache-hit'])).toEqual(['false', 'true']);
		expect(builds(fresh)).toBe(0);
		expect(tree(path.join(fresh, 'dist'))).toEqual(tree(path.join(dir, 'dist')));
		expect(second.annotations).toEqual(first.annotations);
		expect(
			github.requests.some(({ line }) => line.includes(enterprise ? '/_apis/artifactcache/' : '/twirp/'))
		).toBe(true);
	}
);

test.each([
	['is unreachable', (github) => github.stop()],
	['refuses', (github) => github.fail(/twirp/, { status: 403 })],
	['holds a corrupt archive', (github) => (github.entries[0].bytes = Buffer.from('not an archive'))]
])('a cache service that %s costs a rebuild and no annotation', { tags: ['slow'] }, async (_name, damage) => {
	const github = await startGitHub();
	const dir = copiedLibrary(photo);
	const first = await runAction(dir, { github });
	await damage(github);
	const second = await runAction(dir, { github });
	expect(second).toMatchObject({
		status: 0,
		annotations: first.annotations,
		log: expect.stringContaining('the cache could not be read')
	});
	expect(builds(dir)).toBe(2);
});

test('past the cap, the log says so and still has every place', async () => {
	const run = await runAction(sourceLibrary({ 'lib/A.svelte': imageWithoutAlt.repeat(13) }), {
		github: await startGitHub()
	});
	expect(run.commands).toHaveLength(10);
	expect(run.log).toContain('10 of 13 warnings');
	for (let line = 1; line <= 13; line++) expect(run.log).toContain(`lib/A.svelte:${line}:1`);
});

test('a dirty workspace fails by default', async () => {
	const dir = sourceLibrary();
	write(dir, { '.npmrc': '' });
	expect(await runAction(dir, { github: await startGitHub() })).toMatchObject({
		status: 1,
		annotations: [{ level: 'error', file: '.npmrc' }]
	});
});

test('project code sees no token and no command file', async () => {
	const dump = (name) => `fs.writeFileSync('node_modules/${name}', JSON.stringify(process.env));`;
	const dir = copiedLibrary(
		{ 'svelte.config.js': `import fs from 'node:fs'; ${dump('config')} export default {};` },
		{},
		dump('build')
	);
	await runAction(dir, { github: await startGitHub(), inputs: { 'cache-config': 'hunter2' } });
	for (const name of ['build', 'config']) {
		expect(read(dir, `node_modules/${name}`)).toContain('GITHUB_REPOSITORY');
		expect(read(dir, `node_modules/${name}`)).not.toMatch(/hunter2|-token|GITHUB_(OUTPUT|ENV|STEP_SUMMARY)/);
	}
});

test('nothing that the project prints or names becomes a command', async () => {
	const noise = "console.log('::error::a\\n  ::add-mask::b\\r::warning::c ##[error]d');";
	const dir = copiedLibrary(
		{ 'svelte.config.js': `${noise} export default {};` },
		{},
		`${noise} process.exit(1);`
	);
	write(dir, { '##[warning]e, f%0A.txt': '' });
	const { commands } = await runAction(dir, { github: await startGitHub() });
	expect(commands.map(({ level, file }) => `${level} ${file}`)).toEqual([
		'error ##[warning]e, f%0A.txt',
		'error package.json'
	]);
});

test('a wrong input is status error, with outputs', async () => {
	const run = await runAction(sourceLibrary(), { github: await startGitHub(), inputs: { dirty: 'maybe' } });
	expect(run).toMatchObject({
		status: 2,
		outputs: { status: 'error' },
		annotations: [{ message: expect.stringContaining('The input "dirty" must be') }]
	});
});
