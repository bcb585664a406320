import { parseArgs } from 'node:util';
import { normalise } from '../base/paths.ts';
import type { Project } from './project.ts';
import { pnpmPatternTasks, tasksOf, wireitTasks } from './script-syntax/runners.ts';
import { plainWords, splitAtAnds, splitVariables, tokensOf, withoutLauncher } from './script-syntax/words.ts';

/** `script` is the package.json script that holds the step, where one does. An `optional` step may fail. `env` is what its callers set. */
export type Step = { text: string; script?: string; optional?: true; env?: Record<string, string> } & (
	{ kind: 'sync' | 'package'; args: string[] } | { kind: 'embedded' } | { kind: 'shell' }
);

export interface Scripts {
	commands: Record<string, string>;
	/** Yarn 2 and later run no pre or post scripts, and have `run` as a command of their shell. */
	underYarn: boolean;
	/** The manifest's field of that name. */
	wireit?: unknown;
	/** This machine's, if absent. */
	platform?: NodeJS.Platform;
}

export const scriptsOf = ({ manifest, manager }: Pick<Project, 'manifest' | 'manager'>): Scripts => ({
	commands: manifest.scripts ?? {},
	underYarn: manager === 'yarn',
	wireit: manifest.wireit
});

/** A script's steps with its pre and post scripts, where those run, and the steps of the scripts that it calls. */
export function stepsOfScript(
	scripts: Scripts,
	name: string,
	callers: string[] = [],
	withHooks = !scripts.underYarn,
	args: string[] = []
): Step[] {
	const { commands, wireit } = scripts;
	const chain = [...callers, name];
	return (withHooks ? [`pre${name}`, name, `post${name}`] : [name])
		.filter((script) => Object.hasOwn(commands, script))
		.flatMap((script): Step[] => {
			const line = [commands[script]!, ...(script === name ? args : [])].join(' ');
			const tasks = line === 'wireit' ? wireitTasks(script, wireit, commands) : undefined;
			// wireit runs only under a package manager.
			if (line === 'wireit' && !tasks)
				return [{ kind: 'shell', text: `npm run ${script} --ignore-scripts`, script }];
			return (tasks ?? [{ name: script, line, env: {} }]).flatMap((task) =>
				withVariables(stepsOfCommand(scripts, task.line, task.name, chain), task.env)
			);
		});
}

export function stepsOfCommand(
	scripts: Scripts,
	command: string,
	script?: string,
	callers: string[] = []
): Step[] {
	const { commands, platform = process.platform } = scripts;
	return splitAtAnds(command, platform).flatMap((text): Step[] => {
		const called = calledSteps(scripts, text, script, callers);
		if (called) return called;
		const [tool, ...args] = withoutLauncher(plainWords(text, platform) ?? [], commands);
		if (tool === 'svelte-package') return [{ kind: 'package', args, text, script }];
		if (tool === 'svelte-kit' && args[0] === 'sync') return [{ kind: 'sync', args, text, script }];
		return [{ kind: tool === 'publint' || tool === 'svelte-gate' ? 'embedded' : 'shell', text, script }];
	});
}

/** The steps of the scripts that a command runs, if that is all it does. */
function calledSteps(
	scripts: Scripts,
	text: string,
	script: string | undefined,
	callers: string[]
): Step[] | undefined {
	const { commands, underYarn, platform = process.platform } = scripts;
	const { env, command } = splitVariables(plainWords(text, platform, true) ?? []);
	const tasks = pnpmPatternTasks(text, commands) ?? tasksOf(command, commands, underYarn);
	if (!tasks || tasks.some((task) => 'name' in task && callers.includes(task.name))) return undefined;
	// It is the program that calls a script which decides about its hooks.
	const withHooks = /^(npm|pnpm|bun)$/.test(command[0] ?? 'pnpm') || (command[0] !== 'node' && !underYarn);
	const steps = tasks.flatMap((task) =>
		'line' in task
			? stepsOfCommand(scripts, task.line, script, callers)
			: stepsOfScript(scripts, task.name, callers, withHooks, task.args)
	);
	// Tasks that wait for each other cannot run in turn.
	if (tasks.length > 1 && steps.some((step) => /\bwait-on\b/.test(step.text))) return undefined;
	return withVariables(steps, env);
}

const withVariables = (steps: Step[], env: Record<string, string>): Step[] =>
	Object.keys(env).length > 0 ? steps.map((step) => ({ ...step, env: { ...env, ...step.env } })) : steps;

/** The arguments with which the project's scripts call a tool, the "check" script before others. */
export function argumentsOfTool(scripts: Scripts, tool: string): string[] {
	const calls = ['check', ...Object.keys(scripts.commands)]
		.flatMap((name) => stepsOfScript(scripts, name))
		.map(({ text }) =>
			withoutLauncher(plainWords(text, scripts.platform ?? process.platform) ?? [], scripts.commands)
		);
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
export function packagerFlags(step: Step, platform = process.platform): PackagerFlags | undefined {
	const args =
		step.kind === 'package'
			? step.args
			: step.kind === 'shell'
				? packagerArgsIn(step.text, platform)
				: undefined;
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

function packagerArgsIn(line: string, platform: NodeJS.Platform): string[] | undefined {
	const tokens = tokensOf(line, platform) ?? line.split(/\s+/);
	const start = tokens.findIndex(
		(token) => typeof token === 'string' && /(^|[\\/])svelte-package$/.test(token)
	);
	if (start < 0) return undefined;
	const rest = tokens.slice(start + 1);
	const end = rest.findIndex((token) => typeof token !== 'string');
	return rest.slice(0, end < 0 ? undefined : end) as string[];
}
