const entities: Record<string, string> = {
	'&': '&amp;',
	'<': '&lt;',
	'>': '&gt;',
	'|': '&#124;',
	'\\': '&#92;',
	'`': '&#96;'
};

/** An underscore inside a word is no markup, and a backslash before it would break a URL. */
function escape(text: string): string {
	return text
		.replace(
			/[&<>|\\`*[\]~$]|(?<![a-z\d])_|_(?![a-z\d])/gi,
			(character) => entities[character] ?? `\\${character}`
		)
		.replace(/\r\n?|\n/g, '<br>');
}

/** GitHub looks for mentions, references and emoji after it has rendered; an invisible joiner hides them. */
const defuse = (markdown: string): string =>
	markdown.replace(/@(?=\w)|(?<!&)#(?=\d)|:(?=[\w+\\-]+:)|\bGH-(?=\d)/g, '$&&#8288;');

/** Anyone's text as code, safe on one line or in a table cell. */
export const code = (text: string): string => `<code>${defuse(escape(text))}</code>`;

/** Text without backticks as code, for Markdown that people go on to edit. Not for a table cell. */
export const codeSpan = (text: string): string => `\`${text}\``;

/** Anyone's text as text, with what it has in backticks set as code. */
export function prose(text: string, asCode = code): string {
	return text
		.split(/`([^`\n]+)`/)
		.map((part, index) => (index % 2 ? asCode(part) : defuse(escape(part))))
		.join('');
}

export const row = (...cells: (string | number)[]): string => `| ${cells.join(' | ')} |`;

export const tableHead = (...titles: string[]): string[] => [row(...titles), row(...titles.map(() => '---'))];

/** Where a repository's files can be seen, such as `https://github.com/o/r/blob/<sha>`. */
export type BlobUrl = string | undefined;

export function fileLink(file: string, line: number | undefined, blobUrl: BlobUrl): string {
	const label = code(line ? `${file}:${line}` : file);
	if (!blobUrl) return label;
	const encoded = file
		.split('/')
		.map(encodeURIComponent)
		.join('/')
		.replaceAll('(', '%28')
		.replaceAll(')', '%29');
	return `[${label}](${blobUrl}/${encoded}${line ? `#L${line}` : ''})`;
}

/** As many of the lines as fit in `bytes`. GitHub's limits count bytes, whatever its schema says. */
export function fitting(lines: string[], bytes: number): string[] {
	let used = 0;
	const count = lines.findIndex((line) => (used += Buffer.byteLength(line) + 1) > bytes);
	return count < 0 ? lines : lines.slice(0, count);
}

export const byteLimits = { jobSummary: 1_000_000, body: 65_000 };

/** Blocks of lines as one document, less the empty ones. */
export const joinBlocks = (blocks: string[][]): string =>
	`${blocks
		.filter((block) => block.length)
		.map((block) => block.join('\n'))
		.join('\n\n')}\n`;
