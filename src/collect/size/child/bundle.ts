// Bundles and minifies one small app from modules that are already compiled, with the bundler and the minifiers of the project's Vite.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { sha256 } from '../../../base/hash.ts';
import { closure, remember } from '../../../base/lists.ts';
import { toPosix } from '../../../base/paths.ts';
import type { AppPlan } from '../../app/plan.ts';
import { portable } from '../../app/reuse/protocol.ts';
import type { AppToMeasure, Binding, ReExportChain } from '../protocol.ts';
import { importingAll } from './compile.ts';
import type { Compiled } from './compile.ts';
import type { Bundler, RenderedChunk, Resolution, SideEffects } from './types.ts';

export interface Bundle {
	/** Gzipped. */
	js: number;
	css: number;
	/** By module, its length before minifying. */
	scripts: Map<string, number>;
	styles: Map<string, number>;
}

const input = '\0svelte-gate:app';

const gzipped = (files: string[]): number =>
	files.reduce((sum, text) => sum + (text ? gzipSync(text).length : 0), 0);

export class AppBundler {
	private readonly plan: AppPlan;
	private readonly compiled: Compiled;
	private readonly isRolldown: boolean;
	/** Rollup's syntax trees, so that each module is parsed once. */
	private readonly parsed = new Map<string, object>();
	private readonly hashes = new Map<string, string>();

	constructor(plan: AppPlan, compiled: Compiled) {
		this.plan = plan;
		this.compiled = compiled;
		this.isRolldown = Boolean(compiled.vite.transformWithOxc);
	}

	async bundle(app: AppToMeasure): Promise<Bundle> {
		const chunks = await this.link(app);
		const rendered = new Map(chunks.flatMap(({ modules }) => Object.entries(modules)));
		const { styles, modules } = this.compiled;
		const isUsed = (id: string): boolean => {
			const [owner, name] = modules.get(id)?.meta.vite?.cssScopeTo ?? [];
			return styles.has(id) && (!owner || Boolean(rendered.get(owner)?.renderedExports.includes(name!)));
		};
		const sheets = chunks.map(({ moduleIds }) => moduleIds.filter(isUsed));
		const [js, css] = await Promise.all([
			Promise.all(chunks.map(({ code }) => this.minifyScript(code))),
			Promise.all(sheets.map((ids) => this.minifyStyles(ids.map((id) => styles.get(id)).join(''))))
		]);
		return {
			js: gzipped(js),
			css: gzipped(css),
			scripts: new Map([...rendered].map(([id, { renderedLength }]) => [id, renderedLength])),
			styles: new Map(sheets.flat().map((id) => [id, styles.get(id)!.length]))
		};
	}

	/** All that the app's bundle depends on: what it imports, and each module that this leads to. */
	inputsOf(app: AppToMeasure): unknown {
		const { main, modules, imports, styles, broken } = this.compiled;
		const importsOf = (id: string): [string, Resolution][] =>
			[...(imports.get(id) ?? [])].sort(([a], [b]) => (a < b ? -1 : 1));
		const hashOf = (id: string): string =>
			remember(this.hashes, id, () => {
				const resolved = importsOf(id).map(([specifier, to]) => [specifier, to.id, to.external]);
				return sha256(
					portable([id, modules.get(id), resolved, styles.get(id), broken.get(path.normalize(id))], this.plan)
				);
			});
		const { source, roots } = this.entryOf(app);
		const reached = closure([main, ...roots], (id) => importsOf(id).map(([, to]) => to.id));
		return [source, app.withoutSideEffects, [...reached].map(hashOf)];
	}

	private entryOf({ imports, withoutSideEffects = [] }: AppToMeasure): {
		source: string;
		roots: string[];
		sideEffectsOf: (id: string) => SideEffects;
	} {
		const { modules, main } = this.compiled;
		const pure = new Set(withoutSideEffects.map(toPosix));
		const sideEffectsOf = (id: string): SideEffects =>
			pure.has(id) ? false : (modules.get(id)?.moduleSideEffects ?? null);
		// A bundler skips a module without side effects that only passes the export on, so thousands of icons need no parsing.
		const firstKept = (chain: ReExportChain): Binding =>
			chain.find(({ file }) => sideEffectsOf(toPosix(file)) !== false) ?? chain.at(-1)!;
		const kept = imports.map(firstKept);
		const source = `import ${JSON.stringify(main)};\n${importingAll(kept)}`;
		return { source, roots: kept.map(({ file }) => toPosix(file)), sideEffectsOf };
	}

	private async link(app: AppToMeasure): Promise<RenderedChunk[]> {
		const { modules, broken, options } = this.compiled;
		const { source, sideEffectsOf } = this.entryOf(app);
		const isAsShipped = !app.withoutSideEffects?.length;

		const replay = {
			name: 'svelte-gate:replay',
			resolveId: (specifier: string, importer?: string) => {
				if (!importer) return input;
				const resolved =
					importer === input ? { id: specifier } : this.compiled.imports.get(importer)?.get(specifier);
				const { id = specifier, external = false } = resolved ?? {};
				if (!external && !modules.get(id)?.code && !resolved)
					throw new Error(`"${specifier}", which ${importer} imports, does not resolve`);
				return { id, external, moduleSideEffects: sideEffectsOf(id) };
			},
			load(id: string) {
				if (id === input) return source;
				const failure = broken.get(path.normalize(id));
				if (failure) throw new Error(failure);
				const { code, syntheticNamedExports } = modules.get(id)!;
				return { code, syntheticNamedExports, moduleSideEffects: sideEffectsOf(id), moduleType: 'js' };
			}
		};
		// Since Vite 8, the helper for `import()` is added after the step at which the modules were kept.
		const preloading = (options.plugins as { name: string }[]).filter(
			({ name }) => name === 'builtin:vite-build-import-analysis'
		);
		const name = this.isRolldown ? 'rolldown' : 'rollup';
		const bundler = (await this.importFromVite<Record<string, Bundler>>(name))[name]!;
		const build = await bundler({
			input,
			plugins: [...preloading, replay],
			onLog: () => undefined,
			preserveEntrySignatures: false,
			treeshake: options.treeshake,
			...(this.isRolldown
				? { transform: options.transform, platform: 'browser', tsconfig: false }
				: { cache: isAsShipped && { modules: [...this.parsed.values()] } })
		});
		try {
			if (isAsShipped)
				for (const module of build.cache?.modules ?? [])
					if (module.id !== input) this.parsed.set(module.id, module);
			const { output } = await build.generate({
				format: 'es',
				...(this.isRolldown
					? { minify: true, topLevelVar: true, comments: false }
					: { generatedCode: { preset: 'es2015' } })
			});
			return output.filter(({ type }) => type === 'chunk');
		} finally {
			await build.close();
		}
	}

	private async minifyScript(code: string): Promise<string> {
		if (this.isRolldown) return code;
		const { vite, settings } = this.compiled;
		const options = {
			minify: true,
			treeShaking: true,
			format: 'esm',
			target: settings.target,
			charset: 'utf8',
			legalComments: 'none'
		};
		return (await vite.transformWithEsbuild(code, 'app.js', { ...options, sourcemap: false })).code;
	}

	private async minifyStyles(css: string): Promise<string> {
		if (!css) return css;
		const { vite, settings } = this.compiled;
		if (!this.isRolldown) {
			const options = {
				loader: 'css',
				minify: true,
				target: settings.cssTarget,
				charset: 'utf8',
				legalComments: 'none'
			};
			return (await vite.transformWithEsbuild(css, 'app.css', { ...options, sourcemap: false })).code;
		}
		const { transform } = await this.importFromVite<{ transform: (options: object) => { code: Buffer } }>(
			'lightningcss'
		);
		const targets = browserVersions(settings.cssTarget);
		// `style-unminifiable` reports what it refuses.
		return transform({
			filename: 'app.css',
			code: Buffer.from(css),
			minify: true,
			errorRecovery: true,
			targets
		}).code.toString();
	}

	private async importFromVite<Exports>(name: string): Promise<Exports> {
		const file = createRequire(this.plan.vite).resolve(name);
		const module = (await import(pathToFileURL(file).href)) as Exports & { default?: Exports };
		return module.default ?? module;
	}
}

/** Vite's targets, such as `safari16.4`, as Lightning CSS takes them. */
function browserVersions(targets: unknown): Record<string, number> {
	const found = String(targets).matchAll(/(chrome|edge|firefox|safari|ios)(\d+)(?:\.(\d+))?/g);
	return Object.fromEntries<number>(
		[...found].map(([, name, major, minor = 0]) => [
			name === 'ios' ? 'ios_saf' : name!,
			(Number(major) << 16) | (Number(minor) << 8)
		])
	);
}
