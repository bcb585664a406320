// What the process that measures is asked, and what it answers. Paths are absolute.
import type { Result } from '../../base/result.ts';
import type { Size, SizePart } from './evidence.ts';

/** An export of one file. The name `*` stands for all of them. */
export interface Binding {
	file: string;
	name: string;
}

/** An export of an entry, and then each that it re-exports. */
export type ReExportChain = Binding[];

export interface SizeRequest {
	/** Every entry for browsers. */
	entries: string[];
	/** One app is measured for each. */
	exports: ReExportChain[];
	/** The modules that a `sideEffects` list would leave out, and the indexes of the exports that may gain by it. */
	proposal?: { withoutSideEffects: string[]; candidates: number[] };
}

export interface AppToMeasure {
	imports: ReExportChain[];
	/** The modules to treat as if `sideEffects` left them out. */
	withoutSideEffects?: string[];
}

export interface Measured extends Size {
	/** By file, before they are grouped and named. */
	parts: SizePart[];
}

export interface SizeReply {
	/** One for each of `exports`. */
	apps: Result<Measured>[];
	/** Of all that can be built. */
	whole: Measured;
	/** The entries with an export that cannot. */
	leftOut: string[];
	saving?: { index: number; bytes: number };
}
