// The programs with which one script runs others. A form that is not understood is left to the program itself.
import picomatch from 'picomatch';
import * as v from 'valibot';
import { unique } from '../../base/lists.ts';
import { withoutLauncher } from './words.ts';

/** A script with the arguments that are added to its line, or a line of its own. */
export type Task = { name: string; args?: string[] } | { line: string };

type Commands = Record<string, string>;

const needsNoQuotes = (word: string): boolean => /^[\w@:=.,/-]+$/.test(word);

/** What a command runs, in an order that its runner allows. */
export function tasksOf(words: string[], commands: Commands, underYarn: boolean): Task[] | undefined {
	const [tool = '', ...args] = withoutLauncher(words, commands);
	const tasks = /^(npm-run-all2?|run-s|run-p)$/.test(tool)
		? runAllTasks(args, Object.keys(commands))
		: /^(concurrently|conc)$/.test(tool)
			? concurrentlyTasks(args, Object.keys(commands))
			: managerTasks(underYarn && words[0] === 'run' ? ['yarn', ...words] : words);
	const isKnown = (task: Task): boolean =>
		'line' in task || (Object.hasOwn(commands, task.name) && (task.args ?? []).every(needsNoQuotes));
	return tasks?.length && tasks.every(isKnown) ? tasks : undefined;
}

function managerTasks(words: string[]): Task[] | undefined {
	const line = words.filter((word) => !/^(-s|--silent|--if-present)$/.test(word)).join(' ');
	const [, program, name, rest] =
		/^(npm(?= t)|(?:npm|pnpm|yarn|bun) run(?:-script)?|pnpm|yarn|bun(?! (?:build|test)\b(?!:))|node --run) (\S+)(?: (.*))?$/.exec(
			line
		) ?? [];
	if (!program || !name) return undefined;
	if (rest === undefined) return [{ name: name === 't' && program === 'npm' ? 'test' : name }];
	// Before `--`, npm and Node take the options for their own.
	if (words.some((word) => word.includes(' ')) || (/^(npm|node)/.test(program) && !rest.startsWith('-- ')))
		return undefined;
	return [{ name, args: rest.replace(/^-- /, '').split(' ') }];
}

/** `*` stops at a colon and `**` does not. A script runs once in each `-s` or `-p` group. */
function runAllTasks(args: string[], names: string[]): Task[] | undefined {
	const asPath = (name: string): string => name.replace(/[:/]/g, (sign) => (sign === ':' ? '/' : ':'));
	const groups: string[][] = [[]];
	for (const [index, word] of args.entries()) {
		if (/^(-[ln]*[sp][ln]*|--(serial|sequential|parallel))$/.test(word)) groups.push([]);
		else if (/^(-[ln]+|--(silent|print-label|print-name|aggregate-output|max-parallel(=\d+)?))$/.test(word))
			continue;
		else if (args[index - 1] === '--max-parallel') continue;
		else {
			const [pattern = '', ...rest] = word.split(' ');
			const matches = pattern && picomatch(asPath(pattern), { nonegate: true, strictSlashes: true });
			const found = names.filter((name) => matches && matches(asPath(name)));
			if (found.length === 0) return undefined;
			groups.at(-1)!.push(...found.map((name) => [name, ...rest].join(' ')));
		}
	}
	return groups.flatMap(unique).map((task) => {
		const [name = '', ...rest] = task.split(' ');
		return { name, args: rest.filter((word) => word !== '--') };
	});
}

/** In `npm:build:*(!docs)`, `*` is any text, and the brackets hold a pattern of names to leave out. */
function concurrentlyTasks(args: string[], names: string[]): Task[] | undefined {
	const withValue = /^(-[ncpmlt]|--(names|prefix|prefix-colors|prefix-length|max-processes|hide))$/;
	const flag = /^(-[rg]|--(raw|group|no-color|timings|kill-others-on-fail|(names|prefix[\w-]*)=.*))$/;
	const lines = args.filter(
		(word, index) => !flag.test(word) && !withValue.test(word) && !withValue.test(args[index - 1] ?? '')
	);
	if (lines.some((line) => line.startsWith('-'))) return undefined;
	return lines.flatMap((written): Task[] => {
		const line = written.replace(/^(npm|pnpm|yarn|bun):/, '$1 run ').replace(/^node:/, 'node --run ');
		const [, run, before = '', after = '', omitted, rest] =
			/^(\w+ (?:--)?run) ([^\s*]*)\*([^\s(]*)(?:\(!([^)]+)\))?(.*)$/.exec(line) ?? [];
		if (!run) return [{ line }];
		const left = omitted ? namesMatching(omitted, names) : [];
		return names
			.filter((name) => name.startsWith(before) && name.slice(before.length).endsWith(after))
			.filter((name) => !left.includes(name))
			.map((name) => ({ line: `${run} ${name}${rest}` }));
	});
}

/** `pnpm run "/^build:/"`. It is read from the text, since a regular expression is no plain word. */
export function pnpmPatternTasks(text: string, commands: Commands): Task[] | undefined {
	const pattern =
		/^pnpm(?: (?:run|-s|--silent|--sequential|--stream|--aggregate-output))* (["']?)\/(\S+)\/\1$/.exec(
			text
		)?.[2];
	const names = pattern ? namesMatching(pattern, Object.keys(commands)) : [];
	return names.length > 0 ? names.map((name) => ({ name })) : undefined;
}

function namesMatching(pattern: string, names: string[]): string[] {
	try {
		const expression = new RegExp(pattern);
		return names.filter((name) => expression.test(name));
	} catch (error) {
		// To pnpm, what is no regular expression is a script's name.
		if (error instanceof SyntaxError) return [];
		throw error;
	}
}

const wireitSchema = v.record(
	v.string(),
	v.object({
		command: v.optional(v.string()),
		dependencies: v.optional(v.array(v.union([v.string(), v.object({ script: v.string() })])), []),
		env: v.optional(
			v.record(v.string(), v.union([v.string(), v.object({ default: v.optional(v.string()) })])),
			{}
		),
		service: v.optional(v.unknown())
	})
);

interface WireitTask {
	name: string;
	line: string;
	env: Record<string, string>;
}

/** A wireit script's dependencies, each once, and then itself. A service or another package's script needs wireit itself. */
export function wireitTasks(name: string, config: unknown, commands: Commands): WireitTask[] | undefined {
	const parsed = v.safeParse(wireitSchema, config);
	if (!parsed.success || !Object.hasOwn(parsed.output, name)) return undefined;
	const seen = new Set<string>();
	const tasks: WireitTask[] = [];
	const add = (script: string): boolean => {
		if (seen.has(script)) return true;
		seen.add(script);
		const {
			command = '',
			dependencies = [],
			env = {},
			service
		} = parsed.output[script] ?? { command: commands[script] };
		if (service || !(Object.hasOwn(parsed.output, script) || Object.hasOwn(commands, script))) return false;
		if (!dependencies.every((each) => add(typeof each === 'string' ? each : each.script))) return false;
		const values = Object.entries(env).flatMap(([key, value]): [string, string][] => {
			const text = typeof value === 'string' ? value : (process.env[key] ?? value.default);
			return text === undefined ? [] : [[key, text]];
		});
		tasks.push({ name: script, line: command, env: Object.fromEntries(values) });
		return true;
	};
	return add(name) ? tasks : undefined;
}
