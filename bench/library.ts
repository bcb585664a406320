// The runs that are measured on one library.
import fs from 'node:fs';
import path from 'node:path';
import { serveGitHub } from '../__tests__/support/github-server.ts';
import { git } from '../__tests__/support/library.ts';
import { runAction } from '../__tests__/support/runner.ts';
import { findBrowser } from '../src/base/process/browser.ts';
import { writeExamples } from './examples.ts';
import { commitAll, libraryWithApp, makeLibrary, typedModule, typedSource } from './inputs.ts';
import type { libraries } from './inputs.ts';
import { measureInterleaved, measure } from './measure.ts';
import type { Measurement } from './measure.ts';
import { measureSave } from './watching.ts';

export const cli = path.resolve('dist/cli.js');

export const exampleCount = 200;

type Expected = Record<string, string | number | boolean>;

/** A run that lacks the cache hit, the kind of build, the app or the browser that its row expects would give a wrong figure. */
function expectRun({ packages: [pkg], skipped }, wanted: Expected) {
	// Without an app, components that need props are not rendered, and without Vite there is no minifier.
	const allowed =
		wanted.app === 'none' ? /real app|server render of|CSS|changes no source/ : /changes no source/;
	const summary = {
		...pkg,
		api: pkg.api?.needs,
		app: pkg.app ? (pkg.app.browser ? 'browser' : 'server') : 'none',
		hasSizes: pkg.size !== undefined,
		examples: pkg.app?.examples.ran
	};
	if (
		skipped.some(({ check }) => !allowed.test(check)) ||
		Object.entries(wanted).some(([key, value]) => summary[key] !== value)
	)
		throw new Error(
			`Expected ${JSON.stringify(wanted)} with nothing skipped: ${JSON.stringify([summary, skipped])}`
		);
}

/** Measures the named runs. One that this library does not have is absent from the results. */
export async function measureLibrary(
	name: keyof typeof libraries,
	dir: string,
	rounds: number,
	runs: string[]
) {
	const hasApp = name === libraryWithApp;
	if (hasApp && !findBrowser())
		throw new Error(`${name} is measured with a browser. Name one in CHROME_PATH.`);
	const app = hasApp ? 'browser' : 'none';
	const cacheDir = `${dir}-cache`;
	const components = makeLibrary(name, dir);
	const component = components[0];
	const remove = (...folders: string[]) =>
		folders.forEach((folder) => fs.rmSync(path.resolve(dir, folder), { recursive: true, force: true }));
	let edits = 0;
	const append = (file: string, text = '<!-- edited -->') =>
		fs.appendFileSync(path.resolve(dir, file), `\n${text}\n`);

	/** The change is committed, and the timed run starts as in a fresh clone. */
	const after = (change: (() => unknown) | undefined, run: () => Promise<Measurement>) => () => {
		change?.();
		if (git(dir, 'status', '--porcelain')) commitAll(dir);
		remove('dist', '.svelte-kit');
		return run();
	};
	const checked = async (run: Promise<Measurement>, wanted: Expected) => {
		const result = await run;
		expectRun(JSON.parse(result.stdout), { app, ...wanted });
		return result;
	};
	const gate =
		(wanted: Expected, ...args: string[]) =>
		() =>
			checked(measure([cli, '--format', 'json', '--cache-dir', cacheDir, ...args], dir, [0, 1]), wanted);

	const github = await serveGitHub();
	const action = (wanted: Expected, event: string) => async () => {
		const [head, base] = ['HEAD', 'HEAD~'].map((ref) => ({ sha: git(dir, 'rev-parse', ref) }));
		const payload = event === 'pull_request' ? { pull_request: { number: 1, head, base } } : {};
		const started = performance.now();
		const { report } = await runAction(dir, { github, event, payload, inputs: { app: 'auto' } });
		expectRun(report, { app, ...wanted });
		return { seconds: (performance.now() - started) / 1000, megabytes: 0, stdout: '' };
	};

	const [full, incremental, hit] = [
		{ cache: 'miss', build: 'whole' },
		{ cache: 'miss', build: 'partial' },
		{ cache: 'hit' }
	];
	/** Before the usual cold run, which removes what these leave in the cache. */
	const appCases = {
		appOff: after(() => remove(cacheDir), gate({ ...full, app: 'none' }, '--app', 'off')),
		size: after(() => remove(cacheDir), gate({ ...full, hasSizes: true }, '--size')),
		sizeAgain: after(undefined, gate({ ...hit, hasSizes: true }, '--size')),
		async examples() {
			const result = await after(
				() => {
					remove(cacheDir);
					writeExamples(dir, exampleCount);
				},
				gate({ ...full, examples: exampleCount })
			)();
			remove('src/routes');
			commitAll(dir);
			return result;
		}
	};
	const cases = {
		packager: after(undefined, () => measure(['node_modules/@sveltejs/package/svelte-package.js'], dir)),
		publint: () => measure(['node_modules/publint/src/cli.js', '--pack', 'npm'], dir, [0, 1]),
		check: () =>
			measure(['node_modules/svelte-check/bin/svelte-check', '--tsconfig', 'tsconfig.json'], dir, [0, 1]),
		own: gate({ cache: 'skipped' }, '--build', 'none', '--cache', 'false'),
		...(hasApp && appCases),
		cold: after(() => remove(cacheDir), gate(full)),
		again: after(undefined, gate(hit)),
		docs: after(() => append('README.md'), gate(hit)),
		component: after(() => append(component), gate(incremental)),
		sameApi: after(undefined, gate({ ...hit, api: 'patch' }, '--base', 'HEAD~')),
		body: after(() => fs.writeFileSync(path.join(dir, typedModule), typedSource(++edits)), gate(incremental)),
		declaration: after(() => append(component, `<!-- @component Edit ${++edits} -->`), gate(full)),
		otherApi: after(undefined, gate({ ...hit, api: 'patch' }, '--base', 'HEAD~')),
		watching: () =>
			checked(
				measureSave([cli], dir, () => append(component)),
				incremental
			),
		actionCold: after(() => github.entries.splice(0), action(full, 'push')),
		actionAgain: after(undefined, action(hit, 'push')),
		actionEdited: after(() => append(component), action({ ...incremental, api: 'patch' }, 'pull_request'))
	};
	try {
		const chosen = Object.entries(cases).filter(([run]) => runs.includes(run));
		const results = await measureInterleaved(rounds, Object.fromEntries(chosen));
		return { components: components.length, results };
	} finally {
		await github.stop();
	}
}
