import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { PreprocessorGroup } from 'svelte/compiler';
import { messageOf } from '../../core/errors.ts';
import { isRecord } from '../../core/json.ts';
import { findUp } from '../../core/paths.ts';
import { Lines, readText } from '../../core/text.ts';
import type { CompileOptions, Diagnostic, Toolchain } from '../facts.ts';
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
}

let loading: Promise<LoadedConfig> | undefined;

/** The project's Svelte config, found as its packager finds it. A worker serves one project. */
export function loadConfig(toolchain: Toolchain): Promise<LoadedConfig> {
	return (loading ??= importConfig(toolchain));
}

async function importConfig({ dir, vitePackager }: Toolchain): Promise<LoadedConfig> {
	let file = findUp(
		['js', 'ts', 'mjs', 'cjs'].map((extension) => `svelte.config.${extension}`),
		dir,
		dir
	);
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
		return { config: module.default ?? {} };
	} catch (error) {
		const stack = error instanceof Error ? (error.stack ?? '') : '';
		return {
			config: {},
			failure: { file: file ?? path.join(dir, 'package.json'), message: messageOf(error), stack }
		};
	}
}

export interface ConfigSummary {
	lib: string;
	extensions: string[];
	aliases: string[];
	failure?: LoadedConfig['failure'];
}

export async function describeConfig(toolchain: Toolchain): Promise<ConfigSummary> {
	const { config, failure } = await loadConfig(toolchain);
	return {
		lib: config.kit?.files?.lib ?? config.files?.lib ?? 'src/lib',
		extensions: config.extensions ?? ['.svelte'],
		aliases: Object.keys({ ...config.kit?.alias, ...config.alias }),
		failure
	};
}

/** The options that change what is valid or warned about. The others only shape the project's own output. */
const honoured = ['runes', 'customElement', 'accessors', 'immutable', 'namespace', 'experimental'];

export async function compileOptionsFor({
	toolchain,
	sources
}: {
	toolchain: Toolchain;
	sources: string[];
}): Promise<CompileOptions[]> {
	const { compilerOptions = {} } = (await loadConfig(toolchain)).config;
	return sources.map((filename) => {
		const entries = honoured.flatMap((name) => {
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

export interface WarnedFile {
	source: string;
	shipped: string;
	warnings: Diagnostic[];
}

/** For each warning, whether the project's `warningFilter` and `onwarn` let it through. */
export async function filterWarnings({
	toolchain,
	files
}: {
	toolchain: Toolchain;
	files: WarnedFile[];
}): Promise<boolean[][]> {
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
			const start = pointAt(offset);
			const frame = lines.lineText(lines.positionAt(offset ?? 0).line);
			const warning = {
				code,
				message,
				filename: source,
				start,
				end: pointAt(end),
				position: [offset, end],
				frame
			};
			if (filter && !filter(warning)) return false;
			let passedOn = !onwarn;
			onwarn?.(warning, () => (passedOn = true));
			return passedOn;
		});
	});
}
