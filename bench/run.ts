// npm run bench [name]...   Names are those of bench/inputs.ts, and `migration`. With none, all run and docs/speed.md is rewritten.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { replaceTable } from '../scripts/doc-table.ts';
import { commitAll, libraries, makeLegacyLibrary, makeLibrary } from './inputs.ts';
import { inTurns, measure } from './measure.ts';

const rounds = Number(process.env.ROUNDS ?? 3);
const wanted = process.argv.slice(2);
const cli = path.resolve('dist/cli.js');
const scratch = fs.mkdtempSync(path.join(fs.realpathSync.native(os.tmpdir()), 'svelte-gate-bench-'));
const figure = ({ seconds, megabytes }) =>
	`${seconds.toFixed(seconds < 10 ? 2 : 1)} s, ${megabytes.toFixed(0)} MB`;
const ratio = (ours, theirs) =>
	`${(ours.seconds / theirs.seconds).toFixed(ours.seconds < theirs.seconds / 10 ? 3 : 2)}×`;

async function benchLibrary(name: keyof typeof libraries) {
	const dir = fs.mkdtempSync(path.join(scratch, 'library-'));
	const cacheDir = `${dir}-cache`;
	const components = makeLibrary(name, dir);
	const remove = (...folders: string[]) =>
		folders.forEach((folder) => fs.rmSync(path.resolve(dir, folder), { recursive: true, force: true }));
	// Every timed run starts as in a fresh clone.
	const fresh = () => remove('dist', '.svelte-kit');
	const edit = (file: string) => {
		fs.appendFileSync(file, '\n<!-- edited -->\n');
		commitAll(dir);
	};
	const gate = async (cache: string, ...args: string[]) => {
		const result = await measure([cli, '--format', 'json', '--cache-dir', cacheDir, ...args], dir, [0, 1]);
		const { packages, skipped } = JSON.parse(result.stdout);
		// Components that need props are never rendered, and these inputs have no Vite and so no minifier.
		const unexpected = skipped.filter(({ check }) => !/render|CSS/.test(check));
		if (packages[0].cache !== cache || unexpected.length > 0)
			throw new Error(`Expected a ${cache} with nothing skipped: ${JSON.stringify([packages, skipped])}`);
		return result;
	};
	const after = (prepare: () => unknown, run: () => ReturnType<typeof measure>) => () => {
		prepare();
		fresh();
		return run();
	};

	const results = await inTurns(rounds, {
		packager: after(fresh, () => measure(['node_modules/@sveltejs/package/svelte-package.js'], dir)),
		publint: () => measure(['node_modules/publint/src/cli.js', '--pack', 'npm'], dir, [0, 1]),
		check: () =>
			measure(['node_modules/svelte-check/bin/svelte-check', '--tsconfig', 'tsconfig.json'], dir, [0, 1]),
		own: () => gate('skipped', '--build', 'none', '--cache', 'false'),
		cold: after(
			() => remove(cacheDir),
			() => gate('miss')
		),
		again: after(fresh, () => gate('hit')),
		docs: after(
			() => edit(path.join(dir, 'README.md')),
			() => gate('hit')
		),
		edited: after(
			() => edit(components[0]),
			() => gate('miss')
		)
	});
	const { packager, publint, check, own, cold, again, docs, edited } = results;
	const parts = [packager, publint, check];
	const chain = {
		seconds: parts.reduce((sum, { seconds }) => sum + seconds, 0),
		megabytes: Math.max(...parts.map(({ megabytes }) => megabytes))
	};
	return {
		Run: `${name} ${libraries[name]}`,
		Components: String(components.length),
		'Bare packager': figure(packager),
		'The chain': figure(chain),
		...Object.fromEntries(
			Object.entries({
				Cold: cold,
				'Same commit again': again,
				'Docs changed': docs,
				'One component edited': edited
			}).map(([title, result]) => [title, `**${ratio(result, packager)}** (${figure(result)})`])
		),
		'Cold, against the chain': `**${ratio(cold, chain)}**`,
		'The gate alone, without a build': figure(own)
	};
}

async function benchMigration() {
	const dir = path.join(scratch, 'carbon');
	makeLegacyLibrary(dir);
	const { bare, report } = await inTurns(rounds, {
		bare: () => measure([path.resolve('bench/bare-migrate.mjs')], dir),
		report: () => measure([cli, 'migration', '--format', 'json'], dir)
	});
	return ['carbon-components-svelte 0.114.0', figure(bare), `**${ratio(report, bare)}** (${figure(report)})`];
}

function show(titles: string[], rows: string[][]) {
	console.log(
		wanted.length
			? [titles, ...rows].map((cells) => cells.join(' | ')).join('\n')
			: replaceTable('docs/speed.md', titles, rows)
	);
}

try {
	console.log(
		`${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}, ${rounds} rounds`
	);
	const columns = [];
	for (const name of Object.keys(libraries).filter((each) => !wanted.length || wanted.includes(each)))
		columns.push(await benchLibrary(name));
	if (columns.length > 0) {
		const [titles, ...rows] = Object.keys(columns[0]).map((title) => [
			title,
			...columns.map((column) => column[title])
		]);
		show(titles, rows);
	}
	if (!wanted.length || wanted.includes('migration'))
		show(['Library', 'Bare loop of `migrate()`', 'The report'], [await benchMigration()]);
} finally {
	fs.rmSync(scratch, { recursive: true, force: true });
}
