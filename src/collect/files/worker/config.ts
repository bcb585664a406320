import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { PreprocessorGroup } from 'svelte/compiler';
import { messageOf } from '../../../base/errors.ts';
import { isRecord } from '../../../base/json.ts';
import { Lines, readText } from '../../../base/text.ts';
import { findConfig } from '../../../project/config-files.ts';
import type { CompileOptions, Diagnostic, SourcesRequest, Toolchain } from '../facts.ts';
import { requireFrom } from './compiler.ts';

type WarningHandler = (warning: object, handle: (warning: object) => void) => void;

interface KitOptions {
	files?: { lib?: string };
	alias?: Record<string, string>;
}

/** Kit 3 has at the top level what Kit 2 has under `kit`. */
interface SvelteConfig extends KitOptions {
	kit?: KitOptions;
	extensions?: string[];
	preprocess?: PreprocessorGroup | PreprocessorGroup[];
	compilerOptions?: Record<string, unknown> & { warningFilter?: (warning: object) => boolean };
	onwarn?: WarningHandler;
	vitePlugin?: { onwarn?: WarningHandler };
}

export interface LoadedConfig {
	config: SvelteConfig;
	failure?: { file: string; message: string; stack: string };
	/** The Vite config failed to load. The Svelte config still applies, and the packager is not affected. */
	viteFailure?: { file: string; message: string };
}

let loading: Promise<LoadedConfig> | undefined;

/** The project's Svelte config, found as its packager finds it. A worker serves one project. */
export function loadConfig(toolchain: Toolchain): Promise<LoadedConfig> {
	return (loading ??= importConfig(toolchain));
}

async function importConfig({ dir, vitePackager, viteConfig }: Toolchain): Promise<LoadedConfig> {
	let file = findConfig(dir, 'svelte', ['js', 'ts', 'mjs', 'cjs']);
	try {
		if (vitePackager) {
			type Loader = (
				dir: string,
				options: object
			) => Promise<{ config?: SvelteConfig; error?: Error; configFilePath: string } | undefined>;
			const loader = requireFrom(vitePackager)('@sveltejs/load-config') as { loadConfig: Loader };
			const result = await loader.loadConfig(dir, { traverse: false });
			file = result?.configFilePath;
			if (result?.error) throw result.error;
			return { config: result?.config ?? {} };
		}
		const module = file ? ((await import(pathToFileURL(file).href)) as { default?: SvelteConfig }) : {};
		if (!viteConfig) return { config: module.default ?? {} };
		return await withViteOptions(module.default ?? {}, dir, viteConfig);
	} catch (error) {
		const stack = error instanceof Error ? (error.stack ?? '') : '';
		return {
			config: {},
			failure: { file: file ?? path.join(dir, 'package.json'), message: messageOf(error), stack }
		};
	}
}

/** Packager 2 reads the Svelte config alone, but the project's own compiler also gets what its Vite plugin is given. */
async function withViteOptions(config: SvelteConfig, dir: string, configFile: string): Promise<LoadedConfig> {
	interface Vite {
		resolveConfig: (
			inline: object,
			command: string
		) => Promise<{ plugins: { name: string; api?: { options?: SvelteConfig } }[] }>;
	}
	try {
		// Vite 5 and 6 give `require` a cut-down build.
		const home = path.dirname(requireFrom(dir).resolve('vite/package.json'));
		const vite = (await import(pathToFileURL(path.join(home, 'dist/node/index.js')).href)) as Vite;
		const { plugins } = await vite.resolveConfig({ root: dir, configFile, logLevel: 'silent' }, 'build');
		const options = plugins.find(
			({ name, api }) => name.startsWith('vite-plugin-svelte') && api?.options?.compilerOptions
		)?.api?.options;
		const compilerOptions = { ...config.compilerOptions, ...options?.compilerOptions };
		return { config: { ...config, compilerOptions, onwarn: options?.onwarn ?? config.onwarn } };
	} catch (error) {
		return { config, viteFailure: { file: configFile, message: messageOf(error) } };
	}
}

export interface ConfigSummary {
	lib: string;
	extensions: string[];
	aliases: string[];
	failure?: { file: string; message: string };
}

export async function describeConfig(toolchain: Toolchain): Promise<ConfigSummary> {
	const { config, failure, viteFailure } = await loadConfig(toolchain);
	return {
		lib: config.kit?.files?.lib ?? config.files?.lib ?? 'src/lib',
		extensions: config.extensions ?? ['.svelte'],
		aliases: Object.keys({ ...config.kit?.alias, ...config.alias }),
		failure: failure ?? viteFailure
	};
}

/** The options that change what is valid or warned about. The others only shape the project's own output. */
const relevantOptions = ['runes', 'customElement', 'accessors', 'immutable', 'namespace', 'experimental'];

export async function compileOptionsFor({ toolchain, sources }: SourcesRequest): Promise<CompileOptions[]> {
	const { compilerOptions = {} } = (await loadConfig(toolchain)).config;
	return sources.map((filename) => {
		const entries = relevantOptions.flatMap((name) => {
			const given = compilerOptions[name];
			const value: unknown =
				typeof given === 'function' ? (given as (file: object) => unknown)({ filename }) : given;
			const isDefault = isRecord(value) ? !Object.values(value).some(Boolean) : !value;
			// `runes: false` is left out with the defaults: a consumer's compiler would not be told.
			return isDefault ? [] : [[name, value]];
		});
		return Object.fromEntries(entries) as CompileOptions;
	});
}

interface WarningsRequest {
	toolchain: Toolchain;
	files: { source: string; shipped: string; warnings: Diagnostic[] }[];
}

/** For each warning, whether the project's `warningFilter` and `onwarn` let it through. */
export async function filterWarnings({ toolchain, files }: WarningsRequest): Promise<boolean[][]> {
	const { config } = await loadConfig(toolchain);
	const onwarn = config.onwarn ?? config.vitePlugin?.onwarn;
	const filter = config.compilerOptions?.warningFilter;
	return files.map(({ source, shipped, warnings }) => {
		const lines = new Lines(readText(shipped));
		const pointAt = (character = 0): object => {
			const { line, column } = lines.positionAt(character);
			return { line, column: column - 1, character };
		};
		return warnings.map(({ code, message, offset, end }) => {
			const [start, position] = [pointAt(offset), [offset, end]];
			const frame = lines.lineText(lines.positionAt(offset ?? 0).line);
			const warning = { code, message, filename: source, start, end: pointAt(end), position, frame };
			if (filter && !filter(warning)) return false;
			let isKept = !onwarn;
			onwarn?.(warning, () => (isKept = true));
			return isKept;
		});
	});
}
