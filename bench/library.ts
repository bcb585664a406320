// The runs that are measured on one library.
import fs from 'node:fs';
import path from 'node:path';
import { serveGitHub } from '../__tests__/support/github-server.ts';
import { git } from '../__tests__/support/library.ts';
import { runAction } from '../__tests__/support/runner.ts';
import { commitAll, makeLibrary, typedModule, typedSource } from './inputs.ts';
import type { libraries } from './inputs.ts';
import { measureInterleaved, measure } from './measure.ts';
import type { Measurement } from './measure.ts';
import { measureSave } from './watching.ts';

export const cli = path.resolve('dist/cli.js');

/** A run that is not the cache hit or the kind of build that its row expects would give a wrong figure. */
function expectRun({ packages, skipped }, wanted: Record<string, string>) {
	// Components that need props are never rendered, and these inputs have no Vite and so no minifier.
	const unexpected = skipped.filter(({ check }) => !/render|CSS|changes no source/.test(check));
	const summary = { ...packages[0], api: packages[0].api?.needs };
	if (unexpected.length > 0 || Object.entries(wanted).some(([key, value]) => summary[key] !== value))
		throw new Error(
			`Expected ${JSON.stringify(wanted)} with nothing skipped: ${JSON.stringify([summary, skipped])}`
		);
}

export async function measureLibrary(name: keyof typeof libraries, dir: string, rounds: number) {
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
	const checked = async (run: Promise<Measurement>, wanted: Record<string, string>) => {
		const result = await run;
		expectRun(JSON.parse(result.stdout), wanted);
		return result;
	};
	const gate =
		(wanted: Record<string, string>, ...args: string[]) =>
		() =>
			checked(measure([cli, '--format', 'json', '--cache-dir', cacheDir, ...args], dir, [0, 1]), wanted);

	const github = await serveGitHub();
	const action = (wanted: Record<string, string>, event: string) => async () => {
		const [head, base] = ['HEAD', 'HEAD~'].map((ref) => ({ sha: git(dir, 'rev-parse', ref) }));
		const payload = event === 'pull_request' ? { pull_request: { number: 1, head, base } } : {};
		const started = performance.now();
		const { report } = await runAction(dir, { github, event, payload });
		expectRun(report, wanted);
		return { seconds: (performance.now() - started) / 1000, megabytes: 0, stdout: '' };
	};

	const [full, incremental, hit] = [
		{ cache: 'miss', build: 'whole' },
		{ cache: 'miss', build: 'partial' },
		{ cache: 'hit' }
	];
	try {
		const results = await measureInterleaved(rounds, {
			packager: after(undefined, () => measure(['node_modules/@sveltejs/package/svelte-package.js'], dir)),
			publint: () => measure(['node_modules/publint/src/cli.js', '--pack', 'npm'], dir, [0, 1]),
			check: () =>
				measure(['node_modules/svelte-check/bin/svelte-check', '--tsconfig', 'tsconfig.json'], dir, [0, 1]),
			own: gate({ cache: 'skipped' }, '--build', 'none', '--cache', 'false'),
			cold: after(() => remove(cacheDir), gate(full)),
			again: after(undefined, gate(hit)),
			docs: after(() => append('README.md'), gate(hit)),
			component: after(() => append(component), gate(incremental)),
			sameApi: after(undefined, gate({ ...hit, api: 'patch' }, '--base', 'HEAD~')),
			body: after(
				() => fs.writeFileSync(path.join(dir, typedModule), typedSource(++edits)),
				gate(incremental)
			),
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
		});
		return { components: components.length, results };
	} finally {
		await github.stop();
	}
}
