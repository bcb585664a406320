// Connects Vite to the recorder: each module that it loads is noted, and only what is new is compiled.
import fs from 'node:fs';
import { isFile } from '../../../base/paths.ts';
import { splitSpecifier } from '../../files/resolve.ts';
import { noteRead, reuseStep, stepFor } from '../reuse/recorder.ts';
import type { Step } from '../reuse/recorder.ts';
import type { Plugin, ServerEnvironment } from './types.ts';

type Handler = (this: unknown, code: string, id: string, ...rest: unknown[]) => unknown;

export const notingPlugin: Plugin = {
	name: 'svelte-gate:note',
	enforce: 'pre',
	load: (id) => void noteRead(splitSpecifier(id).name)
};

/** Changes those of vite-plugin-svelte's plugins that compile. One of an unknown name compiles as ever. */
export function reusingOutput(plugins: unknown): unknown {
	for (const plugin of [plugins].flat() as { name: string; transform?: Handler | { handler: Handler } }[]) {
		const { name, transform } = plugin;
		if (!transform || !/^vite-plugin-svelte(:compile)?(-module)?$/.test(name)) continue;
		const compile = typeof transform === 'function' ? transform : transform.handler;
		const handler: Handler = function (code, id, ...rest) {
			const work = (): unknown => compile.call(this, code, id, ...rest);
			// Before version 6, one step also preprocesses the styles, and keeps them to itself.
			const keepsStyles = name === 'vite-plugin-svelte' && code.includes('<style');
			if (keepsStyles || !id.includes('.svelte') || !isFile(id)) return work();
			// The source map leads to the text before any preprocessor.
			return reuseStep([name, id, code, fs.readFileSync(id, 'utf8')], work);
		};
		if (typeof transform === 'function') plugin.transform = handler;
		else transform.handler = handler;
	}
	return plugins;
}

/**
 * Most of a server's time goes to Vite's last step, which rewrites a module for its runner, and is no plugin.
 * Where that step has had the same input before, it is given an empty module, and its result is replaced.
 * Every plugin still runs, so imports are resolved anew. Vite 5 has no environments, and rewrites as ever.
 */
export function reusingRewrites(): object {
	const pending = new Map<string, Step<object>>();
	return {
		name: 'svelte-gate:rewrites',
		transform: {
			order: 'post',
			handler(code: string, id: string) {
				if (!isFile(id)) return undefined;
				const step = stepFor<object>(['rewrite', id, code, fs.readFileSync(id, 'utf8')]);
				pending.set(id, step);
				return step.kept && { code: '', map: { mappings: '' } };
			}
		},
		configureServer({ environments }: { environments?: { ssr: ServerEnvironment } }) {
			if (!environments) return;
			const { ssr } = environments;
			const transformRequest = ssr.transformRequest.bind(ssr);
			ssr.transformRequest = async (url, ...rest) => {
				const { id } = await ssr.moduleGraph.ensureEntryFromUrl(url);
				const result = await transformRequest(url, ...rest);
				const step = pending.get(id);
				pending.delete(id);
				if (!result || !step) return result;
				// In place, since the module graph holds it for mapping stack traces.
				if (step.kept) return Object.assign(result, step.kept.value);
				step.keep({ ...result, map: result.map && { ...result.map, sourcesContent: undefined } });
				return result;
			};
		}
	};
}
