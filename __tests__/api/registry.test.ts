// `against: npm:…` with the real npm, and a registry on loopback.
import { once } from 'node:events';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { gate } from '../support/cli.ts';
import { below, repository, scratch, sourceFiles, write } from '../support/library.ts';
import { changesOf, exporting, skipOf, tarball } from './kiln.ts';

/** Holds 0.9.0 of one package, and 1.0.0 as `latest`, published just now. With a token, it answers nobody else. */
async function startRegistry(name, { token, hasTarball = true } = {}) {
	const requests = [];
	const server = http.createServer(({ url: target, headers }, response) => {
		const asked = decodeURIComponent(target);
		requests.push(asked);
		if (token && headers.authorization !== `Bearer ${token}`) return response.writeHead(401).end('{}');
		if (asked === '/download/1.0.0' && hasTarball)
			return response.end(tarball(exporting('fire', 'glaze'), { name }));
		if (asked !== `/${name}`) return response.writeHead(404).end('{}');
		const release = (version) => ({ name, version, dist: { tarball: `${url}download/${version}` } });
		const versions = { '0.9.0': release('0.9.0'), '1.0.0': release('1.0.0') };
		const time = { '0.9.0': '2020-01-01T00:00:00.000Z', '1.0.0': new Date().toISOString() };
		response.end(JSON.stringify({ name, 'dist-tags': { latest: '1.0.0' }, versions, time }));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	const url = `http://127.0.0.1:${server.address().port}/`;
	const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
	onTestFinished(stop);
	return { url, requests, stop };
}

const next = (manifest) => sourceFiles(exporting('glaze'), { version: '1.1.0', ...manifest });
const library = (manifest) => repository(next(manifest), null);

/** The default registry is always one of the test's, and the settings of whoever runs the tests are left out. */
const run = (dir, { url }, against, env = {}, args = []) =>
	gate(dir, against ? [...args, '--against', against] : args, {
		npm_config_registry: url,
		NPM_CONFIG_REGISTRY: url,
		npm_config_userconfig: path.join(scratch(), 'npmrc'),
		npm_config_noproxy: '127.0.0.1',
		...env
	});

const lostFire = ['major export-removed fire'];
const failing = (message) => ({
	exit: 2,
	status: 'error',
	failures: [{ message: expect.stringMatching(message) }]
});

test('the registry is asked for npm: only, and anew on a cache hit', async () => {
	const [registry, dir] = [await startRegistry('kiln'), library()];
	for (const against of [undefined, 'none', 'base']) expect((await run(dir, registry, against)).exit).toBe(0);
	expect(await run(dir, registry, 'npm:^1.0.0')).toMatchObject(failing(/neither a tag nor an exact version/));
	expect(await run(dir, registry, 'npm:../other')).toMatchObject(
		failing(/neither a tag nor an exact version/)
	);
	expect(registry.requests).toEqual([]);

	const report = await run(dir, registry, 'npm:latest');
	expect(report).toMatchObject({ exit: 1, cache: 'hit', packages: [{ api: { against: '1.0.0' } }] });
	expect(changesOf(report)).toEqual(lostFire);
	expect(await run(dir, registry, 'npm:next')).toMatchObject(
		failing(/has kiln, but no tag or version "next"/)
	);

	await registry.stop();
	expect(await run(dir, registry, 'npm:latest')).toMatchObject(
		failing(/could not fetch kiln@latest \(ECONNREFUSED\)/)
	);
});

test("a scope's registry and token come from the root's .npmrc, though the package has its own", async () => {
	const name = '@acme/kiln';
	const [usual, scoped] = [await startRegistry('other'), await startRegistry(name, { token: 'hunter2' })];
	const root = repository(
		{
			'package.json': { private: true, workspaces: ['kiln'] },
			'.npmrc': `@acme:registry=${scoped.url}\n${scoped.url.replace('http:', '')}:_authToken=\${KILN_TOKEN}`,
			...below('kiln', { ...next({ name }), '.npmrc': 'engine-strict=true\n' })
		},
		null
	);
	const report = await run(root, usual, 'npm:1.0.0', { KILN_TOKEN: 'hunter2' });
	expect(changesOf(report)).toEqual(lostFire);
	const refused = await run(root, usual, 'npm:1.0.0', { KILN_TOKEN: 'hunter3' });
	expect(refused).toMatchObject(failing(/E401/));
	expect(JSON.stringify([report, refused])).not.toContain('hunter');
	expect(usual.requests).toEqual([]);
});

test('publishConfig.registry wins over the default', async () => {
	const [usual, own] = [await startRegistry('other'), await startRegistry('kiln')];
	const report = await run(library({ publishConfig: { registry: own.url } }), usual, 'npm:latest');
	expect([changesOf(report), usual.requests]).toEqual([lostFire, []]);
});

test('a package that was never published is skipped, but a release without its tarball is status error', async () => {
	const dir = library();
	const { url } = await startRegistry('other');
	const report = await run(dir, { url: url.replace('//', '//hunter1:hunter2@') }, 'npm:latest');
	expect([report.exit, changesOf(report)]).toEqual([0, undefined]);
	expect(skipOf(report)).toBe(`kiln was never published to ${url}, or that registry hides it from this user`);
	const hollow = await startRegistry('kiln', { hasTarball: false });
	expect(await run(dir, hollow, 'npm:latest')).toMatchObject(failing(/E404/));
});

test.each(['min-release-age=7', 'before=2021-01-01'])('%s does not hide the latest release', async (line) => {
	const dir = repository({ ...next(), '.npmrc': line }, null);
	const report = await run(dir, await startRegistry('kiln'), 'latest');
	expect([report.packages[0].api.against, changesOf(report)]).toEqual(['1.0.0', lostFire]);
});

test("pnpm's registries and publishConfig.name say where to ask, for a tarball too", async () => {
	const name = '@acme/oven';
	const [usual, own] = [await startRegistry('other'), await startRegistry(name)];
	const settings = { 'pnpm-lock.yaml': '', 'pnpm-workspace.yaml': `registries:\n  '@acme': ${own.url}\n` };
	const dir = repository({ ...next({ publishConfig: { name } }), ...settings }, null);
	expect(changesOf(await run(dir, usual, '1.0.0'))).toEqual(lostFire);
	write(dir, { 'next.tgz': tarball(exporting('glaze'), { name, version: '1.1.0' }) });
	expect(changesOf(await run(dir, usual, 'latest', {}, ['next.tgz']))).toEqual(lostFire);
	expect(usual.requests).toEqual([]);
});

test('a checkout older than the release is told which one to name, unless a tool sets its version', async () => {
	const [registry, dir] = [await startRegistry('kiln'), library({ version: '0.9.1' })];
	expect(await run(dir, registry, 'npm:latest')).toMatchObject({
		...failing(/0\.9\.1, is older than npm:latest, which is 1\.0\.0\. Set `against` to `npm:0\.9\.0`/),
		findings: []
	});
	expect(changesOf(await run(dir, registry, 'npm:latest', {}, ['--release', 'patch']))).toEqual(lostFire);
});

test('a private package is skipped without a request', async () => {
	const registry = await startRegistry('kiln');
	const report = await run(library({ private: true }), registry, 'npm:latest');
	expect([skipOf(report), registry.requests]).toEqual(['the package is private, so no registry has it', []]);
});
