// The app's Vite config: a plain consumer's, with nothing of the library's own preprocessors and plugins.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isTypeScript } from '../../../base/file-kinds.ts';
import { contains } from '../../../base/paths.ts';
import { splitSpecifier } from '../../files/resolve.ts';
import { mayHoldContext, observingContext, observingSetUp } from '../../server/observer.ts';
import type { AppPlan } from '../plan.ts';
import { scratchOf } from '../reuse/protocol.ts';
import { examplesPlugin, isSiteFile } from './examples-plugin.ts';
import { notingPlugin, reusingOutput } from './reuse-plugins.ts';
import { isStaticEnvironment, standInFor, staticEnvironmentFor } from './stand-ins.ts';
import type { Plugin, Preprocessor, SveltePlugin, Vite } from './types.ts';

/** The server and the page run in development mode, so that Svelte's own checks report. */
export type Target = 'server' | 'page' | 'production';

/** An asset's URL is this and its path, on the server and in the page alike. */
export const assetPrefix = '/@asset/';

export async function appConfig(
	plan: AppPlan,
	target: Target,
	...plugins: Plugin[]
): Promise<{ vite: Vite; config: { plugins: unknown[] } }> {
	const mode = target === 'production' ? target : 'development';
	process.env.NODE_ENV = mode;
	const [vite, { svelte, vitePreprocess }] = (await Promise.all(
		[plan.vite, plan.plugin].map((file) => import(pathToFileURL(file).href))
	)) as [Vite, SveltePlugin];
	const isModern = plan.svelteMajor >= 5;
	const typeScript = typeScriptOf(vite, plan);
	const { style } = vitePreprocess();
	const preprocess: Record<string, Preprocessor> = {
		style: (block) => (isSiteFile(block.filename) ? { code: '' } : style?.(block)),
		script: ({ content, attributes }) =>
			!isModern && attributes.lang === 'ts' ? typeScript(content, true) : undefined
	};
	// With `hmr` on one side only, the markup differs, and hydration fails.
	// Svelte hashes a file's path from `rootDir` into its output, which must be the same in every run.
	const compilerOptions = isModern
		? { hmr: false, rootDir: scratchOf(plan), ...(plan.isAsync && { experimental: { async: true } }) }
		: { hydratable: true };
	const config = {
		root: plan.dir,
		mode,
		configFile: false,
		publicDir: false,
		logLevel: 'silent',
		appType: 'custom',
		cacheDir: path.join(plan.dir, `.vite-${target}`),
		css: { postcss: {} },
		// They would read each site's tsconfig, which may extend a file that was never generated.
		[vite.transformWithOxc ? 'oxc' : 'esbuild']: false,
		resolve: { dedupe: [plan.name] },
		ssr: { noExternal: ['svelte', 'esm-env', '@sveltejs/kit', ...(plan.hasComponents ? [plan.name] : [])] },
		plugins: [
			notingPlugin,
			kitPlugin(target === 'server'),
			examplesPlugin(plan),
			{
				name: 'svelte-gate:typescript',
				enforce: 'pre',
				transform: (code, id) => (isTypeScript(id) ? typeScript(code, false) : undefined)
			} satisfies Plugin,
			releasePlugin(plan, target),
			reusingOutput(
				svelte({
					configFile: false,
					preprocess,
					compilerOptions,
					onwarn: () => undefined,
					prebundleSvelteLibraries: false
				})
			),
			target !== 'production' && observerPlugin(plan),
			...plugins
		]
	};
	return { vite, config };
}

/** `keepsImports` is for a component's script, since the markup may use what it imports. */
function typeScriptOf(
	vite: Vite,
	{ dir }: AppPlan
): (code: string, keepsImports: boolean) => ReturnType<Vite['transformWithEsbuild']> {
	const file = path.join(dir, 'script.ts');
	return async (source, keepsImports) => {
		const { code, map } = await (vite.transformWithOxc
			? vite.transformWithOxc(source, file, { typescript: { onlyRemoveTypeImports: keepsImports } })
			: vite.transformWithEsbuild(source, file, {
					target: 'es2022',
					tsconfigRaw: JSON.stringify({ compilerOptions: { verbatimModuleSyntax: keepsImports } })
				}));
		// With no name, the map stands for the file that was transformed.
		return { code, map: map && { ...map, sources: [''] } };
	};
}

function kitPlugin(isServer: boolean): Plugin {
	const prefix = '\0svelte-gate:kit:';
	const importers: string[] = [];
	return {
		name: 'svelte-gate:kit',
		enforce: 'pre',
		resolveId(source, importer) {
			if (isStaticEnvironment(source) && importer) return `${prefix}${importers.push(importer) - 1}`;
			return standInFor(source, isServer) === undefined ? undefined : prefix + source;
		},
		load(id) {
			if (!id.startsWith(prefix)) return undefined;
			const name = id.slice(prefix.length);
			return (
				standInFor(name, isServer) ??
				staticEnvironmentFor(fs.readFileSync(splitSpecifier(importers[Number(name)]!).name, 'utf8'))
			);
		}
	};
}

function releasePlugin({ release }: AppPlan, target: Target): Plugin {
	let isAsset: (file: string) => boolean;
	return {
		name: 'svelte-gate:release',
		enforce: 'pre',
		configResolved: (config) => void (isAsset = config.assetsInclude),
		load(id) {
			const { name: file, query } = splitSpecifier(id);
			if (!path.isAbsolute(file)) return undefined;
			if (target !== 'production' && (query ? /^\?(url|enhanced)$/.test(query) : isAsset(file)))
				return `export default ${JSON.stringify(assetPrefix + encodeURIComponent(file))};`;
			// Vite would follow the package's own source maps, and we need places in the shipped files.
			return /\.m?js$/.test(id) && contains(release, id) ? fs.readFileSync(id, 'utf8') : undefined;
		}
	};
}

function observerPlugin({ release }: AppPlan): Plugin {
	return {
		name: 'svelte-gate:observer',
		enforce: 'post',
		transform(code, id) {
			if (mayHoldContext(splitSpecifier(id).name)) return { code: observingContext(code), map: null };
			if (!id.endsWith('.svelte') || !contains(release, id)) return undefined;
			return { code: observingSetUp(path.normalize(id), code), map: null };
		}
	};
}
