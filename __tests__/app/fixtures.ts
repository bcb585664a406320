// Libraries with examples, and their findings in a form that is easy to compare.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { gate } from '../support/cli.ts';
import { repository, script, sourceFiles } from '../support/library.ts';

/** The library `kiln`, whose root entry exports each of the components, by name, from `lib/`. */
export function libraryOf(components, files = {}, manifest = {}) {
	const names = Object.keys(components);
	return sourceFiles(
		{
			'lib/Rule.svelte': null,
			'lib/index.js': names
				.map((name) => `export { default as ${name} } from './${name}.svelte';\n`)
				.join(''),
			'lib/index.d.ts': names.map((name) => `export declare const ${name}: unknown;\n`).join(''),
			...Object.fromEntries(names.map((name) => [`lib/${name}.svelte`, components[name]])),
			...files
		},
		manifest
	);
}

/** A component that imports from `kiln` those that its markup uses. */
export function example(markup, code = '', attributes = '') {
	const names = new Set(markup.match(/(?<=<)[A-Z]\w*/g));
	return script(`import { ${[...names].join(', ')} } from 'kiln';\n${code}`, markup, attributes);
}

/** It throws if it is given `cracked`, and only then, so a finding shows that an example's value arrived. */
export const fragile = script(
	"export let state = 'whole';\nif (state === 'cracked') throw new RangeError('It cracked.');",
	'<p>{state}</p>'
);

/** A dependency as an install leaves it. */
export const installed = (name, files) => ({
	[`node_modules/${name}/package.json`]: { name, version: '1.0.0', type: 'module', exports: './index.js' },
	...Object.fromEntries(Object.entries(files).map(([file, text]) => [`node_modules/${name}/${file}`, text]))
});

/** Without those packages, and without TypeScript, whose check of the declarations only takes time here. */
export function repositoryOf(files, ...absent) {
	const dir = repository(files);
	for (const name of ['typescript', ...absent]) fs.unlinkSync(path.join(dir, 'node_modules', name));
	return dir;
}

export const tryInApp = (dir, app, args = [], env = {}) =>
	gate(dir, ['--app', app, '--cache', 'false', ...args], env);

/** Expects exactly these errors and warnings. Each is its severity and rule, its file, a text on its line if it has one, and its example. */
export function expectFindings({ failures, findings }, files, expected) {
	const lineOf = (file, text) => text && files[file].split('\n').findIndex((line) => line.includes(text)) + 1;
	const describe = (grade, file, line, example) => `${grade} ${file}:${line} ${example ?? '(no example)'}`;
	const found = findings.filter(({ severity }) => severity !== 'notice');
	expect(failures).toEqual([]);
	expect(
		found
			.map(({ severity, rule, variant, file, line, example }) =>
				describe(`${severity} ${rule}${variant ? `:${variant}` : ''}`, file, line, example)
			)
			.sort(),
		found.map(({ message }) => message).join('\n')
	).toEqual(
		expected.map(([grade, file, text, example]) => describe(grade, file, lineOf(file, text), example)).sort()
	);
}

/** What the report says was skipped, a line each. */
export const skippedIn = ({ skipped }) =>
	skipped.map(({ check, reason }) => `${check}: ${reason}`).join('\n');

/** A loopback server for the length of a test. It has answered one request, which shows that it can be reached. */
export async function listener() {
	const server = http.createServer((_request, response) =>
		response.writeHead(200, { 'access-control-allow-origin': '*', connection: 'close' }).end('{}')
	);
	await once(server.listen(0, '127.0.0.1'), 'listening');
	onTestFinished(() => void server.close().closeAllConnections());
	const host = `127.0.0.1:${server.address().port}`;
	expect(await (await fetch(`http://${host}`)).text()).toBe('{}');
	const seen = { host, connections: 0 };
	server.on('connection', () => seen.connections++);
	return seen;
}
