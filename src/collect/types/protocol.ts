import type { Manifest } from '../../project/manifest.ts';
import type { Tools } from '../typescript/compiler.ts';

/** A package as a consumer has it. Files are relative to `dir`. */
export interface ConsumerView extends Tools {
	dir: string;
	manifest: Manifest;
	packed: string[];
	/** The declarations of the entry points. */
	roots: string[];
	/** The subpaths that have them. */
	subpaths: string[];
	/** The packages that a consumer has through this one: those that are installed, and those that are not. */
	present: string[];
	absent: string[];
	/** Those of the roots that people write. */
	writtenRoots: string[];
	/** Components with a hand-written declaration, which exports each under `name`. */
	writtenComponents: { component: string; declaration: string; name: string }[];
}

/** Every consumer has Svelte's globals, and most have those of the `@types` packages that are installed. */
export const isGlobal = (name: string): boolean => name === 'svelte' || name.startsWith('@types/');
