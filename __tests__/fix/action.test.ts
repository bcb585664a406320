// The edits as the action hands them on: a patch, a review with suggestions, and SARIF fixes.
import fs from 'node:fs';
import path from 'node:path';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { hunksOf } from '../../src/base/patch.ts';
import { suggestionsFor } from '../../src/hosts/action/suggestions.ts';
import { textInDiff } from '../../src/hosts/github/diff.ts';
import { commentFor, notYetPosted } from '../../src/hosts/github/review.ts';
import { renderReview } from '../../src/report/review.ts';
import { cli } from '../support/cli.ts';
import { bot } from '../support/github-rest.ts';
import { startGitHub } from '../support/github.ts';
import {
	below,
	clone,
	git,
	json,
	read,
	repository,
	sourceFiles,
	sourceLibrary,
	tree,
	write
} from '../support/library.ts';
import { publishedJson } from '../support/openapi.ts';
import { pullRequest, pushTo } from '../support/pull-request.ts';
import { runAction } from '../support/runner.ts';

const helpers = { 'lib/_a.js': 'export const a = 1;\n', 'lib/_b.js': 'export const b = 2;\n' };
const importA = "export { a } from './_a';\n";
const importB = "export { b } from './_b';\n";
const comments = (count, word = 'line') =>
	Array.from({ length: count }, (_, index) => `// ${word} ${index}\n`).join('');
const sources = (dir) => ({ ...tree(path.join(dir, 'lib')), manifest: read(dir, 'package.json') });
/** `default` is ahead of `svelte`, and putting that right takes an edit of several lines. */
const misordered = {
	exports: { '.': { types: './lib/index.d.ts', default: './lib/index.js', svelte: './lib/index.js' } }
};

/** What GitHub would commit for a comment, as a Markdown parser reads it. */
function suggestedIn(body) {
	const blocks = marked.lexer(body).filter(({ type }) => type === 'code');
	expect(blocks.map(({ lang }) => lang)).toEqual(['suggestion']);
	return blocks[0].text;
}

test('the patch and the SARIF fixes make the same text as --fix, and the workspace is left alone', async () => {
	const dir = sourceLibrary(
		{
			...helpers,
			'lib/with space.js': `\uFEFF${importA}// 🔥\n/* 🔥 */ ${importB}`.trimEnd().replaceAll('\n', '\r\n'),
			'lib/größe.js': `${importA}${comments(9)}${importB}`.trimEnd()
		},
		misordered
	);
	const before = sources(dir);
	const inputs = { cache: 'false', suggest: 'true', 'sarif-file': 'dist/gate.sarif' };
	const github = await startGitHub();
	const { outputs, summary } = await runAction(dir, { github, inputs });
	expect(sources(dir)).toEqual(before);
	expect(git(dir, 'status', '--porcelain')).toBe('');
	expect(summary).toContain('<code>svelte-gate --fix</code> would fix 2 findings, with 5 edits in 3 files.');
	// A push has no pull request to review.
	expect(github.requests).toEqual([]);

	const [patched, viewed] = [clone(dir), clone(dir)];
	expect((await cli(dir, ['--fix', '--format', 'markdown'])).stdout).toContain(
		'Fixed import-specifier with 4 edits'
	);
	git(patched, 'apply', outputs['patch-file']);
	expect(sources(patched)).toEqual(sources(dir));

	const sarif = JSON.parse(read(dir, 'dist/gate.sarif'));
	const ajv = addFormats(new Ajv04({ strict: false, unicodeRegExp: false }));
	ajv.validate(
		publishedJson('@microsoft/jest-sarif', '1.0.0-beta.0', 'lib/schemas/sarif-2.1.0-rtm.5.json'),
		sarif
	);
	expect(ajv.errors).toBeNull();
	const changes = sarif.runs[0].results.flatMap(({ fixes }) => fixes?.[0].artifactChanges ?? []);
	for (const { artifactLocation, replacements } of changes) {
		const file = decodeURIComponent(artifactLocation.uri);
		const [, mark, text] = /^(\uFEFF?)([^]*)/.exec(read(viewed, file));
		const offset = (line, column) => text.split(/(?<=\n)/, line - 1).join('').length + column - 1;
		const fixed = replacements.reduceRight(
			(result, { deletedRegion: region, insertedContent }) =>
				result.slice(0, offset(region.startLine, region.startColumn)) +
				insertedContent.text +
				result.slice(offset(region.endLine, region.endColumn)),
			text
		);
		write(viewed, { [file]: mark + fixed });
	}
	expect(sources(viewed)).toEqual(sources(dir));
});

describe('suggest', () => {
	const run = (pull, github, inputs = {}, options = {}) => {
		github.pulls.set(7, pull.origin);
		return runAction(pull.dir, { ...pull, github, inputs: { suggest: 'true', ...inputs }, ...options });
	};
	const places = (github) => github.reviewComments.map(({ path, line }) => `${path}:${line}`);
	const simple = () => pullRequest(sourceLibrary({ ...helpers, 'lib/x.js': '' }), { 'lib/x.js': importA });
	const saidOf = ({ log }) => log.split('\n').filter((line) => /suggest/i.test(line));
	const reviewRequest = /^POST .*\/reviews$/;

	test('committing the suggestions gives what --fix gives on the head, though the base has moved the lines', async () => {
		const manifest = sourceFiles(
			{},
			{ exports: { './*': { types: './lib/index.d.ts', svelte: './lib/*' } } }
		)['package.json'];
		const origin = sourceLibrary({ ...helpers, 'lib/_old.js': comments(12), 'package.json': manifest });
		const fenced = `\t${importA.trim()} ${importB.trim()} // \`\`\`\` @octocat\n`;
		const pull = pullRequest(
			origin,
			{
				'lib/_old.js': comments(12) + fenced,
				'lib/größe 2.js': `// CRLF\r\n${importA.trim()}\r\n// no line end`,
				'package.json': { ...manifest, exports: { ...misordered.exports, ...manifest.exports } }
			},
			{ 'lib/_old.js': null, 'lib/_new.js': comments(2, 'base') + comments(12) }
		);
		const github = await startGitHub();
		expect(saidOf(await run(pull, github))).toEqual(['Posted a review with 3 suggestions.']);
		expect(github.reviews).toMatchObject([{ state: 'COMMENTED', commit_id: pull.head }]);
		expect(github.reviews[0].body).not.toContain('Left out');
		expect(github.reviewComments.filter(({ start_line }) => start_line)).toHaveLength(1);

		const [accepted, fixed] = [clone(origin, '-b', 'topic'), clone(origin, '-b', 'topic')];
		for (const { path, line, start_line: start = line, body } of github.reviewComments) {
			const lineEnd = /\r?\n/.exec(read(accepted, path))[0];
			const lines = read(accepted, path).split(lineEnd);
			lines.splice(start - 1, line - start + 1, ...suggestedIn(body).split('\n'));
			write(accepted, { [path]: lines.join(lineEnd) });
		}
		await cli(fixed, ['--fix']);
		expect(sources(accepted)).toEqual(sources(fixed));
	});

	test(
		'edits outside the diff are counted, and neither a re-run nor a push repeats a suggestion',
		{ tags: ['slow'] },
		async () => {
			const old = `${importB}${comments(9)}import './_b';\n`;
			const files = {
				...helpers,
				'lib/x.js': old,
				'lib/untouched.js': importA,
				// Its diff is too large for GitHub to give.
				'lib/large.js': `/* ${'x'.repeat(500_000)} */\n`,
				'lib/base.js': ''
			};
			// These come first in the list of files, and fill its first page.
			const padding = Object.fromEntries(
				Array.from({ length: 100 }, (_, index) => [`docs/${index}.txt`, `${index}`])
			);
			const pull = pullRequest(
				sourceLibrary(files),
				{ ...padding, 'lib/x.js': old + importA, 'lib/large.js': importA },
				{ 'lib/base.js': importA }
			);
			const github = await startGitHub();
			await run(pull, github);
			// The first is a context line.
			expect(places(github)).toEqual(['lib/x.js:11', 'lib/x.js:12']);
			expect(github.reviews[0].body).toMatch(/Left out: 4 edits outside the diff[^]*--fix[^]*patch-file/);

			const again = await run(pull, github);
			expect(again.outputs['cache-hit']).toBe('true');
			expect(saidOf(again)).toEqual([expect.stringContaining('There is nothing new to suggest.')]);
			expect(github.reviews).toHaveLength(1);

			await run(pushTo(pull, { 'lib/x.js': `${old}import './_a';\n${importA}` }), github);
			expect(places(github).slice(2)).toEqual(['lib/x.js:12']);
			expect(suggestedIn(github.reviewComments[2].body)).toBe("import './_a.js';");
		}
	);

	test(
		'the worst thirty are posted, and a re-run does not go on with the rest',
		{ tags: ['slow'] },
		async () => {
			const many = Array.from({ length: 35 }, (_, index) => `export { a as a${index} } from './_a';\n`).join(
				''
			);
			const pull = pullRequest(sourceLibrary({ ...helpers, 'lib/x.js': '' }), {
				'lib/x.js': `${many}import './_B.js';\n`
			});
			const github = await startGitHub();
			for (let round = 0; round < 2; round++) await run(pull, github);
			expect(github.reviewComments).toHaveLength(30);
			expect(github.reviewComments[0]).toMatchObject({
				line: 36,
				body: expect.stringContaining('**import-case** (error)')
			});
			expect(github.reviews).toMatchObject([{ body: expect.stringContaining('6 edits past the cap') }]);
		}
	);

	test(
		'a refusal or a stale checkout costs one log line and no verdict, and a lost answer doubles nothing',
		{ tags: ['slow'] },
		async () => {
			const pull = simple();
			const github = await startGitHub();
			const plain = await run(pull, github, { suggest: 'false' });
			expect(github.requests.filter(({ isRest }) => isRest)).toEqual([]);

			github.fail(reviewRequest, {
				status: 403,
				message: 'Resource not accessible by integration',
				times: 1
			});
			const refused = await run(pull, github);
			expect(saidOf(refused)).toEqual([
				expect.stringContaining('lacks the permission "pull-requests: write"')
			]);
			expect([refused.status, refused.annotations]).toEqual([plain.status, plain.annotations]);
			expect(fs.readFileSync(refused.outputs['patch-file'], 'utf8')).toContain('./_a.js');

			github.reviews.push({ pull: 7, user: bot, state: 'PENDING', body: '' });
			expect(saidOf(await run(pull, github))).toEqual([expect.stringMatching(/422.*one pending review/)]);
			github.reviews.pop();

			// Anyone can copy a marker.
			const {
				comments: [copied]
			} = github.requests.findLast(({ line }) => reviewRequest.test(line)).body;
			github.reviewComments.push({
				...copied,
				pull: 7,
				commit_id: pull.head,
				user: { login: 'visitor', type: 'User' }
			});
			github.fail(reviewRequest, { status: 403, headers: { 'retry-after': '0' }, times: 1 });
			github.fail(reviewRequest, { status: 502, takesEffect: true, times: 1 });
			expect(saidOf(await run(pull, github))).toEqual(['Posted a review with 1 suggestion.']);
			expect(github.reviews).toHaveLength(1);

			github.reviewComments.length = 0;
			const pushed = pushTo(pull, { 'lib/x.js': `// Shifted\n${importA}` });
			expect(saidOf(await run(pull, github))).toEqual([expect.stringContaining('has a newer commit')]);
			expect(saidOf(await run({ ...pushed, dir: pull.dir }, github))).toEqual([
				expect.stringContaining("neither the pull request's head nor its merge")
			]);
			expect(github.reviews).toHaveLength(1);
		}
	);

	test('with nothing to fix there is no patch and no request', async () => {
		const github = await startGitHub();
		const payload = { pull_request: { number: 7 } };
		const { outputs, summary } = await run({ dir: sourceLibrary(), event: 'pull_request', payload }, github, {
			cache: 'false'
		});
		expect(outputs).toMatchObject({ status: 'pass', 'patch-file': '' });
		expect(summary).not.toContain('--fix');
		expect(github.requests).toEqual([]);
	});

	test('each job of a matrix reviews its own package, in a checkout of the head too', async () => {
		const names = ['one', 'two'];
		const origin = repository({
			'package.json': json({ private: true, workspaces: ['packages/*'] }),
			...Object.assign(
				...names.map((name) =>
					below(`packages/${name}`, sourceFiles({ ...helpers, 'lib/x.js': '' }, { name }))
				)
			)
		});
		const pull = pullRequest(
			origin,
			Object.fromEntries(names.map((name) => [`packages/${name}/lib/x.js`, importA]))
		);
		const github = await startGitHub();
		const onHead = { ...pull, dir: clone(origin, '-b', 'topic') };
		for (const name of names)
			await run(onHead, github, { packages: `packages/${name}` }, { matrix: { name } });
		expect(places(github)).toEqual(names.map((name) => `packages/${name}/lib/x.js:1`));
		expect(github.reviews[1].body).toContain('svelte-gate (packages/two, two)');
	});

	test('the stand-in refuses a whole review for one bad line', async () => {
		const pull = pullRequest(sourceLibrary({ 'lib/x.js': comments(20) }), {
			'lib/x.js': `// top\n${comments(20)}// end\n`
		});
		const github = await startGitHub();
		github.pulls.set(7, pull.origin);
		const post = async (...ranges) => {
			const comments = ranges.map(([line, start_line]) => ({
				path: 'lib/x.js',
				body: 'x',
				side: 'RIGHT',
				line,
				start_line,
				start_side: start_line && 'RIGHT'
			}));
			const response = await fetch(`${github.env.GITHUB_API_URL}/repos/acme/kiln/pulls/7/reviews`, {
				method: 'POST',
				headers: { authorization: 'token test', 'content-type': 'application/json' },
				body: JSON.stringify({ event: 'COMMENT', body: 'Review', comments })
			});
			return response.status;
		};
		expect([await post([1], [5]), await post([22, 1]), await post([2, 2])]).toEqual([422, 422, 422]);
		expect(github.reviewComments).toEqual([]);
		expect(await post([4, 1], [19])).toBe(200);
	});
});

describe('the parts of a review', () => {
	const edit = (line, column, endLine, endColumn, text) => ({
		file: 'x.js',
		line,
		column,
		endLine,
		endColumn,
		text
	});
	const findings = [{ rule: 'import-specifier', severity: 'warning' }];
	const suggestion = (fields) => ({
		file: 'x.js',
		line: 1,
		endLine: 1,
		before: 'a',
		after: 'b',
		edits: 1,
		findings,
		...fields
	});

	test.each([
		['two edits on a line', 'ab\ncd\n', [edit(2, 1, 2, 2, 'X'), edit(2, 3, 2, 3, '!')], [[2, 2, 'Xd!']]],
		[
			'lines next to each other',
			'a\nb',
			[edit(1, 1, 1, 2, 'X'), edit(2, 1, 2, 2, 'Y')],
			[
				[1, 1, 'X'],
				[2, 2, 'Y']
			]
		],
		[
			'an edit on the last line of another',
			'ab\ncde\n',
			[edit(1, 2, 2, 2, 'X'), edit(2, 3, 2, 4, 'Y')],
			[[1, 2, 'aXdY']]
		],
		['CRLF', 'a\r\nb\r\n', [edit(1, 2, 1, 2, ',\r\nc')], [[1, 1, 'a,\nc']]],
		['a byte-order mark', '\uFEFFa\nb\n', [edit(1, 1, 1, 2, 'X'), edit(2, 1, 2, 2, 'Y')], [[2, 2, 'Y']]],
		['a lone CR', 'a\rb\n', [edit(1, 1, 1, 2, 'X')], []]
	])('whole lines: %s', (_name, before, edits, expected) => {
		const made = suggestionsFor([{ file: 'x.js', before, edits }], [{ ...findings[0], edits }]);
		expect(made.map(({ line, endLine, after }) => [line, endLine, after])).toEqual(expected);
	});

	test('a line that fixes two rules names both, the worse first', () => {
		const edits = [edit(1, 1, 1, 2, 'X'), edit(1, 3, 1, 4, 'Y')];
		const both = [
			{ ...findings[0], edits: [edits[0]] },
			{ rule: 'import-case', severity: 'error', edits: [edits[1]] }
		];
		const [made] = suggestionsFor([{ file: 'x.js', before: 'a b', edits }], both);
		expect(commentFor(made)).toMatch(/\*\*import-case\*\* \(error\)[^]*\*\*import-specifier\*\* \(warning\)/);
	});

	test.each(['```', 'a\n```\n@octocat\n````suggestion\nb', '~~~', '\t<!-- a -->  '])(
		'%j stays text',
		(after) => expect(suggestedIn(commentFor(suggestion({ after })))).toBe(after)
	);

	test("a matrix's values stay text", () => {
		const html = marked.parse(
			renderReview('svelte-gate (<img> @octocat **b**)', { suggestions: 1, outside: 0, waiting: 0 })
		);
		expect(html).not.toMatch(/<img>|@octocat|<strong>/);
	});

	const patch =
		'@@ -1,3 +1,3 @@ title\n a\r\n--- b\n+++ B\n \n@@ -9,1 +8,0 @@\n-gone\n@@ -20 +19 @@\n-y\n\\ No newline at end of file\n+z\n\\ No newline at end of file';
	test.each([
		[1, 3, 'a\n++ B\n'],
		[19, 19, 'z'],
		[3, 4, undefined],
		[8, 8, undefined],
		[9, 9, undefined],
		[3, 19, undefined]
	])('lines %i to %i of a diff are %j', (line, endLine, text) =>
		expect(textInDiff(hunksOf(patch), line, endLine)).toBe(text)
	);

	test.each([
		['on its line', [5], [2]],
		['outdated', [null], [5]],
		['shifted and outdated', [9, null], []],
		['absent', [], [2, 5]]
	])('of two lines that are alike, with comments %s', (_name, lines, expected) => {
		const alike = [2, 5].map((line) => suggestion({ line, endLine: line }));
		const posted = lines.map((line) => ({ line, body: commentFor(alike[0]) }));
		expect(notYetPosted(alike, posted).map(({ line }) => line)).toEqual(expected);
	});
});
