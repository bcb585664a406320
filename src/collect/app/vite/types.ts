// The part of Vite's API that we use. It is the same from Vite 5 to 8, and the project's own Vite is loaded at run time.
import type { Module } from '../../server/protocol.ts';

export interface Resolved {
	id: string;
	external?: boolean | string;
}

export interface PluginContext {
	resolve: (source: string, importer: string, options: object) => Promise<Resolved | null>;
}

export interface Transformed {
	code: string;
	map: unknown;
}

type Awaitable<Value> = Value | undefined | Promise<Value | undefined>;

interface ResolvedConfig {
	assetsInclude: (file: string) => boolean;
	optimizeDeps: object;
	/** Since Vite 6. */
	environments?: Record<string, { optimizeDeps: object }>;
}

export interface Plugin {
	name: string;
	enforce?: 'pre' | 'post';
	configResolved?: (config: ResolvedConfig) => void;
	resolveId?: (
		this: PluginContext,
		source: string,
		importer: string | undefined,
		options: { custom?: Record<string, unknown> }
	) => Awaitable<string | Resolved>;
	load?: (id: string) => Awaitable<string | Transformed>;
	transform?: (code: string, id: string) => Awaitable<Transformed>;
	moduleParsed?: (module: { id: string; importedIds: string[]; dynamicallyImportedIds: string[] }) => void;
}

export interface Chunk {
	type: 'chunk';
	fileName: string;
	code: string;
	map: object | null;
	isEntry: boolean;
	modules: Record<string, { code: string | null }>;
}

export type Output = Chunk | { type: 'asset'; fileName: string; source: string | Uint8Array };

type Transform = (code: string, file: string, options: object) => Promise<Transformed>;

/** Since Vite 6. */
export interface ServerEnvironment {
	transformRequest: (url: string, ...rest: unknown[]) => Promise<{ map: object | null } | null>;
	moduleGraph: { ensureEntryFromUrl: (url: string) => Promise<{ id: string }> };
}

export interface Vite {
	createServer: (config: object) => Promise<{
		ssrLoadModule: (file: string) => Promise<Module>;
		ssrRewriteStacktrace: (stack: string) => string;
	}>;
	build: (config: object) => Promise<{ output: Output[] }>;
	loadConfigFromFile: (
		env: object,
		file: string,
		root: string,
		level: string
	) => Promise<{ config: object } | null>;
	transformWithEsbuild: Transform;
	/** Since Vite 8. */
	transformWithOxc?: Transform;
}

export interface SveltePlugin {
	svelte: (options: object) => unknown;
	vitePreprocess: (options?: object) => { script?: Preprocessor; style?: Preprocessor };
}

export type Preprocessor = (block: {
	content: string;
	filename: string;
	attributes: Record<string, unknown>;
}) => unknown;
