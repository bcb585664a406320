// Loads modules as the project's Vite does for a server-rendered page in development.
import fs from 'node:fs';
import path from 'node:path';
import { sha256 } from '../../../base/hash.ts';
import { remember } from '../../../base/lists.ts';
import { toPosix } from '../../../base/paths.ts';
import type { Loader, Module } from '../../server/protocol.ts';
import type { AppPlan } from '../plan.ts';
import { startRecording } from '../reuse/recorder.ts';
import { appConfig } from './config.ts';
import { reusingRewrites } from './reuse-plugins.ts';
import type { Plugin } from './types.ts';

/** `onFile` is told each module that is loaded, which also shows that the process is at work. */
export async function viteLoader(plan: AppPlan, onFile: (id: string) => void): Promise<Loader> {
	startRecording(plan, 'server');
	const reporter: Plugin = {
		name: 'svelte-gate:progress',
		enforce: 'pre',
		transform: (_code, id) => void onFile(id),
		// Pre-bundling would only cost time, and hide Svelte's own modules from us.
		configResolved(config) {
			for (const each of [config, ...Object.values(config.environments ?? {})])
				Object.assign(each.optimizeDeps, { noDiscovery: true, include: [] });
		}
	};
	const { vite, config } = await appConfig(plan, 'server', reporter);
	const server = await vite.createServer({
		...config,
		plugins: [...config.plugins, reusingRewrites()],
		optimizeDeps: { noDiscovery: true },
		server: {
			middlewareMode: true,
			hmr: false,
			ws: false,
			watch: null,
			preTransformRequests: false,
			fs: { strict: false }
		}
	});
	// Vite decodes a module's whole source map for each frame, and scenes share most of their frames.
	const frames = new Map<string, string>();
	function mapFrame(frame: string): string {
		const mapped = server.ssrRewriteStacktrace(frame);
		// A line of compiled code that has no place in its source. Node's own modules have URLs, and need no map.
		return mapped === frame && /\.svelte:/.test(frame) ? frame.replace(/:\d+:\d+(\)?)$/, ':0:0$1') : mapped;
	}
	return {
		load: (file) => server.ssrLoadModule(toPosix(file)),
		// Through a file beside the importer, so that Vite itself decides whether to leave the import to Node.
		async importFrom({ specifier, importer }) {
			const file = path.join(path.dirname(importer), `svelte-gate-${sha256(specifier).slice(0, 12)}.js`);
			fs.writeFileSync(file, `import * as module from ${JSON.stringify(specifier)};\nexport { module };\n`);
			return (await server.ssrLoadModule(toPosix(file))).module as Module;
		},
		mapStack: (stack) =>
			stack.replace(/^ {4}at .*/gm, (frame) => remember(frames, frame, () => mapFrame(frame)))
	};
}
