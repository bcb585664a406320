// The runs that are measured on one library.
import fs from 'node:fs';
import path from 'node:path';
import { serveGitHub } from '../__tests__/support/github-server.ts';
import { git } from '../__tests__/support/library.ts';
import { runAction } from '../__tests__/support/runner.ts';
import { findBrowser } from '../src/base/process/browser.ts';
import { writeExamples } from './examples.ts';
import {
	addComponent,
	addProp,
	commitAll,
	editedComponents,
	editManifest,
	libraryWithApp,
	makeLibrary,
	typedModule,
	typedSource
} from './inputs.ts';
import type { libraries } from './inputs.ts';
import { measureInterleaved, measure } from './measure.ts';
import type { Measurement } from './measure.ts';
import { measureSaves } from './watching.ts';

export const cli = path.resolve('dist/cli.js');

export const exampleCount = 200;

/** Ends the name of a run with `app: off`, which the library that has an app gets too. */
export const withoutApp = ', app: off';

type Expected = Record<string, string | number | boolean>;

/** A run that lacks the cache hit, the kind of build, the app or the browser that its row expects would give a wrong figure. */
function expectRun({ packages: [pkg], skipped }, wanted: Expected) {
	// Without an app, components that need props are not rendered, and without Vite there is no minifier.
	const allowed =
		wanted.app === 'none' ? /real app|server render of|CSS|changes no source/ : /changes no source/;
	const summary = {
		...pkg,
		isFull: pkg.cache === 'miss' && pkg.build === 'whole',
		isCompared: pkg.api !== undefined,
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
	const component = path.join(dir, editedComponents[name]);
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
		(cache: string, wanted: Expected, ...args: string[]) =>
		() =>
			checked(measure([cli, '--format', 'json', '--cache-dir', cache, ...args], dir, [0, 1]), wanted);

	const github = await serveGitHub();
	const action = (wanted: Expected, event: string) => async () => {
		const [head, base] = ['HEAD', 'HEAD~'].map((ref) => ({ sha: git(dir, 'rev-parse', ref) }));
		const payload = event === 'pull_request' ? { pull_request: { number: 1, head, base } } : {};
		const started = performance.now();
		const { report } = await runAction(dir, { github, event, payload, inputs: { app: 'auto' } });
		expectRun(report, { app, ...wanted });
		return { seconds: (performance.now() - started) / 1000, megabytes: 0, stdout: '' };
	};

	const [full, incremental, hit, notFull] = [
		{ isFull: true },
		{ cache: 'miss', build: 'partial' },
		{ cache: 'hit' },
		{ isFull: false }
	];
	// Each has a cache of its own, so one commit serves both.
	const modes = [
		{ suffix: '', cache: cacheDir, expected: {}, args: [] },
		...(hasApp
			? [{ suffix: withoutApp, cache: `${cacheDir}-off`, expected: { app: 'none' }, args: ['--app', 'off'] }]
			: [])
	];
	type Mode = (typeof modes)[number];
	const gateIn = ({ cache, expected, args }: Mode, wanted: Expected) =>
		gate(cache, { ...wanted, ...expected }, ...args);
	const inEachMode = (run: string, make: (mode: Mode) => () => Promise<Measurement>) =>
		Object.fromEntries(modes.map((mode) => [run + mode.suffix, make(mode)]));

	/** Where no cold run is measured, one fills the cache for all rounds. */
	const cached = (change: (() => unknown) | undefined, run: () => Promise<Measurement>) => async () => {
		for (const mode of modes) if (!fs.existsSync(mode.cache)) await after(undefined, gateIn(mode, full))();
		return after(change, run)();
	};
	const commit = (run: string, change: (() => unknown) | undefined, wanted: Expected) =>
		inEachMode(run, (mode) => cached(mode === modes[0] ? change : undefined, gateIn(mode, wanted)));
	const againstBase = (wanted: Expected) =>
		after(undefined, gate(cacheDir, { ...hit, ...wanted }, '--base', 'HEAD~'));

	/** The first check is a cold one, so one session makes the saves of all rounds. */
	const watching = ({ expected, args }: Mode) => {
		let saves: Promise<Measurement[]> | undefined;
		return () => {
			saves ??= measureSaves([cli, ...args], dir, rounds, () => append(component)).finally(() =>
				git(dir, 'restore', component)
			);
			return checked(
				saves.then((all) => all.shift()!),
				{ ...incremental, ...expected }
			);
		};
	};

	const otherCache = `${cacheDir}-other`;
	const appCases = {
		size: after(() => remove(otherCache), gate(otherCache, { ...full, hasSizes: true }, '--size')),
		sizeAgain: after(undefined, gate(otherCache, { ...hit, hasSizes: true }, '--size')),
		async examples() {
			const result = await after(
				() => {
					remove(otherCache);
					writeExamples(dir, exampleCount);
				},
				gate(otherCache, { ...full, examples: exampleCount })
			)();
			git(dir, 'reset', '-q', '--hard', 'HEAD~');
			return result;
		}
	};
	const changeSettings = () =>
		fs.writeFileSync(
			path.join(dir, 'svelte-gate.json'),
			JSON.stringify({ ignore: [{ rules: ['publint'], paths: [`src/lib/old-${++edits}/**`] }] })
		);
	const cases = {
		packager: after(undefined, () => measure(['node_modules/@sveltejs/package/svelte-package.js'], dir)),
		publint: () => measure(['node_modules/publint/src/cli.js', '--pack', 'npm'], dir, [0, 1]),
		check: () =>
			measure(['node_modules/svelte-check/bin/svelte-check', '--tsconfig', 'tsconfig.json'], dir, [0, 1]),
		own: gate(otherCache, { cache: 'skipped' }, '--build', 'none', '--cache', 'false'),
		...(hasApp && appCases),
		...inEachMode('cold', (mode) => after(() => remove(mode.cache), gateIn(mode, full))),
		...commit('again', undefined, hit),
		...commit('docs', () => append('README.md'), hit),
		...commit('component', () => append(component), incremental),
		sameApi: againstBase({ api: 'patch' }),
		...commit('body', () => fs.writeFileSync(path.join(dir, typedModule), typedSource(++edits)), incremental),
		...commit('prop', () => addProp(component, `added${++edits}`), incremental),
		otherApi: againstBase({ isCompared: true }),
		...commit('newComponent', () => addComponent(dir, `Added${++edits}`), incremental),
		...commit('version', () => editManifest(dir, { version: `99.0.${++edits}` }), notFull),
		...commit('settings', changeSettings, notFull),
		...inEachMode('watching', watching),
		actionCold: after(() => github.entries.splice(0), action(full, 'push')),
		actionAgain: after(undefined, action(hit, 'push')),
		actionEdited: after(() => append(component), action({ ...incremental, api: 'patch' }, 'pull_request'))
	};
	try {
		const chosen = Object.entries(cases).filter(([run]) => runs.includes(run.replace(withoutApp, '')));
		const results = await measureInterleaved(rounds, Object.fromEntries(chosen));
		return { components: components.length, results };
	} finally {
		await github.stop();
	}
}
