import type { FileKind } from '../../base/file-kinds.ts';
import type { GlobalUse, HelperCall } from '../../base/syntax/browser-globals.ts';
import type { ClassApiUse } from '../../base/syntax/class-api.ts';
import type { Import } from '../../base/syntax/imports.ts';

/** What a compiler or parser said about a shipped file. */
export interface Diagnostic {
	severity: 'error' | 'warning';
	code: string;
	message: string;
	offset?: number;
	end?: number;
	/** From the bundled Svelte 5, where the project has an older one. */
	svelte5?: true;
}

/** Something in a file's syntax that a rule may care about. */
export interface Construct {
	kind:
		| 'import-meta-env'
		/** A read with no guard. The detail is the key, where it is plain. */
		| 'process-env'
		/** `import.meta.glob`, which only a bundler can run. */
		| 'bundler-feature'
		/** The first use of each of `features`. */
		| 'feature'
		| 'rune'
		/** A class field that a rune gives its value. */
		| 'state-field'
		/** The `...rest` of `$props()`. */
		| 'props-rest'
		/** A member of a namespace import of Svelte or Kit, as `specifier name`, that is used with no check. */
		| 'member-on-load'
		| 'member-in-function'
		/** Any use of such a namespace that may be asking what it has. */
		| 'namespace-probe'
		/** A relative `import()`, with `*` for each variable in its path. */
		| 'computed-import'
		/** A statement that changes something outside its module when that loads. */
		| 'side-effect'
		/** The contents of a `<style>` without a language. The detail is where they end. */
		| 'plain-style'
		| 'style-language'
		/** `<style global>`, with a rule that the compiler will scope. */
		| 'style-global'
		/** The runtime that renders Svelte's components, copied in by a bundler. */
		| 'svelte-runtime'
		| 'defines-element'
		| 'tailwind'
		/** A name that the markup needs and no script gives. */
		| 'undeclared'
		/** A component, by specifier, that this one always renders. */
		| 'renders'
		/** The same, where some value of its props makes it do so. */
		| 'renders-for-props'
		| 'reads-context'
		/** `$set`, `$on` or `$destroy` on a value that callers pass in. */
		| 'instance-method'
		/** Syntax that is an error in runes mode. */
		| 'legacy'
		/** A name in a module's `export` statement, other than `export * as`. */
		| 'exported-name'
		| 'export';
	offset: number;
	/** The name or value concerned. */
	detail: string;
}

/**
 * All that the rules know about one shipped file. It depends on nothing but the file's name and
 * text and the compiler's version and options, so it can be kept for the next run.
 */
export interface FileFacts {
	kind: FileKind;
	diagnostics: Diagnostic[];
	imports: Import[];
	/** The values that it exports by name, where they are certain: not in CommonJS or TypeScript. */
	exports?: string[];
	constructs: Construct[];
	browserGlobals: GlobalUse[];
	helperCalls: HelperCall[];
	/** Calls of `$effect` outside a component's set-up. */
	effects: GlobalUse[];
	/** Where each default of a prop starts and ends. */
	propDefaults: [number, number][];
	classApi: ClassApiUse[];
	/** Compiled for the server, for the import check. */
	serverCode?: string;
	/** Only tried where the project has an older Svelte. */
	compilesWithSvelte5?: true;
	/** Why the file's syntax is unknown, where no diagnostic says so. */
	unread?: string;
	/** Saved as UTF-16, which no bundler reads, so nothing else is known of it. */
	utf16?: true;
}

export const emptyFacts = (kind: FileKind): FileFacts => ({
	kind,
	diagnostics: [],
	imports: [],
	constructs: [],
	browserGlobals: [],
	helperCalls: [],
	effects: [],
	propDefaults: [],
	classApi: []
});

/** The project's compiler options that matter to a shipped file, with functions already called. */
export type CompileOptions = Record<string, unknown>;

export interface FileJob {
	/** Relative to the packed folder. */
	file: string;
	text: string;
	options: CompileOptions;
}

/** The input of a worker task that takes source files, by absolute path. */
export interface SourcesRequest {
	toolchain: Toolchain;
	sources: string[];
}

export interface JobsRequest<Job> {
	toolchain: Toolchain;
	jobs: Job[];
}

/** What a worker needs to know of the project. */
export interface Toolchain {
	dir: string;
	/** The version of the project's Svelte. Without one, the bundled compiler is used. */
	svelte?: string;
	/** Whether the peer range lets consumers use Svelte 5. */
	allowsSvelte5: boolean;
	/** The folder of a packager that reads its settings from the Vite config too. */
	vitePackager?: string;
	/** A Vite config that may give the compiler options of its own. */
	viteConfig?: string;
	tsconfig?: string;
}
