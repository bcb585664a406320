// The public API on a pull request.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { startGitHub } from '../support/github.ts';
import { git, sourceLibrary } from '../support/library.ts';
import { pullRequest } from '../support/pull-request.ts';
import { runAction } from '../support/runner.ts';
import { exporting } from './kiln.ts';

test("with no set-up it is described at the head's lines and fails nothing; with against it fails", async () => {
	const github = await startGitHub();
	const kept = ['a', 'b', 'c', 'd', 'glaze'];
	const origin = sourceLibrary(exporting(...kept, 'fire'));
	const run = (pull, inputs) =>
		runAction(pull.dir, { ...pull, github, inputs: { comment: 'true', ...inputs } });

	// Main gains two lines above the change, after the branch has left it.
	const { 'lib/index.d.ts': types } = exporting(...kept, 'fire');
	const pull = pullRequest(origin, exporting(...kept, 'cool'), {
		'lib/index.d.ts': `// One.\n// Two.\n${types}`
	});
	const push = await runAction(origin, { github });
	expect(push.outputs).toMatchObject({ status: 'pass', 'api-needs': '', 'notes-file': '' });

	const quiet = await run(pullRequest(origin, { 'README.md': 'Hello.\n' }));
	expect(quiet.outputs).toMatchObject({ status: 'pass', 'api-needs': 'patch' });
	expect(quiet.summary).not.toContain('Public API');
	expect(github.comments).toEqual([]);

	const described = await run(pull);
	expect(described).toMatchObject({
		status: 0,
		annotations: [],
		outputs: { errors: '0', 'api-needs': 'major' }
	});
	expect(described.report.packages[0].api).toMatchObject({
		against: git(origin, 'rev-parse', 'main'),
		changes: [{ name: 'fire' }, { name: 'cool', line: 8 }]
	});
	expect(fs.readFileSync(described.outputs['notes-file'], 'utf8')).toBe(
		'### Breaking changes\n\n- `fire` was removed.\n\n### Additions\n\n- `cool` was added.\n'
	);
	const file = `${github.env.GITHUB_SERVER_URL}/acme/kiln/blob/${pull.head}/lib/index.d.ts`;
	for (const text of [described.summary, github.comments[0].body]) {
		expect(text).toContain('### Public API');
		expect(text).toContain(`<code>fire</code> was removed. ([<code>lib/index.d.ts</code>](${file}))`);
		expect(text).toContain(`<code>cool</code> was added. ([<code>lib/index.d.ts:6</code>](${file}#L6))`);
	}

	expect(await run(pull, { against: 'base' })).toMatchObject({
		status: 1,
		annotations: [
			{ level: 'error', file: 'lib/index.d.ts', message: expect.stringContaining('`fire` was removed') }
		],
		outputs: { status: 'fail', 'api-needs': 'major' }
	});
});
