// The published types ask for a whole Arborist tree and lack the walker; these are the parts that we use.
declare module 'npm-packlist' {
	import { EventEmitter } from 'node:events';

	interface Tree {
		path: string;
		isProjectRoot: true;
		package: { files?: string[]; bin: Record<string, string> };
	}

	/** One line of an ignore file, as minimatch has parsed it. */
	export interface Rule {
		/** The segments of each alternative. */
		globParts: string[][];
		match: (file: string, partial?: boolean) => boolean;
	}

	/** Lists one folder. The outermost emits `done` with all the files. */
	export class Walker extends EventEmitter {
		constructor(tree: Tree, options: object);
		protected readonly tree: Tree;
		protected readonly path: string;
		protected readonly ignoreRules: Record<string | symbol, Rule[] | null>;
		start(): this;
		protected onReadIgnoreFile(source: string | symbol, text: string, done: () => void): void;
		protected walkerOpt(entry: string, options: object): object;
		protected walker(entry: string, options: object, done: () => void): void;
		/** Sets the rules that count as if they were in the ignore file `source`. */
		protected injectRules(source: string | symbol, rules: string[], done?: () => void): void;
		/** `name` is given when a folder below asks about one of its own entries. */
		protected filterEntry(entry: string, asFolder?: boolean, name?: string): boolean;
	}

	const packlist: { Walker: typeof Walker };
	export default packlist;
}

// The release that pnpm 10 packs with. It has no types.
declare module 'npm-packlist-5' {
	import { EventEmitter } from 'node:events';

	export class Walker extends EventEmitter {
		/** The cache holds manifests by their path. */
		constructor(options: { path: string; packageJsonCache: Map<string, object> });
		start(): this;
	}

	const packlist: { Walker: typeof Walker };
	export default packlist;
}
