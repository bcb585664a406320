// The steps of our own release that can run without GitHub and npm.
import { execSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkout } from './support/cli.ts';
import { commit, folder, git, read, repository, scratch } from './support/library.ts';

test.each([
	['v1.2.0', '1.2.0', 0, /^$/],
	['v1.2.1', '1.2.0', 1, /needs v1\.2\.0/],
	['v1.2.0', 'Unreleased', 1, /is Unreleased, and must be 1\.2\.0/]
])('version 1.2.0 with the tag %s and the changelog at %s ends in %i', (tag, section, status, message) => {
	const cwd = folder(
		{ 'package.json': { version: '1.2.0' }, 'CHANGELOG.md': `## ${section}\n\n## 1.1.0\n` },
		null
	);
	const script = path.join(checkout, 'scripts/check-release.ts');
	expect(spawnSync(process.execPath, [script, tag], { cwd, encoding: 'utf8' })).toMatchObject({
		status,
		stderr: expect.stringMatching(message)
	});
});

test.skipIf(process.platform === 'win32')('the major tag follows each release', () => {
	const { run } = parse(read(checkout, '.github/workflows/release.yml')).jobs['major-tag'].steps.at(-1);
	const [origin, cwd] = [scratch(), repository({}, null)];
	git(origin, 'init', '-q', '--bare');
	git(cwd, 'remote', 'add', 'origin', origin);
	for (const tag of ['v12.0.0', 'v12.1.0']) {
		const released = commit(cwd);
		execSync(run, { cwd, env: { ...process.env, GITHUB_REF_NAME: tag }, stdio: 'pipe' });
		expect(git(origin, 'rev-parse', 'v12')).toBe(released);
	}
});
