import { expect, test } from 'vitest';
import { explainRules } from '../src/hosts/cli/explain.ts';
import { rules } from '../src/rules/judge.ts';
import { cli } from './support/cli.ts';
import { scratch } from './support/library.ts';

test('each rule is listed, and its page has all that the rule says', () => {
	const listed = explainRules([]).match(/^[\w-]+(?= +(error|warning|notice) )/gm);
	expect(listed).toEqual([...rules.keys()]);
	for (const { id, summary, why, fix, variants } of rules.values()) {
		const texts = [summary, why, fix, ...Object.values(variants).flatMap(Object.values)].filter(Boolean);
		const page = explainRules([id]);
		expect(texts.filter((text) => !page.includes(text))).toEqual([]);
	}
});

test("a rule may be typed in capitals, or with the compiler's code", () => {
	expect(explainRules(['Compile-Warning/a11y_missing_attribute'])).toBe(explainRules(['compile-warning']));
});

test('part of an id gives the ids that contain it', () => {
	expect(() => explainRules(['ssr'])).toThrow(/one of .*ssr-browser-global, /);
});

test('a typo ends in status 2, with the nearest id', async () => {
	expect(await cli(scratch(), ['explain', 'import-undeclard'])).toMatchObject({
		status: 2,
		stdout: '',
		stderr: expect.stringContaining('Did you mean "import-undeclared"?')
	});
});
