import os from 'node:os';
import { describe, expect, test } from 'vitest';
import { gate } from './support/cli.ts';
import { below, imageWithoutAlt, read, repository, sourceFiles, write } from './support/library.ts';

/** Each package's config calls `visit`, whose code is installed, so that the config itself reads no files. */
function workspace(manifests, code) {
	const packages = Object.entries(manifests).map(([name, manifest]) => {
		const config = `import { visit } from 'visit';\nawait visit('${name.toUpperCase()}');\nexport default {};`;
		const files = { 'svelte.config.js': config, 'lib/Photo.svelte': imageWithoutAlt };
		return below(`packages/${name}`, sourceFiles(files, { name, ...manifest }));
	});
	const dir = repository(
		Object.assign({ 'package.json': { private: true, workspaces: ['packages/*'] } }, ...packages)
	);
	write(dir, {
		'node_modules/visit/package.json': { type: 'module', exports: './index.js' },
		'node_modules/visit/visits': '',
		'node_modules/visit/index.js': `import fs from 'node:fs';
			const at = (file) => new URL(file, import.meta.url);
			const meet = async (name) => {
				while (!fs.readFileSync(at('visits'), 'utf8').includes(name)) await new Promise((done) => setTimeout(done, 10));
			};
			export async function visit(name) {
				fs.appendFileSync(at('visits'), name);
				${code}
			}`
	});
	return dir;
}

describe.skipIf(os.availableParallelism() < 2 || os.totalmem() < 4e9)('workspace packages', () => {
	test('are checked side by side, after what they depend on, and are reported and logged in order', async () => {
		const user = { devDependencies: { core: '*' } };
		const dir = workspace({ a: user, b: user, core: {} }, "if (name === 'A') await meet('B');");
		const { packages, findings, log } = await gate(dir, ['--timeout', '60']);
		expect(packages.map(({ name, status }) => `${name} ${status}`)).toEqual([
			'core pass',
			'a pass',
			'b pass'
		]);
		expect(findings.map((each) => each.package)).toEqual(['a', 'b', 'core']);
		expect(read(dir, 'node_modules/visit/visits')).toMatch(/^(CORE)+[AB]+$/);
		expect(log.match(/^(core|a|b)(?=: )/gm).join('')).toMatch(/^(core)+a+b+$/);
		expect((await gate(dir)).packages.map(({ cache }) => cache)).toEqual(['hit', 'hit', 'hit']);
	});

	test('blame a change outside their folders on the one that made it', async () => {
		const code = `if (name === 'A') {
			await meet('B');
			fs.writeFileSync(at('../../stamp.txt'), '');
			fs.appendFileSync(at('visits'), 'written');
		} else await meet('written');`;
		const { findings, log } = await gate(workspace({ a: {}, b: {} }, code), ['--timeout', '60']);
		expect(log).toContain('one at a time: a, b');
		expect(findings.filter(({ rule }) => rule === 'build-mutates-source')).toMatchObject([
			{ package: 'a', file: 'stamp.txt' }
		]);
	});
});
