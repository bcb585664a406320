// What is no fault of the build or the library is not blamed on them.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { installOnce, linkModules } from '../scripts/npm-packages.ts';
import { withoutCredentials } from '../src/base/process/run.ts';
import { checkout, gate, start } from './support/cli.ts';
import {
	archive,
	copiedLibrary,
	git,
	packagedFiles,
	packagedLibrary,
	read,
	repository,
	scratch,
	script,
	sourceFiles,
	sourceLibrary,
	tree,
	write
} from './support/library.ts';

const typeScript7 = { svelte: '5.61.1', '@sveltejs/package': '2.5.8', typescript: '7.1.2' };
function withTypeScript7(files) {
	const dir = repository(files, null);
	linkModules(installOnce('packager-typescript-7', typeScript7), dir);
	return dir;
}

/** Replaces the link to a shared package. */
function replacePackage(dir, name, files) {
	fs.unlinkSync(path.join(dir, 'node_modules', name));
	write(path.join(dir, 'node_modules', name), files);
}

describe('the observer of the packager', () => {
	test('does not hide what the packager says of TypeScript 7', async () => {
		const { findings } = await gate(withTypeScript7(packagedFiles({}, { devDependencies: typeScript7 })));
		expect(findings).toMatchObject([
			{ rule: 'build-failed', message: expect.stringContaining('not compatible with TypeScript 7.1.2') }
		]);
		expect(findings[0].message).not.toContain('TypeError');
	});

	test('cannot fail a build that works without it', async () => {
		// The observer replaces this function, and the packager only calls it.
		const config =
			"import ts from 'typescript';\nObject.defineProperty(ts.sys, 'fileExists', { writable: false });\nexport default {};\n";
		const dir = packagedLibrary({ 'svelte.config.js': config });
		expect(await gate(dir)).toMatchObject({
			exit: 0,
			packages: [{ build: 'whole', buildReason: expect.stringContaining('run again by itself') }]
		});
		expect(read(dir, 'dist/index.d.ts')).toContain('Rule.svelte');
	});
});

test('under TypeScript 7 the API is compared by name, and what needs types is named as skipped', async () => {
	const exporting = (...names) =>
		sourceFiles({
			'lib/index.js': names.map((name) => `export const ${name} = 1;\n`).join(''),
			'lib/index.d.ts': names.map((name) => `export declare const ${name}: number;\n`).join('')
		});
	const earlier = path.join(scratch(), 'earlier.tgz');
	fs.writeFileSync(earlier, archive(exporting('kept', 'gone')));
	const report = await gate(withTypeScript7(exporting('kept')), ['--against', earlier]);
	expect(report.status).not.toBe('error');
	expect(JSON.stringify(report.packages[0].api)).toContain('gone');
	expect(report.skipped.map(({ check }) => check)).toEqual(
		expect.arrayContaining([
			'the types in the comparison of the API',
			expect.stringContaining('the type check of the declarations')
		])
	);
});

describe('a temporary folder', () => {
	test('that is missing is an error with its path', async () => {
		const temp = path.join(scratch(), 'missing');
		const report = await gate(copiedLibrary(), [], { TMPDIR: temp, TEMP: temp });
		expect(report).toMatchObject({ exit: 2, status: 'error', findings: [] });
		expect(report.failures[0].message).toContain(temp);
	});

	// A limit on the size of files refuses a write as a full disk does, and needs no privileges.
	test.runIf(process.platform !== 'win32').each([
		['the packager', () => packagedLibrary()],
		[
			'a script',
			() => copiedLibrary({}, {}, "fs.writeFileSync(process.env.TMPDIR + '/big', Buffer.alloc(1e6));")
		],
		[
			'the server import',
			() =>
				sourceLibrary({
					'lib/a.js': "import fs from 'node:fs';\nfs.writeFileSync('big', Buffer.alloc(1e6));"
				})
		]
	])('that is too small for %s is an error with its path', async (_name, make) => {
		const temp = scratch();
		const command = [
			process.execPath,
			path.join(checkout, 'dist/cli.js'),
			'--app',
			'off',
			'--format',
			'json'
		];
		const { stdout } = await start('sh', ['-c', 'ulimit -f 4 && exec "$@"', 'sh', ...command], {
			cwd: make(),
			env: { TMPDIR: temp, XDG_CACHE_HOME: scratch() }
		}).finished;
		expect(JSON.parse(stdout)).toMatchObject({
			status: 'error',
			findings: [],
			failures: [{ message: expect.stringContaining(`The temporary folder ${temp} cannot be written`) }]
		});
	});
});

test.runIf(fs.existsSync('/dev/full'))(
	'a build that runs out of disk space is not a failed build',
	async () => {
		expect(await gate(copiedLibrary({}, {}, "fs.writeFileSync('/dev/full', 'x');"))).toMatchObject({
			status: 'error',
			findings: [],
			failures: [{ message: expect.stringContaining('ran out of disk space') }]
		});
	}
);

test('what library code writes, when imported or rendered, stays out of the repository', async () => {
	const dir = sourceLibrary({
		'notes.txt': 'one',
		'lib/data.txt': 'data',
		'lib/a.js': `import assert from 'node:assert';
			import { execSync } from 'node:child_process';
			import fs, { writeFileSync } from 'node:fs';
			import { mkdir, writeFile } from 'node:fs/promises';
			writeFileSync('new.log', '');
			execSync('echo > child.log');
			fs.appendFileSync('notes.txt', ' two');
			assert.equal(fs.readFileSync('notes.txt', 'utf8'), 'one two');
			const here = import.meta.dirname;
			await mkdir(here + '/cache/deep', { recursive: true });
			await writeFile(here + '/cache/deep/draft', 'kept');
			fs.renameSync(here + '/cache/deep/draft', here + '/cache/entry');
			assert.equal(fs.readFileSync(here + '/cache/entry', 'utf8'), 'kept');
			assert(fs.readdirSync(here).includes('index.js'));
			fs.closeSync(fs.openSync(here + '/opened', 'w'));
			fs.rmSync(here + '/data.txt');
			export const log = () => writeFileSync(here + '/rendered.log', '');`,
		'lib/A.svelte': script("import { log } from './a.js';\nlog();")
	});
	const before = tree(path.join(dir, 'lib'));
	const report = await gate(dir);
	expect(report.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
	expect(report.status).toBe('pass');
	expect(JSON.stringify(report.skipped)).not.toMatch(/server|render/);
	expect([git(dir, 'status', '--porcelain'), tree(path.join(dir, 'lib'))]).toEqual(['', before]);
});

const typeRules = ['types-broken', 'types-mismatch', 'types-nodenext'];

test.each([
	['lightningcss', '1.30.0', "Vite 8's CSS minifier", ['style-unminifiable']],
	['typescript', '5.9.3', 'the type check of the declarations', typeRules],
	['typescript', '7.1.2', 'the type check of the declarations', typeRules]
])('a %s %s that cannot load skips its check, with the reason', async (name, version, check, rules) => {
	const dir = sourceLibrary({
		'lib/A.svelte': '<p>a</p>\n<style>p { color: red; }</style>\n',
		'lib/index.d.ts': 'export type Tone = string;\n'
	});
	fs.unlinkSync(path.join(dir, 'node_modules/vite'));
	replacePackage(dir, name, {
		'package.json': { name, version, bin: { tsc: 'index.js' } },
		'index.js': "require('./binary.node');"
	});
	const { exit, skipped } = await gate(dir);
	expect(exit).toBe(0);
	expect(skipped).toContainEqual({
		package: 'kiln',
		check,
		rules,
		reason: expect.stringMatching(/cannot be loaded: .*Cannot find module '.\/binary.node'$/)
	});
});

describe('credentials', () => {
	const names =
		`NODE_AUTH_TOKEN NPM_TOKEN GH_ENTERPRISE_TOKEN npm_config__auth npm_config_//registry.example/:_authToken
		npm_config__password YARN_NPM_AUTH_IDENT AWS_SECRET_ACCESS_KEY AWS_ACCESS_KEY_ID CLIENT_SECRET PGPASSWORD MYSQL_PWD
		DB_PASS DEPLOY_KEY STRIPE_APIKEY GPG_PASSPHRASE GOOGLE_APPLICATION_CREDENTIALS GH_PAT`.split(/\s+/);
	const secrets = {
		...Object.fromEntries(names.map((name) => [name, 'made-up'])),
		DATABASE_URL: 'postgres://user:made-up@db.example/app',
		FEED: 'https://feed.example/?access_token=made-up',
		SIGNER: '-----BEGIN PRIVATE KEY-----\nmade-up',
		RELEASER: `ghp_${'0'.repeat(36)} made-up`
	};

	test('are told from other variables', () => {
		const others = {
			PATH: '/a/node_modules/@scope/bin',
			PWD: '/a',
			NODE_OPTIONS: '--import file:///a/@scope/b.js',
			GIT_AUTHOR_NAME: 'A',
			DESIGN_TOKENS_DIR: 'tokens',
			KEYBOARD: 'us',
			npm_config_registry: 'https://registry.example/@scope'
		};
		expect(withoutCredentials({ ...secrets, ...others })).toEqual(others);
	});

	test.each([
		['user.name', 'A', 'A\n'],
		['http.extraheader', 'Authorization: basic made-up', '']
	])('leave git able to start with %s in its environment', (key, value, stdout) => {
		const settings = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: key, GIT_CONFIG_VALUE_0: value };
		const env = withoutCredentials({ PATH: process.env.PATH, ...settings });
		expect(spawnSync('git', ['config', key], { cwd: scratch(), env, encoding: 'utf8' })).toMatchObject({
			stdout,
			stderr: ''
		});
	});

	test('reach the build, and no code that only the gate runs', async () => {
		const seen = scratch();
		const dump = (name) =>
			`fs.writeFileSync(${JSON.stringify(path.join(seen, name))} + process.pid, JSON.stringify(process.env));`;
		const module = (name) => `import fs from 'node:fs';\n${dump(name)}\nexport default {};\n`;
		const dir = copiedLibrary(
			{ 'svelte.config.js': module('config'), 'lib/a.js': module('library') },
			{},
			dump('build')
		);
		await gate(dir, ['--typecheck'], { ...secrets, KILN_MODE: 'plain' });
		const dumps = Object.entries(tree(seen)).map(([name, text]) => [
			name.replace(/\d+/, ''),
			text.includes('made-up'),
			JSON.parse(text).KILN_MODE
		]);
		// Our worker loads the config, and so does svelte-check.
		expect(dumps).toEqual([
			['build', true, 'plain'],
			['config', false, 'plain'],
			['config', false, 'plain'],
			['library', false, 'plain']
		]);
	});
});
