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
	/** The imports of each app to measure. */
	apps: AppToMeasure[];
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
	/** One for each of `apps`. */
	apps: Result<Measured>[];
	/** Of the entries that can be built. */
	whole: Result<Measured>;
	/** The other entries. */
	leftOut: string[];
}
