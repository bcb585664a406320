// Nothing may be an error or a warning unless a test shows whom it breaks.
import { expect, test } from 'vitest';
import { rules } from '../../src/rules/judge.ts';
import { witnesses } from './tables/index.ts';

const loud = [...rules]
	.filter(([, { exempt }]) => !exempt)
	.flatMap(([rule, { variants }]) =>
		Object.entries(variants).map(([name, variant]) => ({
			fault: name === 'usual' ? rule : `${rule}:${name}`,
			...variant
		}))
	)
	.filter(({ severity }) => severity !== 'notice');
const faults = loud.map(({ fault }) => fault);

test('every loud variant has a witness, unless its rule is exempt', () => {
	expect(faults).toContain('import-specifier:node');
	expect(faults.filter((fault) => [witnesses[fault] ?? []].flat().length === 0)).toEqual([]);
});

test('every witness is for such a variant', () => {
	expect(Object.keys(witnesses).filter((fault) => !faults.includes(fault))).toEqual([]);
});

test('every such variant says who breaks', () => {
	expect(loud.filter(({ breaks }) => !breaks)).toEqual([]);
});
