// Connects Vite to the recorder: each module that it loads is noted, and Svelte compiles only what is new.
import fs from 'node:fs';
import { isFile } from '../../../base/paths.ts';
import { splitSpecifier } from '../../files/resolve.ts';
import { noteRead, reuseStep } from '../reuse/recorder.ts';
import type { Plugin } from './types.ts';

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
