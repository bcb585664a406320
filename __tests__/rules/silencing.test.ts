import { describe, expect, test } from 'vitest';
import { Settings } from '../../src/options/settings.ts';
import { renderMarkdown } from '../../src/report/markdown.ts';
import { assembleReport } from '../../src/report/report.ts';
import { renderText } from '../../src/report/text.ts';
import { gate } from '../support/cli.ts';
import { applyFixes, gateInProcess } from '../support/in-process.ts';
import {
	commit,
	imageWithoutAlt,
	read,
	scratch,
	script,
	sourceFolder,
	untypedLibrary,
	write
} from '../support/library.ts';

const check = (files, manifest) => gateInProcess(sourceFolder(files, manifest));

describe('a comment', () => {
	test('silences the next line in a script, a declaration, markup and styles, and is counted', async () => {
		const report = await check({
			'lib/a.js':
				"// svelte-gate-ignore import-undeclared: the app has it\r\n// eslint-disable-next-line\r\nimport 'glaze';\r\nimport 'wheel';",
			'lib/index.d.ts':
				"declare const a: number;\n/**\n * svelte-gate-ignore import-undeclared\n */\nexport type { A } from 'clay';",
			'lib/A.svelte': script(
				"/* svelte-gate-ignore import-undeclared -- why */\nimport 'slip';",
				`<!-- svelte-gate-ignore compile-warning/a11y_missing_attribute-->\n${imageWithoutAlt}<style>\n/* svelte-gate-ignore compile-warning */\nb { margin: 0 }\n</style>`
			)
		});
		expect(report.brief).toEqual(['error import-undeclared lib/a.js:4:8']);
		const sentence = 'Silenced 5 findings: 5 by comments (';
		expect(renderText(report, false)).toContain(sentence);
		expect(renderMarkdown(report, { bytes: 65_000 })).toContain('Silenced 5 findings');
		expect(report.silenced).toContainEqual({
			rule: 'import-undeclared',
			by: 'comment',
			count: 3,
			package: report.packages[0].name
		});
	});

	test('is not text in a string, a template, an attribute or a style', async () => {
		const text = 'svelte-gate-ignore import-undeclared';
		const report = await check({
			'lib/a.js': `export const a = \`\n// ${text} \`;\nimport 'glaze';\n// Write ${text} to silence it.`,
			'lib/A.svelte': `<p title="<!-- ${text} -->">// ${text}</p>\n<style>p::after { content: '/* ${text} */'; background: url(https://a.test/${text.replace(' ', ':')}) }</style>`
		});
		expect(report.brief).toEqual(['error import-undeclared lib/a.js:3:8']);
	});

	test('that silences nothing or names no rule is a notice, unless its rule could not run', async () => {
		const report = await check({
			'lib/a.js': [
				'// svelte-gate-ignore import-undeclared, import-case',
				"import 'glaze';",
				'// svelte-gate-ignore',
				'// svelte-gate-ignore import-undeclred because of this',
				'// svelte-gate-ignore hydration-mismatch, ssr-render-throws, typecheck, api-break'
			].join('\n'),
			'lib/a.scss': "// don't\na { b: c }\n// svelte-gate-ignore style-global\n"
		});
		const notices = report.findings.filter(({ rule }) => rule === 'ignore-unused');
		expect(notices.map(({ file, line, message }) => `${file}:${line} ${message}`)).toEqual([
			expect.stringMatching(/a.js:1 .*no finding of `import-case`/),
			expect.stringMatching(/a.js:3 .*names no rule/),
			expect.stringMatching(/a.js:4 .*Did you mean "import-undeclared"/),
			expect.stringMatching(/a.scss:3 .*`style-global`/)
		]);
		expect(report.exit).toBe(0);
	});

	test('keeps --fix off its line', async () => {
		const silenced = "// svelte-gate-ignore import-specifier\nexport { a } from './b';\n";
		const dir = sourceFolder({
			'lib/a.js': `${silenced}export { b } from './b';`,
			'lib/b.js': 'export let a, b;'
		});
		applyFixes(dir, (await gateInProcess(dir)).findings);
		expect(read(dir, 'lib/a.js')).toBe(`${silenced}export { b } from './b.js';`);
	});

	test('holds when the build strips it, on a cache hit and in the base', { tags: ['bundle'] }, async () => {
		const code = "export { a } from 'glaze';\n";
		const dir = untypedLibrary({
			'tsconfig.json': {
				compilerOptions: {
					removeComments: true,
					module: 'esnext',
					target: 'esnext',
					moduleResolution: 'bundler'
				}
			},
			'src/lib/a.ts': `// svelte-gate-ignore import-undeclared, import-case\n${code}`
		});
		for (const cache of ['miss', 'hit']) {
			const report = await gate(dir);
			expect(report).toMatchObject({ cache, silenced: [{ count: 1 }] });
			expect(report.brief).toEqual(['notice ignore-unused src/lib/a.ts:1:4']);
		}
		expect(read(dir, 'dist/a.js')).not.toContain('svelte-gate-ignore');
		commit(dir, { 'src/lib/a.ts': code });
		const report = await gate(dir, ['--base', 'HEAD~1', '--only-new']);
		expect(report.findings).toMatchObject([{ rule: 'import-undeclared', new: true, fails: true }]);
		expect(report.packages[0].comparison).toMatchObject({ method: 'report', fixed: 0 });
	});
});

test('ignore by entries drops a finding only if every entry that reaches it is ignored', async () => {
	const entry = (file) => ({ types: './lib/index.d.ts', default: `./lib/${file}.js` });
	const report = await check(
		{
			'lib/a.js': "import './ab.js';\nimport './ac.js';\nimport 'glaze';",
			'lib/b/one.js': "import '../ab.js';",
			'lib/c.js': "import './ac.js';",
			'lib/ab.js': "import 'wheel';",
			'lib/ac.js': "import 'clay';",
			'svelte-gate.json': {
				ignore: [{ entries: ['./a'] }, { entries: ['./b/*'], rules: ['import-undeclared'] }]
			}
		},
		{ sideEffects: true, exports: { './a': entry('a'), './b/*': entry('b/*'), './c': entry('c') } }
	);
	expect(report.brief).toEqual(['error import-undeclared lib/ac.js:1:8']);
	expect(report.findings[0]).not.toHaveProperty('entries');
});

describe('an item of ignore', () => {
	const finding = (more) => ({
		rule: 'import-case',
		severity: 'error',
		subject: 's',
		message: '.',
		fix: '.',
		file: 'a/x.js',
		...more
	});
	/** A run from the root over the given packages, each with its findings and the rest of its section. */
	function reportOf(ignore, packages, given = {}, start = '.') {
		const root = scratch();
		write(root, { 'svelte-gate.json': { ignore } });
		const section = (dir, { findings = [], ...rest }) => ({
			failOn: 'error',
			skipped: [],
			findings: new Settings(root, `${root}/${dir}`.replace(/\/\.$/, ''), 'cli', given).apply(findings),
			...rest
		});
		return assembleReport([
			section(start, {}),
			...Object.entries(packages).map(([name, { api, ...rest }]) =>
				section(name, { ...rest, summary: { name, api } })
			)
		]);
	}
	const notices = (report) => report.findings.map(({ rule, line, message }) => `${rule}:${line} ${message}`);
	const item = [{ rules: ['import-case'] }];

	test('is one notice for a monorepo, and none if another package needs it or was left out', () => {
		expect(notices(reportOf(item, { a: {}, b: {} }))).toEqual([
			expect.stringMatching(/^ignore-unused:3 .*silences nothing/)
		]);
		expect(notices(reportOf(item, { a: { findings: [finding()] }, b: {} }))).toEqual([]);
		expect(notices(reportOf(item, { b: {} }, { packages: ['b'] }, 'b'))).toEqual([]);
		expect(notices(reportOf([{ paths: ['b/old'] }], { b: {} }, { packages: ['b'] }, 'b'))).toHaveLength(1);
	});

	test.each([{ failure: 'It crashed.' }, { skipped: [{ check: 'x', reason: 'y', rules: ['import-case'] }] }])(
		'is no notice if its rule could not run: %j',
		(rest) => {
			expect(notices(reportOf(item, { a: rest, b: {} }))).toEqual([]);
		}
	);

	test('that names no rule is a notice, and drops nothing', () => {
		const report = reportOf([{ rules: ['import-cse'] }, { paths: ['a'], rules: [] }], {
			a: { findings: [finding()] }
		});
		expect(notices(report)).toEqual([
			expect.stringMatching(/^import-case/),
			expect.stringMatching(/:5 .*Did you mean "import-case"/),
			expect.stringMatching(/names no rule/)
		]);
	});

	test.each([true, false])(
		'drops a break by name, which then needs no major (a finding: %s)',
		(isFinding) => {
			const change = (needs, name) => ({ needs, name, kind: 'prop-removed', message: name, file: 'a/x.js' });
			const api = { needs: 'major', changes: [change('major', 'Card.tone'), change('minor', 'Card.size')] };
			const findings = isFinding ? [finding({ rule: 'api-break', subject: 'Card.tone' })] : [];
			const ignoring = (name) => reportOf([{ names: [name] }], { a: { api, findings } }, { against: 'base' });
			for (const name of ['Card.tone', 'Card', '*.tone'])
				expect(ignoring(name)).toMatchObject({
					findings: [],
					silenced: [{ rule: 'api-break', by: 'ignore', count: 1 }],
					packages: [{ api: { needs: 'minor', changes: [{ name: 'Card.size' }] } }]
				});
			const other = ignoring('Car');
			expect(other.packages[0].api.needs).toBe('major');
			expect(other.findings.map(({ rule }) => rule)).toEqual([
				...findings.map(({ rule }) => rule),
				'ignore-unused'
			]);
		}
	);
});
