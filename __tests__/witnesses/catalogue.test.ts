// Nothing may be an error or a warning unless a test shows whom it breaks.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { rules } from '../../src/rules/judge.ts';
import { batches, consumers } from './harness/consumers.ts';
import { witnesses } from './tables/index.ts';

const errorsAndWarnings = [...rules]
	.filter(([, { exempt }]) => !exempt)
	.flatMap(([rule, { variants }]) =>
		Object.entries(variants).map(([name, variant]) => ({
			id: name === 'usual' ? rule : `${rule}:${name}`,
			...variant
		}))
	)
	.filter(({ severity }) => severity !== 'notice');
const ids = errorsAndWarnings.map(({ id }) => id);

test('every error and warning has a witness, unless its rule is exempt', () => {
	expect(ids).toContain('import-specifier:node');
	expect(ids.filter((id) => [witnesses[id] ?? []].flat().length === 0)).toEqual([]);
});

test('every witness is for an error or a warning', () => {
	expect(Object.keys(witnesses).filter((id) => !ids.includes(id))).toEqual([]);
});

test('every error and warning says who breaks', () => {
	expect(errorsAndWarnings.filter(({ breaks }) => !breaks)).toEqual([]);
});

test('every witness has a consumer, and every batch of consumers has a test file', () => {
	const used = Object.values(witnesses).flat();
	expect(used.map(({ consumer }) => consumer).filter((name) => !(name in consumers))).toEqual([]);
	const files = Object.keys(batches).map((name) => `${name}.test.ts`);
	expect(fs.readdirSync(new URL('consumers', import.meta.url)).sort()).toEqual(files.sort());
});
