// What declares a break, and which registry is asked: the functions alone.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { breakingBump, isDeclaredByChangeset, isDeclaredByVersion } from '../../src/collect/api/declared.ts';
import { registryFlags } from '../../src/collect/api/registry-choice.ts';
import { apiBreak } from '../../src/rules/index.ts';
import { below, scratch, write } from '../support/library.ts';
import { changeset } from './kiln.ts';

/** A package two folders below the root that holds the files. */
function placeWith(files) {
	const root = scratch();
	write(root, { 'packages/kiln/package.json': {}, ...files });
	return { root, dir: path.join(root, 'packages/kiln') };
}

test.each([
	['1.2.0', '2.0.0', undefined, true],
	['1.2.0', '1.3.0', undefined, false],
	['1.2.0', '1.2.0', undefined, false],
	['0.2.0', '0.3.0', undefined, true],
	['0.2.0', '1.0.0', undefined, true],
	['0.2.0', '0.2.1', undefined, false],
	['0.0.1', '0.0.2', undefined, true],
	['1.2.0', '1.3.0-next.0', undefined, true],
	['2.0.0-next.1', '2.0.0', undefined, true],
	// A version that a release tool replaces says nothing.
	['1.2.0', '0.0.0-development', undefined, false],
	['0.0.0-development', '0.0.0-development', undefined, false],
	['2.1.0', '1.0.0', undefined, false],
	[undefined, undefined, undefined, false],
	['1.2.0', '1.2.0', 'major', true],
	['1.2.0', '1.2.0', 'minor', false],
	['0.2.0', '0.2.0', 'minor', true],
	['0.2.0', '0.2.0', 'patch', false],
	[undefined, undefined, 'major', true]
])('from %s to %s, with release %s, a break is declared: %s', (earlier, current, release, wanted) => {
	expect(isDeclaredByVersion(earlier, current, release)).toBe(wanted);
});

test.each([
	['1.2.0', 'set the version to `2.0.0`, add a `major` changeset, or set `release` to `major`.'],
	['0.2.5', 'set the version to `0.3.0`, add a `minor` changeset, or set `release` to `minor`.'],
	['0.0.0-development', 'add a `major` changeset, or set `release` to `major`.']
])('after %s, the fix says how to declare the break', (earlier, advice) => {
	const changes = ['major', 'minor'].map((needs) => ({ needs, kind: 'export-removed', name: 'fire' }));
	expect(
		apiBreak
			.check({ api: { breaks: changes.filter(({ needs }) => needs === 'major'), ...breakingBump(earlier) } })
			.map(({ fix }) => fix)
	).toEqual([`Restore \`fire\` as the earlier release had it, or declare the break: ${advice}`]);
});

describe('changesets', () => {
	const declares = (files, earlier = '1.0.0') =>
		isDeclaredByChangeset(earlier, '@acme/kiln', placeWith(below('.changeset', files)));
	const major = changeset('@acme/kiln', 'major');
	const minor = changeset('@acme/kiln', 'minor');
	const consumed = (release, entry) => ({
		'a.md': major,
		'ledger.yaml': JSON.stringify({ [release]: entry })
	});

	test.each(['- a', 'kiln@2.0.0: a', 'a: ['])('the ledger %j is refused by name', (text) => {
		expect(() => declares({ 'a.md': major, 'ledger.yaml': text })).toThrow(/ledger\.yaml is not (a )?valid/);
	});

	test.each([
		['a major', true, { 'a.md': minor, 'b.md': major }],
		['a minor', false, { 'a.md': minor }],
		['a minor under 1.0', true, { 'a.md': minor }, '0.4.0'],
		["another package's major", false, { 'a.md': changeset('@acme/kiln-icons', 'major') }],
		['a major in the summary', false, { 'a.md': `${minor}\n${major}` }],
		['one of two packages', true, { 'a.md': '---\nclay: none\n"@acme/kiln": "major"\n---' }],
		['CRLF', true, { 'a.md': major.replaceAll('\n', '\r\n') }],
		['an empty one', false, { 'a.md': '---\n---\n' }],
		['files that are none', false, { 'README.md': '# Hello', 'config.json': {}, 'a.txt': major }],
		['pre mode', true, { 'pre.json': { mode: 'pre' } }],
		['pre mode that was left', false, { 'pre.json': { mode: 'exit' } }],
		['a major by folder', true, { 'a.md': changeset('./packages/kiln', 'major') }],
		['a consumed major', false, consumed('@acme/kiln@2.0.0', { dir: 'packages/kiln', intents: ['a'] })],
		[
			'one consumed under a former name',
			false,
			consumed('oven@2.0.0', { dir: 'packages/kiln', intents: ['a'] })
		],
		['one in a plain list', false, consumed('@acme/kiln@2.0.0', ['a'])],
		['one that only another package consumed', true, consumed('clay@2.0.0', { dir: 'clay', intents: ['a'] })],
		['one beside a consumed one', true, consumed('@acme/kiln@2.0.0', ['b'])],
		['no folder', false, {}]
	])('%s declares a break: %s', (_title, wanted, files, earlier) => {
		expect(declares(files, earlier)).toBe(wanted);
	});

	test.each([
		['A change.\n', 'it does not start with front matter'],
		['---\n@acme/kiln: major\n---\n', 'Plain value cannot start with reserved character @'],
		['---\n- kiln\n---\n', 'its front matter must map package names to bumps'],
		[changeset('clay', 'huge'), 'the bump of clay must be major, minor, patch or none']
	])('%j is refused by name', (text, why) => {
		expect(() => declares({ 'odd.md': text })).toThrow(`.changeset/odd.md is not a valid changeset: ${why}`);
	});
});

describe('the flags that choose the registry', () => {
	const [a, b] = ['https://a.test/', 'https://b.test/'];
	const flagsOf = (name, { yarnrc, files = {}, ...origin }) =>
		registryFlags(name, {
			...placeWith(yarnrc ? { '.yarnrc.yml': yarnrc } : files),
			env: { HOST: 'b.test' },
			manager: yarnrc ? 'yarn' : 'npm',
			...origin
		});
	const pnpm = (text) => ({ manager: 'pnpm', files: { 'pnpm-workspace.yaml': text } });
	const yarn1 = (text, more) => ({ manager: 'yarn-classic', files: { '.yarnrc': text, ...more } });
	const bun = (text) => ({ manager: 'bun', files: { 'bunfig.toml': text } });
	const mixed = [`--registry=${a}`, `--@acme:registry=${b}`];
	const both = (url) => [`--registry=${url}`, `--@acme:registry=${url}`];

	test.each([
		['kiln', {}, []],
		['@acme/kiln', { publishConfig: { registry: a } }, [`--registry=${a}`]],
		[
			'@acme/kiln',
			{ publishConfig: { '@acme:registry': a, '@other:registry': b } },
			[`--@acme:registry=${a}`]
		],
		['kiln', { yarnrc: `npmRegistryServer: ${a}\nnpmPublishRegistry: ${b}` }, [`--registry=${b}`]],
		[
			'@acme/kiln',
			{ yarnrc: `npmPublishRegistry: ${a}\nnpmScopes: {acme: {npmRegistryServer: "${b}"}}` },
			both(b)
		],
		['@acme/kiln', { yarnrc: `npmRegistryServer: ${a}`, publishConfig: { registry: b } }, both(b)],
		['kiln', { yarnrc: 'npmRegistryServer: "https://${HOST}"' }, [`--registry=${b}`]],
		['kiln', { yarnrc: 'npmRegistryServer: "https://${UNSET:-a.test}"' }, [`--registry=${a}`]],
		['kiln', { yarnrc: `npmRegistryServer: ${a}`, manager: 'pnpm' }, []],
		[
			'kiln',
			{ yarnrc: `npmRegistryServer: ${a}`, env: { YARN_NPM_PUBLISH_REGISTRY: b } },
			[`--registry=${b}`]
		],
		['@acme/kiln', pnpm(`registries: {default: "${a}", "@acme": "${b}"}`), mixed],
		['@acme/kiln', pnpm(`registries: {"${a}": {scopes: ["@"]}, "${b}": {scopes: ["@acme"]}}`), mixed],
		['kiln', pnpm(`registry: ${a}\nregistries: {"@acme": "${b}"}`), [`--registry=${a}`]],
		['kiln', pnpm('registry: https://${HOST}/'), []],
		[
			'@acme/kiln',
			{ ...pnpm(`registries: {"@acme": "${b}"}`), publishConfig: { registry: a } },
			[`--registry=${a}`]
		],
		['@acme/kiln', { manager: 'pnpm', lister: 'pnpm-11', publishConfig: { registry: a } }, both(a)],
		['@acme/kiln', yarn1(`# registry "${b}"\r\nregistry ${a}\r\n"@acme:registry" "${b}"\r\n`), mixed],
		['kiln', yarn1(`registry "${a}"`, { '.npmrc': `registry=${b}` }), []],
		[
			'@acme/kiln',
			bun(`[install]\nregistry = "${a}" # ours\n[install.scopes]\nacme = { token = "$T", url = "${b}" }`),
			mixed
		],
		['@acme/kiln', bun(`[install.registry]\nurl = "${a}"\n[install.scopes]\n"@acme" = "${b}"`), mixed]
	])('for %s with %j', (name, origin, flags) => {
		expect(flagsOf(name, origin)).toEqual(flags);
	});

	test.each([
		[
			{ publishConfig: { registry: 'ftp://me:hunter2@a.test' } },
			/^The registry for kiln in [^:]+ https URL\.$/
		],
		[{ yarnrc: 'a: [' }, /\.yarnrc\.yml is not valid YAML/]
	])('%j is refused', (origin, message) => {
		expect(() => flagsOf('kiln', origin)).toThrow(message);
	});
});
