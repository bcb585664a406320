// npm run bench [name]...   Names are those of bench/inputs.ts, and `migration`. With none, all run and docs/internals/speed.md is rewritten.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { replaceTable } from '../scripts/doc-table.ts';
import { libraries, makeLegacyLibrary } from './inputs.ts';
import { cli, measureLibrary } from './library.ts';
import { measureInterleaved, measure } from './measure.ts';

const rounds = Number(process.env.ROUNDS ?? 3);
const wanted = process.argv.slice(2);
const scratch = fs.mkdtempSync(path.join(fs.realpathSync.native(os.tmpdir()), 'svelte-gate-bench-'));
// Where the runner's stand-in keeps its files.
process.env.TEST_SCRATCH = scratch;
const figure = ({ seconds, megabytes = 0 }) =>
	`${seconds.toFixed(seconds < 10 ? 2 : 1)} s${megabytes ? `, ${megabytes.toFixed(0)} MB` : ''}`;
const ratio = (ours, theirs) =>
	`${(ours.seconds / theirs.seconds).toFixed(ours.seconds < theirs.seconds / 10 ? 3 : 2)}×`;

async function benchLibrary(name: keyof typeof libraries) {
	const { components, results } = await measureLibrary(
		name,
		fs.mkdtempSync(path.join(scratch, 'library-')),
		rounds
	);
	const { packager, publint, check, own, cold, again, declaration } = results;
	const parts = [packager, publint, check];
	const threeTools = {
		seconds: parts.reduce((sum, { seconds }) => sum + seconds, 0),
		megabytes: Math.max(...parts.map(({ megabytes }) => megabytes))
	};
	const addedToCacheHit = ({ seconds }) => ({ seconds: Math.max(0, seconds - again.seconds) });
	const rows = {
		Cold: cold,
		'Same commit again': again,
		'Docs changed': results.docs,
		'A component edited, same declaration': results.component,
		'A `.ts` function body edited': results.body,
		'An edit that changes a declaration': declaration,
		'Watch mode, from a save to the report': results.watching,
		'Added by comparing with the base, same declarations': addedToCacheHit(results.sameApi),
		'Added by comparing with the base, changed declarations': addedToCacheHit(results.otherApi),
		'The action, cold': results.actionCold,
		'The action, same commit again': results.actionAgain,
		'The action, a pull request that edits a component': results.actionEdited
	};
	return {
		Run: `${name} ${libraries[name]}`,
		Components: String(components),
		'`svelte-package` alone': figure(packager),
		'The three tools': figure(threeTools),
		...Object.fromEntries(
			Object.entries(rows).map(([title, result]) => [
				title,
				`**${ratio(result, packager)}** (${figure(result)})`
			])
		),
		'Cold, relative to the three tools': `**${ratio(cold, threeTools)}**`,
		'A changed declaration, relative to cold': `**${ratio(declaration, cold)}**`,
		'svelte-gate alone, without a build': figure(own)
	};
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

function show(titles: string[], rows: string[][]) {
	console.log(
		wanted.length
			? [titles, ...rows].map((cells) => cells.join(' | ')).join('\n')
			: replaceTable('docs/internals/speed.md', titles, rows)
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
		show(['Library', '`migrate()` alone, in a loop', 'The report'], [await benchMigration()]);
} finally {
	fs.rmSync(scratch, { recursive: true, force: true });
}
