// Checks npm tarballs, and tries each error and warning in a real consumer. docs/internals/survey.md gives the method.
// Without arguments it takes libraries.json and rewrites that page's tables. With `name@version` it only prints.
// With `--folder` it checks each release as an installed folder, by default those of unseen.json, and only prints.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { replaceTable } from '../doc-table.ts';
import { downloads, tarballOf } from '../npm-packages.ts';
import { installedFolder } from './folder.ts';
import pinned from './libraries.json' with { type: 'json' };
import { libraryTable, rateTable, tally } from './tables.ts';
import { tryFinding, unreportedFailures } from './trial.ts';
import unseen from './unseen.json' with { type: 'json' };

const {
	values: { folder },
	positionals
} = parseArgs({ options: { folder: { type: 'boolean' } }, allowPositionals: true });
const reports = path.join(downloads, folder ? 'survey-of-folders' : 'survey');
fs.mkdirSync(reports, { recursive: true });

function releaseOf(argument: string) {
	const [, name, version] = /^((?:@[\w.-]+\/)?[\w.-]+)@(\d+\.\d+\.\d+[\w.+-]*)$/.exec(argument) ?? [];
	if (!name) throw new Error(`"${argument}" is not a name with an exact version, such as runed@0.28.0.`);
	return [name, version];
}

function check(target: string) {
	// A release is built already, and its folder has no sources.
	const flags = folder ? ['--build', 'none', '--cache', 'false'] : [];
	const { stdout, stderr, status } = spawnSync(
		process.execPath,
		['dist/cli.js', 'check', target, '--format', 'json', ...flags],
		{ encoding: 'utf8', maxBuffer: 2 ** 28 }
	);
	if ((status !== 0 && status !== 1) || !stdout)
		throw new Error(`${target} could not be checked:\n${stdout}${stderr}`);
	return JSON.parse(stdout);
}

async function survey(name: string, version: string) {
	console.log(`${name} ${version}`);
	const tarball = tarballOf(name, version);
	const release = { name, version, tarball };
	const checked = check(folder ? await installedFolder(release) : tarball);
	const reported = checked.findings.filter(({ severity }) => severity !== 'notice');
	// They are the compiler's advice, which predicts no failure.
	const { compiler = [], ours = [] } = Object.groupBy(reported, ({ rule }) =>
		rule === 'compile-warning' ? 'compiler' : 'ours'
	);
	const trials = [];
	const byRule = Map.groupBy(ours, ({ rule, severity }) => `${rule} ${severity}`);
	// The count is by rule, and each trial takes seconds.
	for (const finding of [...byRule.values()].flatMap((group) => group.slice(0, 3))) {
		const trial = { ...finding, ...(await tryFinding(release, finding)) };
		const variantId = [trial.rule, trial.variant].filter(Boolean).join(':');
		const verdict = trial.broke ? 'broke' : 'DID NOT BREAK';
		console.log(`  ${trial.severity} ${variantId} at ${trial.file}: ${verdict} ${trial.consumer}`);
		trials.push(trial);
	}
	const unreported = folder ? await unreportedFailures(release, ours) : [];
	for (const { consumer, output } of unreported)
		console.log(`  NOT REPORTED in ${consumer}: ${output[0].split('\n')[0]}`);
	const report = path.join(reports, `${path.basename(tarball, '.tgz')}.json`);
	fs.writeFileSync(report, JSON.stringify({ trials, unreported, checked }, null, '\t'));
	return { library: `${name} ${version}`, counts: tally(trials), compilerWarnings: compiler.length };
}

const asked = positionals.map(releaseOf);
const results = [];
for (const [name, version] of asked.length > 0 ? asked : Object.entries(folder ? unseen : pinned))
	results.push(await survey(name, version));

const [libraries, rates] = [libraryTable(results), rateTable(results)];
if (asked.length === 0 && !folder) {
	for (const [titles, ...rows] of [libraries, rates]) replaceTable('docs/internals/survey.md', titles, rows);
}
console.log(`\n${rates.map((cells) => cells.join(' | ')).join('\n')}`);
console.log(
	`Compiler warnings, counted apart: ${results.reduce((sum, each) => sum + each.compilerWarnings, 0)}`
);
console.log(`\nEach finding, with its consumer's output, is in ${reports}`);
