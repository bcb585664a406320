import { parseArgs } from 'node:util';
import { parse } from 'shell-quote';
import { normalise } from '../base/paths.ts';
import type { Project } from './project.ts';

/** `script` is the package.json script that holds the step, where one does. An `optional` step may fail. */
export type Step = { text: string; script?: string; optional?: true } & (
	{ kind: 'sync' | 'package'; args: string[] } | { kind: 'embedded' } | { kind: 'shell' }
);

export interface Scripts {
	commands: Record<string, string>;
	/** Yarn 2 and later run no pre or post scripts, and have `run` as a command of their shell. */
	underYarn: boolean;
}

export const scriptsOf = ({ manifest, manager }: Pick<Project, 'manifest' | 'manager'>): Scripts => ({
	commands: manifest.scripts ?? {},
	underYarn: manager === 'yarn'
});

/** A script's steps with its pre and post scripts, where those run, and the steps of the scripts that it calls. */
export function stepsOfScript(
	scripts: Scripts,
	name: string,
	callers: string[] = [],
	withHooks = !scripts.underYarn
): Step[] {
	return (withHooks ? [`pre${name}`, name, `post${name}`] : [name])
		.filter((script) => Object.hasOwn(scripts.commands, script))
		.flatMap((script) => stepsOfCommand(scripts, scripts.commands[script]!, script, [...callers, name]));
}

export function stepsOfCommand(
	scripts: Scripts,
	command: string,
	script?: string,
	callers: string[] = []
): Step[] {
	return splitAtAnds(command).flatMap((text): Step[] => {
		const words = plainWords(text);
		if (!words) return [{ kind: 'shell', text, script }];

		const called = calledScripts(words, scripts);
		if (called && !called.some((name) => callers.includes(name))) {
			// It is the program that calls a script which decides about its hooks.
			const withHooks = /^(npm|pnpm|bun)$/.test(words[0]!) || (words[0] !== 'node' && !scripts.underYarn);
			return called.flatMap((name) => stepsOfScript(scripts, name, callers, withHooks));
		}
		const [tool, ...args] = withoutLauncher(words, scripts);
		if (tool === 'svelte-package') return [{ kind: 'package', args, text, script }];
		if (tool === 'svelte-kit' && args[0] === 'sync') return [{ kind: 'sync', args, text, script }];
		return [{ kind: tool === 'publint' || tool === 'svelte-gate' ? 'embedded' : 'shell', text, script }];
	});
}

/** The parts of `a && b && c`, or the whole line where running them apart could change its meaning. */
function splitAtAnds(command: string): string[] {
	const parts = command.split('&&').map((part) => part.trim());
	const tokens = tokensOf(command);
	const operators = tokens?.filter(
		(token) => typeof token !== 'string' && !('op' in token && /^(glob|>|>>|\|)$/.test(token.op))
	);
	const onlyAnds =
		operators?.length === parts.length - 1 &&
		operators.every((token) => typeof token !== 'string' && 'op' in token && token.op === '&&');
	const sharesState = parts.some((part) =>
		/^(cd|pushd|export|set|unset|source|\.|umask|exit|exec|eval)(\s|$)|^\w+=("[^"]*"|'[^']*'|\S*)$|[`\n]/.test(
			part
		)
	);
	return onlyAnds && !sharesState ? parts.filter(Boolean) : [command.trim()];
}

function tokensOf(command: string): ReturnType<typeof parse> | undefined {
	// shell-quote refuses some `${...}` forms that shells accept; such a line is left to the shell.
	return command.includes('${') ? undefined : parse(command);
}

/** The words of a command that needs no shell. */
function plainWords(text: string): string[] | undefined {
	const tokens = /[$`%~\\\n]/.test(text) ? undefined : tokensOf(text);
	return tokens?.every((token) => typeof token === 'string') ? tokens : undefined;
}

function calledScripts(words: string[], scripts: Scripts): string[] | undefined {
	const line = words.filter((word) => word !== '-s' && word !== '--silent').join(' ');
	const one =
		/^(?:(?:npm|pnpm|yarn|bun) run(?:-script)?|pnpm|yarn|node --run) (\S+)$/.exec(line)?.[1] ??
		(scripts.underYarn ? /^run (\S+)$/.exec(line)?.[1] : undefined);
	const names = one ? [one] : /^(run-s|npm-run-all) /.test(line) ? line.split(' ').slice(1) : undefined;
	return names?.every((name) => Object.hasOwn(scripts.commands, name)) ? names : undefined;
}

/** `npx svelte-package` is `svelte-package`. */
function withoutLauncher(words: string[], scripts: Scripts): string[] {
	const [first = '', second = ''] = words;
	if (/^(npm|pnpm|yarn) exec$|^(bun|npm) x$/.test(`${first} ${second}`))
		return words.slice(2).filter((word) => word !== '--');
	const launches =
		/^(npx|bunx)$/.test(first) || (/^(pnpm|yarn)$/.test(first) && !Object.hasOwn(scripts.commands, second));
	return launches ? words.slice(1) : words;
}

/** The arguments with which the project's scripts call a tool, the "check" script before others. */
export function argumentsOfTool(scripts: Scripts, tool: string): string[] {
	const calls = ['check', ...Object.keys(scripts.commands)]
		.flatMap((name) => stepsOfScript(scripts, name))
		.map(({ text }) => withoutLauncher(plainWords(text) ?? [], scripts));
	return calls.find(([name]) => name === tool)?.slice(1) ?? [];
}

export interface PackagerFlags {
	input?: string;
	output: string;
	preserveOutput: boolean;
	types: boolean;
	tsconfig?: string;
	watch: boolean;
}

/** How a step calls svelte-package, also from within a line that only the shell can run. */
export function packagerFlags(step: Step): PackagerFlags | undefined {
	const args =
		step.kind === 'package' ? step.args : step.kind === 'shell' ? packagerArgsIn(step.text) : undefined;
	if (!args) return undefined;
	const { values } = parseArgs({
		args,
		strict: false,
		options: {
			input: { type: 'string', short: 'i' },
			output: { type: 'string', short: 'o' },
			tsconfig: { type: 'string' },
			'preserve-output': { type: 'boolean', short: 'p' },
			watch: { type: 'boolean', short: 'w' }
		}
	});
	const pathOf = (value: unknown): string | undefined =>
		typeof value === 'string' ? normalise(value.replace(/^=/, '')) : undefined;
	return {
		input: pathOf(values.input),
		output: pathOf(values.output) ?? 'dist',
		tsconfig: pathOf(values.tsconfig),
		preserveOutput: Boolean(values['preserve-output']) && values['preserve-output'] !== 'false',
		types: !/(^| )(--no-types|(--types|-t)[= ]false)( |$)/.test(args.join(' ')),
		watch: Boolean(values.watch)
	};
}

function packagerArgsIn(line: string): string[] | undefined {
	const tokens = tokensOf(line) ?? line.split(/\s+/);
	const start = tokens.findIndex((token) => typeof token === 'string' && /(^|\/)svelte-package$/.test(token));
	if (start < 0) return undefined;
	const rest = tokens.slice(start + 1);
	const end = rest.findIndex((token) => typeof token !== 'string');
	return rest.slice(0, end < 0 ? undefined : end) as string[];
}
