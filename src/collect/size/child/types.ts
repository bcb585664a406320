// The part of the API of Rollup and Rolldown that we use. It is the same in both.
export type SideEffects = boolean | 'no-treeshake' | null;

export interface ModuleInfo {
	id: string;
	code: string | null;
	moduleSideEffects: SideEffects;
	syntheticNamedExports?: boolean | string;
	/** `cssScopeTo` is the export without which Vite drops a component's styles. */
	meta: { vite?: { cssScopeTo?: [file: string, name: string] } };
}

export interface Resolution {
	id: string;
	external?: boolean | string;
	moduleSideEffects?: SideEffects;
}

export interface BundlerContext {
	resolve: (source: string, importer: string | undefined, options: object) => Promise<Resolution | null>;
	getModuleIds: () => Iterable<string>;
	getModuleInfo: (id: string) => ModuleInfo;
}

export interface RenderedChunk {
	type: 'chunk' | 'asset';
	code: string;
	/** In the order in which they run. */
	moduleIds: string[];
	modules: Record<string, { renderedLength: number; renderedExports: string[] }>;
}

export type Bundler = (options: object) => Promise<{
	generate: (options: object) => Promise<{ output: RenderedChunk[] }>;
	close: () => Promise<void>;
	/** Rollup's parsed modules. */
	cache?: { modules: { id: string }[] };
}>;

export interface BuildSettings {
	target: unknown;
	cssTarget: unknown;
}
