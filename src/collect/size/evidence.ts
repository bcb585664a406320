/** Minified and gzipped bytes, beyond those of an empty Svelte app. */
export interface Size {
	js: number;
	css: number;
}

/** A dependency by its name, or a shipped file by its path, with its share of the gzipped JS and CSS. */
export interface SizePart {
	name: string;
	bytes: number;
}

/** What an app pays for importing one export alone. */
export interface ExportSize extends Size {
	/** A default export goes by its component's name: `Button` for `Button.svelte`. */
	name: string;
	/** The key of `exports`, with any `*` filled in. */
	entry: string;
	/** The shipped file that the entry leads to. */
	file: string;
	/** The largest first. */
	parts: SizePart[];
}

export interface Sizes {
	/** Of all exports together. */
	whole: Size;
	/** The number of exports. */
	total: number;
	/** Whether some were left out for their number, and not only because they cannot be built. */
	isSample?: boolean;
	/** All of them, or a sample that holds each one with a limit of its own. */
	exports: ExportSize[];
	/** Where there is no `sideEffects`: the most that a list would save, and for which export of the root entry. */
	sideEffectsSaving?: { name: string; bytes: number };
}
