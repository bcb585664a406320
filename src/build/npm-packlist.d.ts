// The published types ask for a whole Arborist tree and lack the walker; these are the parts that we use.
declare module 'npm-packlist' {
	import { EventEmitter } from 'node:events';

	interface Tree {
		path: string;
		isProjectRoot: true;
		package: { files?: string[]; bin: Record<string, string> };
	}

	/** Lists one folder. The outermost emits `done` with all the files. */
	export class Walker extends EventEmitter {
		constructor(tree: Tree, options: object);
		protected readonly tree: Tree;
		protected readonly path: string;
		start(): this;
		protected walkerOpt(entry: string, options: object): object;
		protected walker(entry: string, options: object, done: () => void): void;
		/** `name` is given when a folder below asks about one of its own entries. */
		protected filterEntry(entry: string, asFolder?: boolean, name?: string): boolean;
	}

	const packlist: { Walker: typeof Walker };
	export default packlist;
}
