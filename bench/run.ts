// npm run bench [name]...   Names are those of bench/inputs.ts, and `migration`. With none, all run and docs/internals/speed.md is rewritten.
// ROWS=cold,again measures only those rows of bench/rows.ts, and rewrites only their cells.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { replaceCells, replaceTable } from '../scripts/doc-table.ts';
import { libraries, libraryWithApp, makeLegacyLibrary } from './inputs.ts';
import { cli, measureLibrary, withoutApp } from './library.ts';
import { measureInterleaved, measure } from './measure.ts';
import { chooseRows, figure, ratio, tools } from './rows.ts';

const rounds = Number(process.env.ROUNDS ?? 3);
const wanted = process.argv.slice(2);
const rowNames = process.env.ROWS?.match(/[^\s,]+/g) ?? undefined;
const rows = chooseRows(rowNames);
const page = 'docs/internals/speed.md';
const scratch = fs.mkdtempSync(path.join(fs.realpathSync.native(os.tmpdir()), 'svelte-gate-bench-'));
// Where the runner's stand-in keeps its files.
process.env.TEST_SCRATCH = scratch;

/** The library's columns. Each has, by a row's title, its cell. */
async function benchLibrary(name: keyof typeof libraries) {
	const { components, results } = await measureLibrary(
		name,
		fs.mkdtempSync(path.join(scratch, 'library-')),
		rounds,
		rows.flatMap(({ runs }) => runs)
	);
	return ['', ...(name === libraryWithApp ? [withoutApp] : [])].map((suffix) => {
		const resultOf = (run: string) => results[tools.includes(run) ? run : run + suffix];
		const cells = rows.map(({ title, runs, cell }) => [
			title,
			runs.every(resultOf) ? cell(Object.fromEntries(runs.map((run) => [run, resultOf(run)]))) : '–'
		]);
		return {
			Run: `${name} ${libraries[name]}${suffix}`,
			Components: String(components),
			...Object.fromEntries(cells)
		};
	});
}

async function benchMigration() {
	const dir = path.join(scratch, 'carbon');
	makeLegacyLibrary(dir);
	const { bare, report } = await measureInterleaved(rounds, {
		bare: () => measure([path.resolve('bench/bare-migrate.mjs')], dir),
		report: () => measure([cli, 'migration', '--format', 'json'], dir)
	});
	return ['carbon-components-svelte 0.114.0', figure(bare), `**${ratio(report, bare)}** (${figure(report)})`];
}

function show(titles: string[], body: string[][]) {
	console.log([titles, ...body].map((cells) => cells.join(' | ')).join('\n'));
	if (rowNames) replaceCells(page, titles, body);
	else if (!wanted.length) replaceTable(page, titles, body);
}

try {
	console.log(
		`${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}, ${rounds} rounds`
	);
	const columns = [];
	for (const name of Object.keys(libraries).filter((each) => !wanted.length || wanted.includes(each)))
		columns.push(...(await benchLibrary(name)));
	if (columns.length > 0) {
		const [titles, ...body] = Object.keys(columns[0]).map((title) => [
			title,
			...columns.map((column) => column[title])
		]);
		show(titles, body);
	}
	if ((!wanted.length && !rowNames) || wanted.includes('migration'))
		show(['Library', '`migrate()` alone, in a loop', 'The report'], [await benchMigration()]);
} finally {
	fs.rmSync(scratch, { recursive: true, force: true });
}
