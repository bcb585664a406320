import { expect, test } from 'vitest';
import { renderCommands } from '../src/report/commands.ts';
import { renderMarkdown } from '../src/report/markdown.ts';
import { assembleReport } from '../src/report/report.ts';
import { renderSarif } from '../src/report/sarif.ts';
import { renderText } from '../src/report/text.ts';

const findings = (count, more) =>
	Array.from({ length: count }, (_, index) => ({
		rule: 'import-missing',
		severity: 'error',
		message: 'Gone.',
		fix: 'Fix it.',
		file: 'a.js',
		line: index + 1,
		column: 1,
		excerpt: 'code',
		...more?.(index)
	}));
const reportOf = (list, options = {}) =>
	assembleReport([{ failOn: 'error', findings: list, skipped: [], ...options }]);
const markdownOf = (report) => renderMarkdown(report, { bytes: 65_000 });

test('text and Markdown stop after two screens, and the log and JSON keep everything', () => {
	const report = reportOf(findings(200, (index) => ({ cause: String(index) })));
	expect(report.findings).toHaveLength(200);
	expect(renderText(report, false).split('\n').length).toBeLessThan(80);
	expect(renderText(report, false)).toContain('and 189 more (import-missing ×189); see the JSON report');
	expect(markdownOf(report)).toContain('and 180 more (import-missing ×180); see the JSON report');
	expect(renderCommands(report)).toContain('error a.js:200:1 import-missing');
});

test('compiler warnings keep a finding for each line, and are read by code', () => {
	const report = reportOf(
		findings(30, (index) => ({ rule: 'compile-warning', severity: 'warning', code: `code_${index % 2}` }))
	);
	expect(report.findings).toHaveLength(30);
	for (const text of [renderText(report, false), markdownOf(report)])
		expect(text.match(/The same goes for 14 other places/g)).toHaveLength(2);
});

test('three of a kind stay apart, four are one, and so are two of one cause', () => {
	const named = (index) => ({ message: `\`${index}\` is gone.` });
	expect(reportOf(findings(3, named)).findings).toHaveLength(3);
	expect(reportOf(findings(4, named)).findings).toMatchObject([
		{ others: ['a.js:2:1', 'a.js:3:1', 'a.js:4:1'] }
	]);
	expect(reportOf(findings(2, () => ({ cause: 'b.js' }))).findings).toHaveLength(1);
});

test.each([
	[{ failOn: 'never' }, {}, '`fail-on` is `never`'],
	[{ onlyNew: true }, { new: false }, '`only-new` is set']
])('a pass with errors says why: %j', (options, state, reason) => {
	const report = reportOf(
		findings(3, () => state),
		options
	);
	expect(renderText(report, false).trimEnd().split('\n').at(-1)).toContain(
		`passed: 3 errors. It passed because ${reason}`
	);
	expect(markdownOf(report)).toContain('It passed because');
});

test('a package that passes with errors says why, although another fails', () => {
	const section = (name, failOn) => ({
		failOn,
		findings: findings(1),
		skipped: [],
		summary: { name, cacheReason: '' }
	});
	const report = assembleReport([section('lax', 'never'), section('strict', 'error')]);
	expect(renderText(report, false)).toMatch(
		/^lax: passed, 1 error .* It passed because `fail-on` is `never`/m
	);
	expect(markdownOf(report)).toMatch(/lax.*It passed because/);
});

test('the text starts with what fails the run, and one rule leaves room for the others', () => {
	const text = renderText(
		reportOf([
			...findings(1, () => ({ rule: 'style-global', severity: 'notice', new: true })),
			...findings(50, (index) => ({ cause: String(index), new: false })),
			...findings(1, () => ({ rule: 'import-case', file: 'z.js', new: false }))
		]),
		false
	);
	expect(text.match(/(?<=^(error|notice) \S+ )\S+/gm)).toEqual([
		...Array(9).fill('import-missing'),
		'import-case',
		'style-global'
	]);
	expect(text).toContain('and 41 more (import-missing ×41); see the JSON report (--format json).');
});

test('SARIF keeps the 25,000 most severe results, and says so', () => {
	const notices = findings(25_000, () => ({ severity: 'notice' }));
	const report = { ...reportOf([]), findings: [...notices, ...findings(2)] };
	const [{ results, invocations }] = JSON.parse(renderSarif(report, '1.0.0')).runs;
	expect(results).toHaveLength(25_000);
	expect(results.filter(({ level }) => level === 'error')).toHaveLength(2);
	expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('Left out: 2 notices.');
});
