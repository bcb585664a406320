// The app, as its child processes are told of it. Paths are absolute.
import path from 'node:path';

/** A site's own name for a folder or a file. With `isPattern`, `find` is the source of a regular expression. */
export interface Alias {
	find: string;
	replacement: string;
	isPattern?: boolean;
}

/** A folder with a package.json that holds examples. */
export interface Site {
	dir: string;
	aliases: Alias[];
}

export interface AppPlan {
	/** Vite's root. */
	dir: string;
	/** A file of the app, from which the package is imported. */
	importer: string;
	name: string;
	/** The installed copy of the package. */
	release: string;
	hasComponents: boolean;
	/** The declared dependencies and peers that are installed. */
	dependencies: string[];
	/** The modules to import for Vite and its Svelte plugin. */
	vite: string;
	plugin: string;
	svelteMajor: number;
	/** Whether the project compiles with `experimental.async`. */
	isAsync: boolean;
	/** The package's own first, and so the one of the README's examples. */
	sites: Site[];
	/** By source file, its copy in the release. */
	installedFiles: Record<string, string>;
	/** A component of ours that renders its `parts`, each inside the one before. */
	layoutsComponent: string;
}

export const isPage = (file: string): boolean => /^\+page(@.*)?\.svelte$/.test(path.basename(file));
