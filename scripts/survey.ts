// Gates the npm tarballs of scripts/survey-libraries.json and rewrites the table in docs/survey.md.
// Each full report is kept beside the downloads, for reading.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { replaceTable } from './doc-table.ts';
import { downloads, tarballOf } from './npm-packages.ts';
import libraries from './survey-libraries.json' with { type: 'json' };

const reports = path.join(downloads, 'survey');
fs.mkdirSync(reports, { recursive: true });

const rows = Object.entries(libraries).map(([name, version]) => {
	const tarball = tarballOf(name, version);
	const { stdout, status } = spawnSync(
		process.execPath,
		['dist/cli.js', 'check', tarball, '--format', 'json'],
		{ encoding: 'utf8', maxBuffer: 2 ** 28 }
	);
	if (status !== 0 && status !== 1) throw new Error(`${name} could not be checked:\n${stdout}`);
	fs.writeFileSync(path.join(reports, `${path.basename(tarball, '.tgz')}.json`), stdout);

	const { findings } = JSON.parse(stdout);
	const cell = (severity: string) => {
		const byRule = Map.groupBy(
			findings.filter((finding) => finding.severity === severity),
			(finding) => finding.rule
		);
		return [...byRule]
			.map(([rule, group]) => (group.length > 1 ? `${rule} ×${group.length}` : rule))
			.join(', ');
	};
	console.log(`${name} ${version}: ${findings.length} findings`);
	return [`${name} ${version}`, cell('error'), cell('warning')];
});
console.log(`The reports are in ${reports}`);
replaceTable('docs/survey.md', ['Library', 'Errors', 'Warnings'], rows);
