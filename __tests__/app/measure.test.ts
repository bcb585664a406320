// How sizes are measured: against a real Vite app, and where an export or Vite itself is missing.
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { gate } from '../support/cli.ts';
import { below, commit, folder, repository, script, tableOf, tree, write } from '../support/library.ts';
import { installed, libraryOf, repositoryOf, skippedIn, tryInApp } from './fixtures.ts';

const measure = (dir) => tryInApp(dir, 'off', ['--size']);
const sizesOf = (report) =>
	Object.fromEntries(report.packages[0].size.exports.map((each) => [each.name, each]));
const savingIn = ({ findings }) => findings.filter(({ rule }) => rule === 'side-effects-undeclared');

/** What `vite build` writes for an app with these imports. */
function realBuild(app, imports) {
	write(app, {
		'main.js': `import { mount } from 'svelte';\nimport App from './App.svelte';\n${imports}\nmount(App, { target: document.body });\n`
	});
	execFileSync(process.execPath, ['node_modules/vite/bin/vite.js', 'build'], {
		cwd: app,
		env: { ...process.env, NODE_ENV: 'production' },
		stdio: 'pipe'
	});
	const files = Object.entries(tree(`${app}/dist/assets`));
	const bytesOf = (extension) =>
		files
			.filter(([name]) => name.endsWith(extension))
			.reduce((sum, [, text]) => sum + gzipSync(text).length, 0);
	return { js: bytesOf('.js'), css: bytesOf('.css') };
}

test.for(['svelte5', 'vite6'])(
	"an export's size is that of a real app, with %s",
	{ tags: ['slow'] },
	async (toolchain) => {
		const clay = installed('clay', { 'index.js': tableOf(3000) });
		const files = libraryOf(
			{
				Cup: script(
					"import { atlas } from 'clay';\nimport cup from './cup.png';\nlet { items } = $props();\nconsole.log(cup, import('./late.js'));",
					'{#each items as item}<p>{item}{atlas}</p>{/each}\n<style>p { color: teal; margin: 0px 0px }</style>'
				),
				Jug: `<p>Jug</p>\n<style>p { content: "${tableOf(400).match(/\w{800}/)}" }</style>\n`
			},
			{ 'lib/cup.png': 'x'.repeat(5000), 'lib/late.js': tableOf(300) },
			{ dependencies: { clay: '^1.0.0' }, sideEffects: false }
		);
		const dir = repository(files, toolchain);
		write(dir, clay);
		const { Cup } = sizesOf(await measure(dir));

		const app = folder(
			{
				'package.json': { type: 'module', dependencies: { kiln: '*' } },
				'index.html': '<script type="module" src="/main.js"></script>',
				'App.svelte': script('let { text } = $props();', '<main>{text}</main>'),
				'vite.config.js':
					"import { svelte } from '@sveltejs/vite-plugin-svelte';\nexport default { plugins: [svelte()] };\n"
			},
			toolchain
		);
		write(app, { ...clay, ...below('node_modules/kiln', files) });
		const [empty, real] = ['', "import { Cup } from 'kiln';\nconsole.log(Cup);"].map((code) =>
			realBuild(app, code)
		);
		expect(Math.abs(Cup.js - (real.js - empty.js))).toBeLessThan(100);
		expect(real.css).toBeGreaterThan(0);
		expect(Math.abs(Cup.css - real.css)).toBeLessThan(10);
	}
);

test(
	'an export that cannot be built is named, and those for servers are left out',
	{ tags: ['slow'] },
	async () => {
		const subpaths = ['broken', 'lost', 'server', 'plugin', 'plain'];
		const files = libraryOf(
			{ Cup: '<p>Cup</p>\n' },
			{
				'lib/broken.js': "export { default as Broken } from './Broken.svelte';\n",
				'lib/Broken.svelte': '{#if}',
				'lib/lost.js': "export { lost } from './absent.js';\n",
				'lib/server.js': 'export const secret = 1;\n',
				'lib/plugin.js': "export { readFileSync } from 'node:fs';\n",
				'lib/plain.js': 'export const glaze = () => 1;\n',
				'svelte-gate.json': { 'size-limits': { Broken: '1 kB' } }
			},
			{
				exports: {
					'.': './lib/index.js',
					...Object.fromEntries(subpaths.map((name) => [`./${name}`, `./lib/${name}.js`]))
				}
			}
		);
		const report = await measure(repositoryOf(files));
		expect(Object.keys(sizesOf(report)).sort()).toEqual(['Cup', 'glaze']);
		expect(skippedIn(report)).toMatch(/the size of Broken: Vite failed/);
		expect(skippedIn(report)).toMatch(/the size of lost: Vite failed.*absent\.js/);
		expect(report.status).toBe('error');
		expect(JSON.stringify(report.failures)).toContain('`size-limits` could not be checked for Broken');
	}
);

test('without Vite it is a skip, and an error if there are limits', async () => {
	const dir = repositoryOf(libraryOf({ Cup: '<p>Cup</p>\n' }), 'vite', '@sveltejs');
	const report = await measure(dir);
	expect(report.failures).toEqual([]);
	expect(skippedIn(report)).toContain('the sizes of the exports: Vite is not installed');
	commit(dir, { 'svelte-gate.json': { 'size-limits': { '*': '1 kB' } } });
	expect((await measure(dir)).status).toBe('error');
});

test(
	'a small saving by `sideEffects` is a notice with its size, and a tiny one is nothing',
	{ tags: ['slow'] },
	async () => {
		const index = "export { default as Cup } from './Cup.svelte';\nexport { atlas } from './atlas.js';\n";
		const dir = repositoryOf(
			libraryOf(
				{ Cup: '<p>Cup</p>\n' },
				{ 'lib/index.js': index, 'lib/atlas.js': tableOf(4000) },
				{ sideEffects: undefined }
			)
		);
		expect(savingIn(await measure(dir))).toMatchObject([
			{ severity: 'notice', message: expect.stringMatching(/`Cup` gets [45](\.\d)? kB/) }
		]);
		commit(dir, { 'lib/atlas.js': tableOf(500) });
		expect(savingIn(await measure(dir))).toEqual([]);
	}
);

test(
	'of very many exports it measures a sample, those with a limit and those that changed',
	{ tags: ['slow'] },
	async () => {
		const names = Array.from({ length: 320 }, (_, index) => `icon${index}`);
		const icons = Object.fromEntries(
			names.map((name) => [`lib/icons/${name}.js`, `export default '${name}';\n`])
		);
		const dir = repositoryOf(libraryOf({}, icons, { exports: { './icons/*': './lib/icons/*.js' } }));
		const first = await measure(dir);
		const sample = Object.keys(sizesOf(first));
		expect(sample).toHaveLength(50);
		expect(skippedIn(first)).toContain('the size of 270 of 320 exports');

		const [limited, changed] = names.filter((name) => !sample.includes(name));
		commit(dir, { 'svelte-gate.json': { 'size-limits': { [limited]: '1 kB' } } });
		commit(dir, { [`lib/icons/${changed}.js`]: "export default 'changed';\n" });
		const second = await gate(dir, ['--cache', 'false', '--base', 'HEAD~']);
		expect(Object.keys(sizesOf(second)).sort()).toEqual([...sample, limited, changed].sort());
	}
);
