import { randomUUID } from 'node:crypto';

/** Control characters in a file name or message could move the cursor, or end the line, so they are spelled out. */
export function printable(text: string): string {
	return text.replace(
		/[^\P{Cc}\t]|[\u202a-\u202e\u2066-\u2069]/gu,
		(character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
	);
}

/** Sets off lines that a tool printed. The margin also keeps the runner's problem matchers from taking them up. */
export function quoted(text: string): string[] {
	return text.split(/\r\n?|\n/).map((line) => `  | ${printable(line)}`.trimEnd());
}

/** A message's first line, and the rest set off below it. */
export function paragraph(text: string, indent = ''): string[] {
	const [first = '', ...rest] = text.split(/\r?\n/);
	return [indent + printable(first), ...(rest.length ? quoted(rest.join('\n')) : [])];
}

/** Suspends the runner's commands around text that could be taken for one. */
export function fenced(text: string): string {
	if (!/##\[|^\s*::/m.test(text)) return text;
	const token = randomUUID();
	return `::stop-commands::${token}\n${text}::${token}::\n`;
}
