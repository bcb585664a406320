import path from 'node:path';
import { parseArgs } from 'node:util';
import * as v from 'valibot';
import { GateError } from '../../base/errors.ts';
import { isFile, statOf } from '../../base/paths.ts';
import { suggestion } from '../../base/words.ts';
import { parseGiven } from '../../options/given.ts';
import { actionOnly, optionSchemas } from '../../options/schema.ts';
import type { GivenOptions, OptionName } from '../../options/schema.ts';

const commands = {
	check: ['[dir or .tgz]...', 'Package the library and check what would ship (the default command)'],
	migration: ['[path]...', 'Report how far the move to Svelte 5 has come, and what to do next'],
	packages: ['[dir]...', 'Print the package folders as a JSON array, for a job matrix'],
	init: ['[dir]...', 'Show what is detected, and write a GitHub workflow for it'],
	explain: ['[rule]', 'Print what a rule finds and how to fix it, or list the rules']
} as const;

export type CommandName = keyof typeof commands | 'help' | 'version';

const flags = (Object.keys(optionSchemas) as OptionName[]).filter((name) => !actionOnly.includes(name));
const isSwitch = (name: OptionName): boolean => optionSchemas[name].type === 'boolean';

/** `init` and `explain` were paths before they were commands, so a package of that name is still checked. */
function startsWithCommand(words: string[]): boolean {
	const [first = ''] = words;
	const isPackage =
		['init', 'explain'].includes(first) &&
		isFile(path.join(first, 'package.json')) &&
		words.every((word) => statOf(word));
	return Object.hasOwn(commands, first) && !isPackage;
}

/** The words after the command are given as `packages`. For `explain` they are rules. */
export function parseArguments(args: string[]): { command: CommandName; given: GivenOptions } {
	const options = Object.fromEntries(
		flags.map((name) => [name, { type: isSwitch(name) ? 'boolean' : 'string' } as const])
	);
	// Not strict, so that every error message is ours and `--force=false` is allowed.
	const { tokens } = parseArgs({ args, options, strict: false, tokens: true });

	const raw: Partial<Record<OptionName, string>> = {};
	const words: string[] = [];
	for (const [index, token] of tokens.entries()) {
		if (token.kind === 'positional') {
			// `--force true`, as it is written in a workflow.
			const before = tokens[index - 1];
			const isValue =
				before?.kind === 'option' && before.value === undefined && /^(true|false)$/i.test(token.value.trim());
			if (isValue) raw[before.name as OptionName] = token.value;
			else words.push(token.value);
		}
		if (token.kind !== 'option') continue;
		if (token.name === 'help' || token.name === 'h') return { command: 'help', given: {} };
		if (token.name === 'version' || token.name === 'v') return { command: 'version', given: {} };

		const name = flags.find((flag) => flag === token.name);
		if (!name)
			throw new GateError(
				`There is no flag ${token.rawName}.${suggestion(
					token.rawName,
					flags.map((flag) => `--${flag}`)
				)} See --help.`
			);
		const lacksValue = token.value === undefined || (!token.inlineValue && token.value.startsWith('--'));
		if (lacksValue && !isSwitch(name)) throw new GateError(`--${name} needs a value.`);
		raw[name] = token.value ?? 'true';
	}

	const command = startsWithCommand(words) ? (words.shift() as CommandName) : 'check';
	return {
		command,
		given: { ...parseGiven(raw, (name) => `--${name}`), ...(words.length > 0 && { packages: words }) }
	};
}

export function helpText(): string {
	const item = (term: string, text: string): string => {
		const lines = text.replaceAll('`', '').match(/\S.{0,69}(?=\s|$)/g) ?? [];
		return `  ${term.padEnd(26)}${lines.join(`\n${' '.repeat(28)}`)}`;
	};
	return [
		'Checks that a Svelte library will work for the people who install it.',
		'',
		'Usage: svelte-gate [command] [path]... [flags]',
		'',
		'Commands:',
		...Object.entries(commands).map(([name, [usage, text]]) => item(`${name} ${usage}`, text)),
		'',
		'Flags:',
		...flags.map((name) =>
			item(`--${name}${isSwitch(name) ? '' : ' <value>'}`, v.getDescription(optionSchemas[name]) ?? '')
		),
		item('--help, --version', 'Print this text, or the version.'),
		'',
		'Settings may also stand in svelte-gate.json; flags win over it.',
		'Exit status: 0 pass, 1 findings at or above --fail-on, 2 could not check or a wrong call.',
		''
	].join('\n');
}
