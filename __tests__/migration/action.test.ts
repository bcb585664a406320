import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseHistory, printHistory, withPoint } from '../../src/migration/history.ts';
import { bot } from '../support/github-rest.ts';
import { startGitHub } from '../support/github.ts';
import { commit, git, repository, script } from '../support/library.ts';
import { pullRequest } from '../support/pull-request.ts';
import { runAction } from '../support/runner.ts';

const legacy = script('export let a;', '{a}');
const app = () => repository({ 'package.json': {}, 'A.svelte': legacy, 'B.svelte': legacy }, null);
const scheduled = (dir, github) =>
	runAction(dir, { github, event: 'schedule', inputs: { mode: 'migration' } });
const pointsOf = ({ body }) => JSON.parse(/history (.*) -->/.exec(body)[1]).points.map(([, done]) => done);

test("three runs leave one issue with three points, and people's text; it closes at 100% and reopens on a relapse", async () => {
	const [github, dir] = [await startGitHub(), app()];
	const first = await scheduled(dir, github);
	expect(first.outputs).toMatchObject({ status: 'pass', 'migration-percent': '0' });
	expect(fs.readFileSync(first.outputs['html-file'], 'utf8')).toContain('<!doctype html>');
	git(dir, 'apply', '--check', first.outputs['patch-file']);

	const [issue] = github.issues;
	// Saving an edit in the browser turns every line end into CRLF.
	issue.body = `Owner: the UI team $&\n${issue.body}\nNotes`.replaceAll('\n', '\r\n');
	await scheduled(dir, github);
	commit(dir, { 'A.svelte': '' });
	await scheduled(dir, github);
	expect(github.issues).toMatchObject([{ state: 'open', title: 'Svelte 5 migration' }]);
	expect(pointsOf(issue)).toEqual([0, 0, 1]);
	expect(issue.body).toMatch(
		/^Owner: the UI team \$&\r\n[^]*50%[^]*\+50 percentage points[^]*```mermaid[^]*line \[0, 0, 50\][^]*Next steps[^]*\r\nNotes$/
	);

	commit(dir, { 'B.svelte': '' });
	await scheduled(dir, github);
	expect(issue.state).toBe('closed');
	commit(dir, { 'C.svelte': legacy });
	await scheduled(dir, github);
	expect(github.issues).toMatchObject([{ state: 'open' }]);
});

test("it is found on a later page, and a person's copy or a pull request is not it", async () => {
	const [github, dir] = [await startGitHub(), app()];
	await scheduled(dir, github);
	const [issue] = github.issues;
	const others = Array.from({ length: 240 }, (_, index) => ({
		number: index + 2,
		state: 'open',
		body: issue.body,
		...(index % 2 ? { user: bot, pull_request: {} } : { user: { login: 'someone', type: 'User' } })
	}));
	github.issues.push(...structuredClone(others));
	await scheduled(dir, github);
	expect(pointsOf(issue)).toHaveLength(2);
	expect(github.issues.slice(1)).toEqual(others);
});

test.each([
	['a newer format', (body) => body.replace('"format":1', '"format":2'), /format of a newer svelte-gate/],
	['a damaged history', (body) => body.replace('"points":[', '"points":'), /history is damaged/],
	['no closing marker', (body) => body.replace(/<!-- svelte-gate history.*/, ''), /lost its closing marker/]
])('an issue with %s is left as it is', async (_name, spoil, message) => {
	const [github, dir] = [await startGitHub(), app()];
	await scheduled(dir, github);
	const body = (github.issues[0].body = spoil(github.issues[0].body));
	expect(await scheduled(dir, github)).toMatchObject({ status: 0, log: expect.stringMatching(message) });
	expect(github.issues).toMatchObject([{ body }]);
});

test.each([
	[410, /issues are turned off/],
	[403, /"issues: write"/]
])('on a %i the job summary holds the report', async (status, message) => {
	const github = await startGitHub();
	github.fail(/^POST .*issues/, { status });
	expect(await scheduled(app(), github)).toMatchObject({
		status: 0,
		log: expect.stringMatching(message),
		summary: expect.stringContaining('Svelte 5 migration: 0%')
	});
});

test('a large report is cut to fit the issue', async () => {
	const github = await startGitHub();
	const files = Array.from({ length: 300 }, (_, index) => [
		`src/${'é'.repeat(40)}${index}.svelte`,
		'<slot name="a" />'
	]);
	await scheduled(repository(Object.fromEntries(files), null), github);
	expect(github.issues[0].body).toMatch(/<\/details>\n\n_\d+ more lines did not fit/);
});

test('on a pull request it annotates what is added, and keeps no issue', async () => {
	const github = await startGitHub();
	const pull = pullRequest(app(), { 'A.svelte': `${legacy}<slot />` });
	expect(
		await runAction(pull.dir, { ...pull, github, inputs: { mode: 'migration', 'fail-on': 'warning' } })
	).toMatchObject({
		status: 1,
		annotations: [{ level: 'warning', file: 'A.svelte', line: '5' }]
	});
	expect(github.issues).toEqual([]);
});

test('format 1 of the history opens whole', () => {
	expect(parseHistory('{"format":1,"points":[["2026-01-05",1,2,3,4]]}')).toEqual([
		{ date: '2026-01-05', done: 1, automatic: 2, review: 3, manual: 4, total: 10 }
	]);
});

test('the history stays bounded, and keeps its first point and its last fifty', () => {
	fc.assert(
		fc.property(fc.array(fc.nat(30), { minLength: 1, maxLength: 300, size: 'max' }), (gaps) => {
			let day = 0;
			const all = gaps.map((gap, done) => ({
				date: new Date((day += gap) * 864e5).toISOString().slice(0, 10),
				done,
				automatic: 0,
				review: 0,
				manual: 0,
				total: done
			}));
			const kept = parseHistory(printHistory(all.reduce(withPoint, [])));
			expect(kept).toHaveLength(Math.min(all.length, 104));
			expect([kept[0], ...kept.slice(-50)]).toEqual([all[0], ...all.slice(-50)]);
		}),
		{ seed: 5, numRuns: 30 }
	);
});
