// Fails unless the tag given as the argument names the version that is here.
import fs from 'node:fs';

const tag = process.argv[2];
const { version } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const newest = /^## (\S+)/m.exec(fs.readFileSync('CHANGELOG.md', 'utf8'))?.[1];

const problems = [
	tag !== `v${version}` && `The tag is ${tag}, but the version in package.json needs v${version}.`,
	newest !== version && `The first section of CHANGELOG.md is ${newest}, and must be ${version}.`
].filter(Boolean);

for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
