export interface CodeBlock {
	code: string;
	/** Of the code, in the document. */
	offset: number;
}

/** The fenced blocks of one language. Each fence is matched, so that a block which is quoted inside another is left out. */
export function codeBlocks(markdown: string, language: string): CodeBlock[] {
	const fences = markdown.matchAll(
		/^[ \t]*(`{3,}|~{3,})[ \t]*(\w*)[^\n`]*\n([^]*?)^[ \t]*\1[`~]*[ \t]*\r?$/dgm
	);
	return [...fences]
		.filter(([, , tag]) => tag!.toLowerCase() === language)
		.map((fence) => ({ code: fence[3]!, offset: fence.indices![3]![0] }));
}
