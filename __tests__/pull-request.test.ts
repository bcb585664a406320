import { describe, expect, test } from 'vitest';
import { bot } from './support/github-rest.ts';
import { startGitHub } from './support/github.ts';
import { commit, git, imageWithoutAlt, sourceLibrary } from './support/library.ts';
import { pullRequest } from './support/pull-request.ts';
import { runAction } from './support/runner.ts';

const images = (count) =>
	Array.from({ length: count }, (_, index) => `<img src="${index}.png" />\n`).join('');
const withFindings = (count) =>
	pullRequest(sourceLibrary({ 'lib/A.svelte': '' }), { 'lib/A.svelte': images(count) });
const run = (pull, github, inputs = {}, env = {}) =>
	runAction(pull.dir, { ...pull, github, inputs: { cache: 'false', ...inputs }, env });
const linesOf = (result, checkRun) => [
	...result.annotations.map(({ line }) => Number(line)),
	...(checkRun?.annotations ?? []).map(({ start_line }) => start_line)
];
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

describe('annotations', () => {
	test.each([false, true])(
		'130 findings arrive exactly once each, and three runs leave one comment (Enterprise Server: %s)',
		async (enterprise) => {
			const [github, pull] = [await startGitHub({ enterprise }), withFindings(130)];
			for (let round = 0; round < 3; round++) {
				const result = await run(pull, github, { comment: 'true' });
				expect(linesOf(result, github.checkRuns[round])).toEqual(upTo(130));
			}
			expect(github.checkRuns[0]).toMatchObject({
				name: 'svelte-gate',
				head_sha: pull.head,
				conclusion: 'success'
			});
			expect(github.comments).toHaveLength(1);
			expect(github.comments[0].body).toContain(
				`${github.env.GITHUB_SERVER_URL}/acme/kiln/blob/${pull.head}/lib/A.svelte#L1)`
			);
		}
	);

	test('ten or fewer need no request', async () => {
		const github = await startGitHub();
		expect(linesOf(await run(withFindings(10), github))).toEqual(upTo(10));
		expect(github.requests).toEqual([]);
	});

	test('past the total cap, it says what was cut', async () => {
		const github = await startGitHub();
		const result = await run(withFindings(1100), github, { comment: 'true' });
		expect(linesOf(result, github.checkRuns[0])).toEqual(upTo(1010));
		expect(result.log).toContain('The last 90 are past the cap of 1000');
		for (const text of [github.comments[0].body, github.checkRuns[0].output.summary])
			expect(text).toMatch(/The same goes for 1099 other places/);
	});

	test("lines and paths are the head's, though the base has moved and renamed the file", async () => {
		const filler = upTo(8)
			.map((line) => `<p>${line}</p>\n`)
			.join('');
		const origin = sourceLibrary(
			{ 'lib/_A.svelte': filler },
			{ exports: { './*': { types: './lib/index.d.ts', svelte: './lib/*' } } }
		);
		const pull = pullRequest(
			origin,
			{ 'lib/_A.svelte': filler + imageWithoutAlt },
			{ 'lib/_A.svelte': null, 'lib/_B.svelte': `<hr />\n<img src="b.png" />\n${filler}` }
		);
		const result = await run(pull, await startGitHub());
		expect(result.report.findings.map(({ file, line }) => [file, line])).toEqual([
			['lib/_B.svelte', 11],
			['lib/_B.svelte', 2]
		]);
		expect(result.annotations.map(({ file, line }) => [file, line])).toEqual([
			['lib/_A.svelte', '9'],
			['lib/_A.svelte', undefined]
		]);
	});

	test('new findings come first, then known ones in changed files', async () => {
		const origin = sourceLibrary({
			'lib/A.svelte': images(12),
			'lib/B.svelte': imageWithoutAlt,
			'lib/C.svelte': ''
		});
		const result = await run(
			pullRequest(origin, { 'lib/B.svelte': `${imageWithoutAlt}<hr />`, 'lib/C.svelte': imageWithoutAlt }),
			await startGitHub()
		);
		expect(result.annotations.slice(0, 3).map(({ file, title }) => `${file} ${title}`)).toEqual([
			'lib/C.svelte svelte-gate: compile-warning',
			'lib/B.svelte svelte-gate: compile-warning (known)',
			'lib/A.svelte svelte-gate: compile-warning (known)'
		]);
	});
});

describe('when the API fails, the verdict stands', () => {
	const expectVerdict = (result) => {
		expect(result).toMatchObject({
			status: 0,
			outputs: { status: 'pass', warnings: '70' },
			summary: expect.stringContaining('70 warnings')
		});
		expect(result.commands).toHaveLength(10);
	};
	const limited = {
		'x-ratelimit-remaining': '0',
		'x-ratelimit-reset': String(Math.round(Date.now() / 1000) + 36_000)
	};

	test.each([
		[
			'403',
			{ status: 403, message: 'Resource not accessible by integration' },
			/lacks the permission "checks: write"/,
			1
		],
		['404', { status: 404 }, /lacks the permission "checks: write"/, 1],
		['422', { status: 422, message: 'Invalid' }, /answered 422: Invalid/, 1],
		[
			'a 403 that is a rate limit',
			{ status: 403, headers: limited },
			/rate limit outlasts our budget of 60 s/,
			1
		],
		['a 429 that names no time', { status: 429 }, /rate limit outlasts/, 1],
		['500', { status: 500 }, /answered 500/, 3],
		['no answer', { hang: true }, /did not answer/, 3]
	])('%s', { tags: ['slow'] }, async (_name, failure, message, attempts) => {
		const github = await startGitHub();
		github.fail(/^POST .*check-runs/, failure);
		const result = await run(withFindings(70), github);
		expectVerdict(result);
		expect(result.log.split('\n').filter((line) => message.test(line))).toHaveLength(1);
		expect(github.requests.filter(({ line }) => line.startsWith('POST'))).toHaveLength(attempts);
	});

	test.each([
		['a short rate limit', { status: 429, headers: { 'retry-after': '1' } }],
		['a 500', { status: 500 }],
		['a 502 to a request that took effect', { status: 502, takesEffect: true }]
	])('%s on each write is retried, with no duplicate', { tags: ['slow'] }, async (_name, failure) => {
		const github = await startGitHub();
		for (const write of [/^POST .*check-runs/, /^PATCH .*check-runs/, /^POST .*comments/])
			github.fail(write, { ...failure, times: 1 });
		const result = await run(withFindings(70), github, { comment: 'true' });
		expectVerdict(result);
		expect([github.checkRuns.length, github.comments.length]).toEqual([1, 1]);
		expect(linesOf(result, github.checkRuns[0])).toEqual(upTo(70));
	});

	test('a read-only token cannot comment', async () => {
		const github = await startGitHub();
		github.fail(/^POST .*comments/, { status: 403 });
		const result = await run(withFindings(70), github, { comment: 'true' });
		expectVerdict(result);
		expect(result.log).toContain('Could not comment: the token lacks the permission "pull-requests: write"');
	});
});

describe('the comment', () => {
	test('is found on a later page, not in a copy by a person or another bot, and is updated when all is fixed', async () => {
		const github = await startGitHub();
		await run(withFindings(1), github, { comment: 'true' });
		const [ours] = github.comments;
		const copiers = [
			{ login: 'someone', type: 'User' },
			{ login: 'mirror[bot]', type: 'Bot' }
		];
		const others = upTo(120).map((id) => ({
			id: id + 10,
			issue: 7,
			user: copiers[id % 3] ?? bot,
			body: copiers[id % 3] ? ours.body : 'Deployed'
		}));
		github.comments.unshift(...structuredClone(others));

		await run(withFindings(0), github, { comment: 'true' });
		expect(github.comments).toEqual([...others, ours]);
		expect(ours.body).toContain('no findings');
	});

	test.each(['personal', 'app'])('is kept by a %s token too', { tags: ['slow'] }, async (token) => {
		const github = await startGitHub();
		for (const count of [1, 2]) await run(withFindings(count), github, { comment: 'true', token });
		expect(github.comments).toMatchObject([{ body: expect.stringContaining('2 warnings') }]);
	});

	test('is not started on a clean pull request', async () => {
		const github = await startGitHub();
		await run(withFindings(0), github, { comment: 'true' });
		expect(github.comments).toEqual([]);
	});
});

describe('other events', () => {
	test.each([
		['push', (base) => ({ before: base }), 0],
		['merge_group', (base) => ({ merge_group: { base_sha: base } }), 0],
		['push', () => ({ before: '0'.repeat(40) }), 1],
		['schedule', () => ({}), 1],
		['workflow_dispatch', () => ({ inputs: {} }), 1]
	])('%s', async (event, payloadOf, status) => {
		const github = await startGitHub();
		const dir = sourceLibrary({ 'lib/A.svelte': images(11) });
		const [base, sha] = [git(dir, 'rev-parse', 'HEAD'), commit(dir)];
		const inputs = { comment: 'true', 'only-new': 'true', 'fail-on': 'warning' };
		const result = await run({ dir, event, payload: payloadOf(base) }, github, inputs);
		expect(result.status).toBe(status);
		expect(result.log.includes('this event has no base')).toBe(status === 1);
		expect(github).toMatchObject({ checkRuns: [{ head_sha: sha }], comments: [] });
	});

	test("the check run's title says why errors passed", async () => {
		const github = await startGitHub();
		const dir = sourceLibrary({ 'lib/A.svelte': `${images(11)}<script>import 'glaze';</script>` });
		const payload = { before: git(dir, 'rev-parse', 'HEAD') };
		commit(dir);
		await run({ dir, event: 'push', payload }, github, { 'fail-on': 'never' });
		expect(github.checkRuns[0].output.title).toMatch(/^passed: 1 error.*It passed because .*never/);
	});

	test('pull_request_target gets a warning, which takes no finding its place', async () => {
		const github = await startGitHub();
		const result = await run({ ...withFindings(10), event: 'pull_request_target' }, github);
		expect(result.commands[0].message).toContain('pull_request_target');
		expect([result.commands.length, github.checkRuns[0].annotations.length]).toEqual([10, 1]);
	});
});
