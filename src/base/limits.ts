const MiB = 1024 * 1024;

/** Well above any real library; past them the gate refuses. docs/reference/options.md lists them for users. */
export const limits = {
	/** Any file that is read as text. */
	fileBytes: 32 * MiB,
	/** A file that is compiled by Svelte. */
	componentBytes: 4 * MiB,
	files: 100_000,
	jsonDepth: 64,
	tarballBytes: 512 * MiB,
	/** How much of a child process's output is kept, counted from its end. */
	outputChars: MiB
};

export const limitFor = (file: string): number =>
	file.endsWith('.svelte') ? limits.componentBytes : limits.fileBytes;

export const inMiB = (bytes: number): string => `${Math.ceil(bytes / MiB)} MiB`;
