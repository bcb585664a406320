// Puts legacy apps through the migration's patch, and mounts each in a browser before and after.
import fs from 'node:fs';
import path from 'node:path';
import { build, transform } from 'esbuild';
import { compile } from 'svelte/compiler';
import { checkout, gate } from '../../support/cli.ts';
import { below, git, repository, scratch, tree } from '../../support/library.ts';
import { newPage } from '../../witnesses/harness/browser.ts';
import { traceInPage } from './trace-in-page.mjs';

const svelteModules = [
	'',
	'/internal/client',
	'/internal/init-operations',
	'/internal/disclose-version',
	'/internal/flags/legacy',
	'/store',
	'/legacy',
	'/reactivity',
	'/events'
];

/** Each module runs only once it is asked for, since importing the legacy flag changes how all of Svelte works. */
async function bundleRuntime() {
	const loaders = svelteModules.map((name) => `'svelte${name}': () => require('svelte${name}')`);
	const { outputFiles } = await build({
		stdin: { contents: `globalThis.svelteModules = { ${loaders.join(', ')} };`, resolveDir: checkout },
		bundle: true,
		minify: true,
		write: false,
		conditions: ['production']
	});
	return outputFiles[0].text;
}

async function traceOf(page, runtime, files) {
	const modules = {};
	for (const [filename, text] of Object.entries(files)) {
		const code = filename.endsWith('.svelte') ? compile(text, { filename, css: 'injected' }).js.code : text;
		modules[`./${filename}`] = (await transform(code, { format: 'cjs' })).code;
	}
	return page.evaluate(traceInPage, {
		runtime,
		modules,
		top: 'App.svelte' in files ? './App.svelte' : './Part.svelte'
	});
}

/**
 * `apps` are folders of files by name, each with a Part.svelte and perhaps an App.svelte that calls it.
 * Gives the status of each Part.svelte, and every app that the patch made behave differently.
 */
export async function compareApps(apps) {
	const packages = Object.entries(apps).map(([name, files]) =>
		below(name, { 'package.json': { name, private: true }, ...below('src', files) })
	);
	const dir = repository(Object.assign({ 'package.json': { private: true } }, ...packages), null);
	const patch = path.join(scratch(), 'automatic.patch');
	const report = await gate(dir, ['migration', '--patch', patch]);
	if (fs.statSync(patch).size > 0) git(dir, 'apply', patch);

	const [page, runtime] = await Promise.all([newPage(), bundleRuntime()]);
	const statusOf = new Map(report.files.map(({ file, status }) => [file, status]));
	const result = { statuses: {}, mounted: 0, differences: [] };
	for (const [name, before] of Object.entries(apps)) {
		result.statuses[name] = statusOf.get(`${name}/src/Part.svelte`);
		const after = tree(path.join(dir, name, 'src'));
		if (Object.keys(before).every((file) => before[file] === after[file])) continue;
		const was = await traceOf(page, runtime, before);
		// What never worked cannot be broken.
		if (was[0].startsWith('does not mount')) continue;
		const is = await traceOf(page, runtime, after);
		result.mounted++;
		const step = [...was, undefined].findIndex((seen, index) => seen !== is[index]);
		if (step >= 0) result.differences.push({ name, step, was: was[step], is: is[step], before, after });
	}
	await page.close();
	return result;
}
