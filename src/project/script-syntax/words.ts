// A script's line as commands and words.
import { parse } from 'shell-quote';

/** A character for private use, which stands for a backslash while the line is parsed. */
const keptBackslash = '\uE000';

/** On Windows a backslash separates folders, and escapes only a double quote. */
const keepBackslashes = (text: string, platform: NodeJS.Platform): string =>
	platform === 'win32' ? text.replace(/\\(?!")/g, keptBackslash) : text;

export function tokensOf(command: string, platform: NodeJS.Platform): ReturnType<typeof parse> | undefined {
	// shell-quote refuses some `${...}` forms that shells accept; such a line is left to the shell.
	if (command.includes('${')) return undefined;
	return parse(keepBackslashes(command, platform)).map((token) =>
		typeof token === 'string' ? token.replaceAll(keptBackslash, '\\') : token
	);
}

/** The words of a command that needs no shell. With `globs`, a pattern counts as the word that was written. */
export function plainWords(text: string, platform: NodeJS.Platform, globs = false): string[] | undefined {
	if (/[$`%~\\\n]/.test(keepBackslashes(text, platform))) return undefined;
	const words = tokensOf(text, platform)?.map((token) =>
		globs && typeof token !== 'string' && 'pattern' in token ? token.pattern : token
	);
	return words?.every((word) => typeof word === 'string') ? words : undefined;
}

/** The parts of `a && b && c`. Those stay together whose meaning could change if they ran apart. */
export function splitAtAnds(command: string, platform: NodeJS.Platform): string[] {
	const parts = command.split('&&').map((part) => part.trim());
	const operators = tokensOf(command, platform)?.filter(
		(token) => typeof token !== 'string' && !('op' in token && /^(glob|>|>>|\|)$/.test(token.op))
	);
	const onlyAnds =
		operators?.length === parts.length - 1 &&
		operators.every((token) => typeof token !== 'string' && 'op' in token && token.op === '&&');
	if (!onlyAnds || /[`\n]/.test(command)) return [command.trim()];
	const stateful = parts.findIndex((part) =>
		/^(cd|pushd|export|set|unset|source|\.|umask|exit|exec|eval)(\s|$)|^\w+=("[^"]*"|'[^']*'|\S*)$/.test(part)
	);
	const apart = stateful < 0 ? parts : [...parts.slice(0, stateful), parts.slice(stateful).join(' && ')];
	return apart.filter(Boolean);
}

/** `A=1 tool` and `cross-env A=1 tool`, as the variables and the command. */
export function splitVariables(words: string[]): { env: Record<string, string>; command: string[] } {
	const rest = words.slice(words[0] === 'cross-env' ? 1 : 0);
	const count = rest.findIndex((word) => !/^\w+=/.test(word));
	const pairs = rest.slice(0, count).map((word) => word.split(/=(.*)/s, 2) as [string, string]);
	return { env: Object.fromEntries(pairs), command: rest.slice(count) };
}

/** `npx svelte-package` is `svelte-package`. */
export function withoutLauncher(words: string[], commands: Record<string, string>): string[] {
	const [first = '', second = ''] = words;
	if (/^(npm|pnpm|yarn) exec$|^(bun|npm) x$/.test(`${first} ${second}`))
		return words.slice(2).filter((word) => word !== '--');
	const launches =
		/^(npx|bunx)$/.test(first) || (/^(pnpm|yarn)$/.test(first) && !Object.hasOwn(commands, second));
	return launches ? words.slice(1) : words;
}
