// The changes of the public API in words, from a report alone.
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { apiMarkdown, apiText, neededBump } from '../../src/report/api/section.ts';

const change = (needs, kind, message, line) => ({ needs, kind, name: 'a', message, file: 'a.ts', line });
const gone = change('major', 'export-removed', '`fire` was removed.');
const added = change('minor', 'export-added', '`cool` was added.', 3);
const excused = change('minor', 'export-removed', '`unstable_x` was removed.');
const pkg = (name, changes, against = '1.0.0') => ({
	name,
	api: { against, needs: changes[0]?.needs ?? 'patch', changes }
});
const reportOf = (...packages) => ({ status: 'pass', findings: [], packages });
const markdownOf = (report, bytes = 10_000) => apiMarkdown(report, bytes, 'https://hub.test/blob').join('\n');

test('packages that need most come first, and only additions are listed as added', () => {
	const report = reportOf(
		pkg('same', []),
		pkg('clay', [excused, added]),
		pkg('kiln', [gone], 'a'.repeat(40))
	);
	expect(markdownOf(report).split(/\n+/)).toEqual([
		'### Public API',
		'Compared with <code>aaaaaaa</code>, <code>kiln</code> needs a **major** release.',
		'#### Breaking',
		'- <code>fire</code> was removed. ([<code>a.ts</code>](https://hub.test/blob/a.ts))',
		'Compared with <code>1.0.0</code>, <code>clay</code> needs a **minor** release.',
		'#### Changed',
		'- <code>unstable_x</code> was removed. ([<code>a.ts</code>](https://hub.test/blob/a.ts))',
		'#### Added',
		'- <code>cool</code> was added. ([<code>a.ts:3</code>](https://hub.test/blob/a.ts#L3))'
	]);
});

test('says nothing when nothing changed', () => {
	const report = reportOf(pkg('kiln', []), { name: 'clay' });
	expect([markdownOf(report), apiText(report)]).toEqual(['', []]);
});

test("users' text stays text", () => {
	const text = '<img src=x> [a](b) **b** @team #1 `<b>`\n# Title\n::error::x';
	const report = reportOf(pkg(text, [{ ...gone, message: text, file: 'a](b) <i>.ts' }], text));
	const html = marked.parse(markdownOf(report));
	const tags = new Set(html.match(/(?<=<)\w+/g));
	expect([...tags].sort()).toEqual(['a', 'br', 'code', 'h3', 'h4', 'li', 'p', 'strong', 'ul']);
	expect(html.match(/<(a|strong)\b/g)).toHaveLength(2);
	expect(html).not.toMatch(/@team|#1\b/);
	expect(apiText(report).join('\n')).not.toMatch(/^\s*::/m);
});

test('a long list is cut to its room, and says how much is left', () => {
	const many = Array.from({ length: 100 }, (_, index) => ({
		...gone,
		message: `\`fire\` lost overload ${index}.`
	}));
	const report = reportOf(pkg('kiln', [...many, added]));
	const markdown = markdownOf(report, 1000);
	expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(1000);
	expect(markdown).toContain(`_${101 - markdown.match(/^- /gm).length} more changes did not fit`);
	expect(markdown).not.toContain('Added');
	expect(apiText(report).at(-1)).toContain('and 96 more');
});

test('the text does not repeat a break that is a finding', () => {
	const findings = [{ rule: 'api-break', package: 'kiln', message: gone.message }];
	expect(apiText({ ...reportOf(pkg('kiln', [gone, added])), findings })).toEqual([
		'Public API of kiln: needs a major release, compared with 1.0.0 (1 breaking, 1 added)',
		'  Added: `cool` was added.'
	]);
});

test.each([
	['major', reportOf(pkg('a', [added]), pkg('b', [gone]), { name: 'c' })],
	['patch', reportOf(pkg('a', []))],
	[undefined, reportOf({ name: 'a' })],
	[undefined, { ...reportOf(pkg('a', [added])), status: 'error' }]
])('the bump of a whole run is %s', (bump, report) => {
	expect(neededBump(report)).toBe(bump);
});
