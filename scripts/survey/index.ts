// Checks npm tarballs, and tries each error and warning in a real consumer. docs/internals/survey.md gives the method.
// Without arguments it takes libraries.json and rewrites that page's tables. With `name@version` it only prints.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { replaceTable } from '../doc-table.ts';
import { downloads, tarballOf } from '../npm-packages.ts';
import pinned from './libraries.json' with { type: 'json' };
import { libraryTable, rateTable, tally } from './tables.ts';
import { tryFinding } from './trial.ts';

const reports = path.join(downloads, 'survey');
fs.mkdirSync(reports, { recursive: true });

function releaseOf(argument: string) {
	const [, name, version] = /^((?:@[\w.-]+\/)?[\w.-]+)@(\d+\.\d+\.\d+[\w.+-]*)$/.exec(argument) ?? [];
	if (!name) throw new Error(`"${argument}" is not a name with an exact version, such as runed@0.28.0.`);
	return [name, version];
}

function errorsAndWarnings(tarball: string) {
	const { stdout, stderr, status } = spawnSync(
		process.execPath,
		['dist/cli.js', 'check', tarball, '--format', 'json'],
		{ encoding: 'utf8', maxBuffer: 2 ** 28 }
	);
	if ((status !== 0 && status !== 1) || !stdout)
		throw new Error(`${tarball} could not be checked:\n${stdout}${stderr}`);
	return JSON.parse(stdout).findings.filter(({ severity }) => severity !== 'notice');
}

async function survey(name: string, version: string) {
	console.log(`${name} ${version}`);
	const tarball = tarballOf(name, version);
	const trials = [];
	const byRule = Map.groupBy(errorsAndWarnings(tarball), ({ rule, severity }) => `${rule} ${severity}`);
	// The count is by rule, and each trial takes seconds.
	for (const finding of [...byRule.values()].flatMap((group) => group.slice(0, 3))) {
		const trial = { ...finding, ...(await tryFinding({ name, version, tarball }, finding)) };
		const variantId = [trial.rule, trial.variant].filter(Boolean).join(':');
		const verdict = trial.broke ? 'broke' : 'DID NOT BREAK';
		console.log(`  ${trial.severity} ${variantId} at ${trial.file}: ${verdict} ${trial.consumer}`);
		trials.push(trial);
	}
	const report = path.join(reports, `${path.basename(tarball, '.tgz')}.json`);
	fs.writeFileSync(report, JSON.stringify(trials, null, '\t'));
	return { library: `${name} ${version}`, counts: tally(trials) };
}

const asked = process.argv.slice(2).map(releaseOf);
const results = [];
for (const [name, version] of asked.length > 0 ? asked : Object.entries(pinned))
	results.push(await survey(name, version));

const [libraries, rates] = [libraryTable(results), rateTable(results)];
if (asked.length === 0) {
	for (const [titles, ...rows] of [libraries, rates]) replaceTable('docs/internals/survey.md', titles, rows);
}
console.log(`\n${rates.map((cells) => cells.join(' | ')).join('\n')}`);
console.log(`\nEach finding, with its consumer's output, is in ${reports}`);
