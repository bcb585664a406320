import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { expect, test } from 'vitest';
import { frameworks } from '../../src/collect/frameworks/tables.ts';
import { gate } from '../support/cli.ts';
import { gateInProcess } from '../support/in-process.ts';
import { commit, script, sourceFolder, sourceLibrary } from '../support/library.ts';

const kit = '@sveltejs/kit';
const peers = (ranges) => ({ peerDependencies: { svelte: '^5.0.0', ...ranges } });
const check = (dir) => gate(dir, ['--cache', 'false']);
const aboutRanges = ({ findings }) => findings.filter(({ rule }) => rule.endsWith('range-too-low'));

test.each([
	['svelte', '^4.0.0 || ^5.0.0', script('let { a } = $props();', '{a}'), 'Svelte 4'],
	[kit, '>=1.0.0', script("import { page } from '$app/state';", '{page.status}'), 'SvelteKit 1']
])('dropping a major of %s is advice that names the entry', async (name, range, code, major) => {
	const exports = { '.': { svelte: './lib/index.js' }, './debug': { svelte: './lib/_Debug.svelte' } };
	const dir = sourceFolder({ 'lib/_Debug.svelte': code }, { ...peers({ [name]: range }), exports });
	const [finding] = aboutRanges(await gateInProcess(dir));
	expect(finding.fix).toContain('in the entry `./debug`');
	expect(finding.fix).toContain(`To keep ${major},`);
	expect(finding.edits).toBeUndefined();
});

/** Replaces an installed package by a copy that is one minor past our tables, and gives that version. */
function installNewer(dir, name, edits) {
	const folder = path.join(dir, 'node_modules', name);
	const top = path.join(dir, 'node_modules', name.split('/')[0]);
	const shared = fs.realpathSync(top);
	fs.unlinkSync(top);
	fs.cpSync(shared, top, { recursive: true });
	const version = semver.inc(frameworks[name].latest, 'minor');
	const bump = (text) => JSON.stringify({ ...JSON.parse(text), version });
	for (const [file, edit] of Object.entries({ ...edits, 'package.json': bump }))
		fs.writeFileSync(path.join(folder, file), edit(fs.readFileSync(path.join(folder, file), 'utf8')));
	return version;
}

const withValue = (text) => `${text}\nexport function glaze() {}\n`;
const newerSvelte = {
	'src/index-client.js': withValue,
	'src/index-server.js': withValue,
	'types/index.d.ts': (text) => text.replace("declare module 'svelte' {", '$&\n\texport type Glaze = string;')
};

test.each([
	['a value', 'svelte', 'error', { 'lib/a.js': "export { glaze, onMount } from 'svelte';" }, newerSvelte],
	[
		'a type',
		'svelte',
		'warning',
		{ 'lib/index.d.ts': "export type { Glaze, Snippet } from 'svelte';" },
		newerSvelte
	],
	[
		'a value',
		kit,
		'error',
		{ 'lib/a.js': "export { glaze, enhance } from '$app/forms';" },
		{ 'src/runtime/app/forms/index.js': withValue }
	]
])(
	'%s that only the installed %s has needs more than our tables know',
	{ tags: ['bundle'] },
	async (_what, name, severity, files, edits) => {
		const { latest } = frameworks[name];
		const dir = sourceLibrary(files, peers({ [name]: `^${latest}` }), name === kit ? 'kit3' : 'svelte5');
		const version = installNewer(dir, name, edits);
		const [finding, ...others] = aboutRanges(await check(dir));
		expect([finding.severity, finding.edits, others]).toEqual([severity, undefined, []]);
		expect(finding.message).toMatch(/`glaze`/i);
		expect(finding.message).toContain(`newer than ${latest} (the installed ${version} has it)`);
		expect(finding.message).not.toContain('other place');
		expect(finding.fix).toContain(`"${name}": "^${version}"`);

		const manifest = path.join(dir, 'package.json');
		fs.writeFileSync(manifest, fs.readFileSync(manifest, 'utf8').replace(`^${latest}`, `^${version}`));
		commit(dir);
		const report = await check(dir);
		expect([report.failures, aboutRanges(report)]).toEqual([[], []]);
	}
);

test('a newer Svelte that cannot be read is a skipped check', { tags: ['bundle'] }, async () => {
	const dir = sourceLibrary({ 'lib/a.js': "export { onMount } from 'svelte';" });
	installNewer(dir, 'svelte', { 'src/index-client.js': (text) => `${text}\nexport * from './absent.js';` });
	expect(JSON.stringify(await check(dir))).toMatch(/exports that svelte added after.*absent\.js is missing/);
});
