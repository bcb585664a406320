import * as v from 'valibot';
import { GateError } from '../base/errors.ts';
import { withPlainKeyword } from './against.ts';
import { optionSchemas } from './schema.ts';
import type { GivenOptions, OptionName } from './schema.ts';

/** What is wrong with a value, as the end of a sentence that starts with its name. */
export function whatIsWrong(issue: v.BaseIssue<unknown>): string {
	if (issue.kind === 'validation') return issue.message;
	const expected = issue.expected?.replace(/^\((.*)\)$/, '$1').replace('boolean', 'true | false');
	return `must be ${expected}, not ${issue.received}`;
}

/** Flags and inputs arrive as text, typed in any case and with extra spaces. */
export function interpret(name: OptionName, typed: string): unknown {
	const word = typed.toLowerCase();
	switch (name === 'examples' ? 'array' : optionSchemas[name].type) {
		case 'boolean':
		case 'union':
			return word === 'true' || word === 'false' ? word === 'true' : word;
		case 'picklist':
			return word;
		case 'number':
			return Number.isNaN(Number(typed)) ? typed : Number(typed);
		case 'array':
			return typed
				.split('\n')
				.map((line) => line.trim())
				.filter(Boolean);
		case 'string':
			return name === 'against' ? withPlainKeyword(typed) : typed;
	}
}

/** An empty value counts as not given, since that is what an unset workflow expression yields. */
export function parseGiven(
	raw: Partial<Record<OptionName, string>>,
	label: (name: string) => string
): GivenOptions {
	const entries = (Object.entries(raw) as [OptionName, string][]).filter(([, typed]) => typed.trim() !== '');
	return Object.fromEntries(
		entries.map(([name, typed]) => {
			const result = v.safeParse(optionSchemas[name], interpret(name, typed.trim()));
			if (!result.success) throw new GateError(`${label(name)} ${whatIsWrong(result.issues[0])}.`);
			return [name, result.output];
		})
	);
}
