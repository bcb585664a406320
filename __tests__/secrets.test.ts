// Credentials that would be published, and the negated pattern with which Yarn 1 publishes everything.
import { generateKeyPairSync } from 'node:crypto';
import { rootCertificates } from 'node:tls';
import { expect, test } from 'vitest';
import { findSecrets } from '../src/collect/files/secrets.ts';
import { cli, gate } from './support/cli.ts';
import { commit, read, scratch, sourceLibrary, write } from './support/library.ts';
import { packWith } from './support/managers.ts';

const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const pem = privateKey.export({ type: 'pkcs8', format: 'pem' });
const env = 'PASSWORD=never-shown\n';

test('which files hold credentials', () => {
	const locked = { type: 'sec1', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'clay' };
	const secret = {
		'.env': env,
		'lib/.env.production.local': env,
		'staging.env': env,
		id_ecdsa: pem,
		'locked.key': privateKey.export(locked),
		'both.pem': `${rootCertificates[0]}\n${pem}`,
		'key.der': privateKey.export({ type: 'pkcs8', format: 'der' }),
		'account.json': { private_key: pem },
		'.npmrc': '//registry.example/:_authToken=abc\n',
		'.yarnrc.yml': 'npmAuthToken: "abc"\n'
	};
	const healthy = {
		'.env.example': env,
		'.env.local.sample': env,
		'.env.template': env,
		'example.env': env,
		'.env.d.ts': 'export {};\n',
		'studio.env': Buffer.from([0x86, 0x16, 0x87, 0x96]),
		'public.pem': publicKey.export({ type: 'spki', format: 'pem' }),
		'public.der': publicKey.export({ type: 'spki', format: 'der' }),
		'certificate.pem': rootCertificates[0],
		'README.md': pem,
		'labels.json': { hint: '-----BEGIN PRIVATE KEY-----\n...\n-----END PRIVATE KEY-----' },
		'lib/.npmrc': 'engine-strict=true\n//registry.example/:_authToken=${TOKEN}\n'
	};
	const dir = scratch();
	write(dir, { ...secret, ...healthy });
	const found = findSecrets(dir, Object.keys({ ...secret, ...healthy }));
	expect(found.map(({ file }) => file)).toEqual(Object.keys(secret));
});

test('a checkout and its tarball fail, and no format shows the text', async () => {
	const dir = sourceLibrary({ 'lib/.env': env, 'lib/.env.example': env, 'lib/server.key': pem, '.env': env });
	const { tarball } = await packWith('npm 11', dir);
	for (const args of [[], [tarball]]) {
		const { exit, brief } = await gate(dir, args);
		expect([exit, brief]).toEqual([
			1,
			['error secret-packed lib/.env', 'error secret-packed lib/server.key']
		]);
	}
	for (const format of ['text', 'json', 'markdown', 'sarif']) {
		const { both } = await cli(dir, ['--format', format]);
		expect(both).toContain('lib/server.key');
		for (const text of ['never-shown', pem.split('\n')[1]]) expect(both).not.toContain(text);
	}
});

const underYarn1 = (files) =>
	sourceLibrary(
		{ '.gitignore': 'node_modules\n.env*\n', 'lib/_a.test.js': '', 'e2e/a.js': '', 'vite.config.js': '' },
		{ packageManager: 'yarn@1.22.22', files }
	);

test(
	"Yarn 1's negated pattern is one finding, and its fix keeps the secrets out",
	{ tags: ['slow'] },
	async () => {
		const dir = underYarn1(['lib', '!lib/**/*.test.*']);
		expect((await gate(dir, ['--cache', 'false'])).brief).toEqual([
			expect.stringMatching(/^notice files-negation package.json:/)
		]);

		write(dir, { '.env': env, '.env.local': env });
		const { brief, findings } = await gate(dir, ['--cache', 'false']);
		expect([brief, findings[0].others.length]).toEqual([['error secret-packed .env'], 1]);
		expect(findings[0].fix).toMatch(/^Remove "!lib\/\*\*\/\*\.test\.\*" from "files".*Yarn 1/);
		expect((await packWith('yarn 1', dir)).files).toContain('.env');

		commit(dir, { 'package.json': { ...JSON.parse(read(dir, 'package.json')), files: ['lib'] } });
		expect((await gate(dir)).exit).toBe(0);
		expect((await packWith('yarn 1', dir)).files).not.toContain('.env');
	}
);

test('under Yarn 1, no advice or edit adds a negated pattern', async () => {
	const { findings } = await gate(underYarn1(['lib']));
	expect(findings.map(({ rule, edits, fix }) => [rule, edits, fix])).toEqual([
		['tests-packed', undefined, expect.stringContaining('Do not use a "!" pattern')]
	]);
});

test.each([
	['Yarn 1', () => underYarn1(['lib', '!lib/**/*.test.*'])],
	[
		'an .npmignore',
		() =>
			sourceLibrary({ '.gitignore': 'node_modules\n.env\n', '.npmignore': 'docs\n' }, { files: undefined })
	]
])('a cached pass does not outlast a new ignored .env that %s lets through', async (_name, create) => {
	const dir = create();
	expect([(await gate(dir)).exit, (await gate(dir)).cache]).toEqual([0, 'hit']);
	write(dir, { '.env': env });
	expect((await gate(dir)).brief).toContain('error secret-packed .env');
});
