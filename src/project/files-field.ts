/** An entry of `files`. */
export interface FilesPattern {
	/** Without `!`, a leading `./` or `/`, and a trailing `/`. */
	glob: string;
	excludes: boolean;
}

export function readFilesPattern(text: string): FilesPattern {
	return { glob: text.replace(/^!*(\.?\/)?/, '').replace(/\/+$/, ''), excludes: text.startsWith('!') };
}
