// The repository's own files: what is generated, what is documented and what is distributed.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { generatedFiles } from '../scripts/generated.ts';
import { optionSchemas } from '../src/options/schema.ts';
import { catalogue } from '../src/rules/catalogue.ts';
import { baseEnvironment, checkout } from './support/cli.ts';
import { imageWithoutAlt, read, repository, scratch, sourceLibrary, tree, write } from './support/library.ts';

test.each(Object.keys(generatedFiles))('%s is in step with the source (run `npm run generate`)', (file) => {
	expect(read(checkout, file)).toBe(generatedFiles[file]);
});

test('every option is documented', () => {
	const page = read(checkout, 'docs/options.md');
	expect(Object.keys(optionSchemas).filter((name) => !page.includes(`| \`${name}\``))).toEqual([]);
});

test('every rule is expected by some test', () => {
	const tests = Object.values(tree(path.join(checkout, '__tests__'))).join('\n');
	expect(
		Object.keys(catalogue).filter((id) => !new RegExp(`(error|warning|notice) ${id} `).test(tests))
	).toEqual([]);
});

test.each(['a tarball', 'a git URL'])('installed from %s, it gates a library', (source) => {
	const run = (command, cwd) =>
		execSync(command, {
			cwd,
			env: { ...baseEnvironment(), XDG_CACHE_HOME: scratch() },
			encoding: 'utf8',
			stdio: 'pipe'
		});
	const home = scratch();
	write(home, { 'package.json': {} });
	if (source === 'a tarball') {
		run(`npm pack --pack-destination "${home}"`, checkout);
		run(`npm install ./${fs.readdirSync(home).find((name) => name.endsWith('.tgz'))}`, home);
	} else {
		const dist = Object.entries(tree(path.join(checkout, 'dist'))).map(([name, text]) => [
			`dist/${name}`,
			text
		]);
		const origin = repository(
			{ '.gitignore': '', 'package.json': read(checkout, 'package.json'), ...Object.fromEntries(dist) },
			null
		);
		run(`npm install --allow-git=all git+${pathToFileURL(origin)}`, home);
	}
	const output = run(
		`"${path.join(home, 'node_modules/.bin/svelte-gate')}"`,
		sourceLibrary({ 'lib/A.svelte': imageWithoutAlt })
	);
	expect(output).toContain('warning lib/A.svelte:1:1 compile-warning');
});
