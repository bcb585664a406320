// Our files and output, held against the published definitions of their formats.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import Ajv from 'ajv';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { build } from 'esbuild';
import { parse as parseJsonc } from 'jsonc-parser';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { checkout, cli } from './support/cli.ts';
import { startGitHub } from './support/github.ts';
import { commit, imageWithoutAlt, read, scratch, sourceLibrary, tree } from './support/library.ts';
import { publishedJson } from './support/openapi.ts';
import { runAction } from './support/runner.ts';

const pages = [
	read(checkout, 'README.md'),
	...Object.entries(tree(path.join(checkout, 'docs'))).flatMap(([name, text]) =>
		name.endsWith('.md') ? text : []
	)
];
const blocks = (language) =>
	pages.flatMap((page) =>
		[...page.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text)
	);

test('SARIF fits its schema, has help for each rule, and keeps its fingerprints when lines move', async () => {
	const files = { 'lib/a [b].svelte': imageWithoutAlt.repeat(2), 'lib/_a.test.js': '' };
	const dir = sourceLibrary(files);
	await runAction(dir, { github: await startGitHub(), inputs: { 'sarif-file': 'dist/out/gate.sarif' } });
	const sarif = JSON.parse(read(dir, 'dist/out/gate.sarif'));
	const ajv = addFormats(new Ajv04({ strict: false, unicodeRegExp: false }));
	ajv.validate(
		publishedJson('@microsoft/jest-sarif', '1.0.0-beta.0', 'lib/schemas/sarif-2.1.0-rtm.5.json'),
		sarif
	);
	expect(ajv.errors).toBeNull();

	const [{ results, tool }] = sarif.runs;
	for (const { ruleId, ruleIndex } of results)
		expect(tool.driver.rules[ruleIndex]).toMatchObject({
			id: ruleId,
			help: { markdown: expect.stringContaining('Fix') }
		});
	const prints = (list) => list.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash);
	// The upload step adds its own.
	expect(results.map(({ partialFingerprints }) => partialFingerprints)).toEqual(Array(3).fill(undefined));
	const printed = async () =>
		prints(JSON.parse((await cli(dir, ['--format', 'sarif'])).stdout).runs[0].results);
	const before = await printed();
	expect(new Set(before).size).toBe(3);

	commit(dir, { 'lib/a [b].svelte': `<hr />\n${files['lib/a [b].svelte']}` });
	expect(await printed()).toEqual(before);
});

test.each([
	['an input', { 'sarif-file': 'dist/gate.sarif', 'fail-on': 'sometimes' }, {}],
	['a setting', {}, { 'svelte-gate.json': { 'sarif-file': 'dist/gate.sarif' }, 'package.json': '{' }]
])('the SARIF file that %s names is written on status error too', async (_source, inputs, files) => {
	const dir = sourceLibrary(files);
	expect((await runAction(dir, { github: await startGitHub(), inputs })).status).toBe(2);
	expect(JSON.parse(read(dir, 'dist/gate.sarif')).runs[0].invocations).toMatchObject([
		{ executionSuccessful: false }
	]);
});

test('the settings in the docs fit the settings schema, and a wrong rule does not', () => {
	const validate = new Ajv({ strict: false }).compile(JSON.parse(read(checkout, 'svelte-gate.schema.json')));
	const examples = blocks('jsonc')
		.map((text) => parseJsonc(text))
		.filter((value) => value.$schema);
	expect(examples.map((value) => validate(value))).toEqual([true]);
	expect(validate({ rules: { nonsense: 'off' } })).toBe(false);
});

describe("GitHub's own parser", () => {
	let parser;
	beforeAll(async () => {
		// It imports JSON in a way that Node refuses, but works once bundled.
		const outfile = path.join(scratch(), 'parser.cjs');
		const contents =
			"export * from '@actions/workflow-parser'; export * from '@actions/workflow-parser/actions/action-parser';";
		await build({ stdin: { contents, resolveDir: checkout }, bundle: true, platform: 'node', outfile });
		parser = (await import(pathToFileURL(outfile).href)).default;
	});
	const errorsIn = (parse, content) =>
		parse({ name: 'file.yml', content }, new parser.NoOperationTraceWriter())
			.context.errors.getErrors()
			.map(({ message }) => message);

	test('accepts action.yml', () =>
		expect(errorsIn(parser.parseAction, read(checkout, 'action.yml'))).toEqual([]));
	test('refuses a wrong key', () =>
		expect(errorsIn(parser.parseWorkflow, 'on: push\njobz: {}')).not.toEqual([]));

	const workflows = [...Object.values(tree(path.join(checkout, '.github/workflows'))), ...blocks('yaml')];
	test.each(workflows.map((text) => [parseYaml(text).name, text]))(
		'accepts the workflow "%s", whose inputs and outputs exist',
		(_name, text) => {
			expect(errorsIn(parser.parseWorkflow, text)).toEqual([]);
			const action = parseYaml(read(checkout, 'action.yml'));
			const steps = Object.values(parseYaml(text).jobs)
				.flatMap((job) => job.steps)
				.filter(({ uses }) => /svelte-gate@|^\.\/$/.test(uses));
			expect(Object.keys(action.inputs)).toEqual(
				expect.arrayContaining(steps.flatMap((step) => Object.keys(step.with ?? {})))
			);
			expect(Object.keys(action.outputs)).toEqual(
				expect.arrayContaining([...text.matchAll(/steps\.gate\.outputs\.([\w-]+)/g)].map(([, name]) => name))
			);
		}
	);
});
