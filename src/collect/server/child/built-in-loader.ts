// Loads modules with Node itself, where there is no Vite to do it.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { importAs } from '../protocol.ts';
import type { ImportFrom, Loader, Module, ProbeStart } from '../protocol.ts';
import { registerHooks } from './register.ts';

const specifierOf = ({ specifier, importer }: ImportFrom): string =>
	importAs + encodeURIComponent(JSON.stringify([specifier, pathToFileURL(importer).href]));

/** It loads the likely packages until the input has come. */
export async function builtInLoader(start: ProbeStart, input: Promise<unknown>): Promise<Loader> {
	registerHooks(start);
	let isWaiting = true;
	void input.then(() => (isWaiting = false));
	for (const specifier of start.likely) {
		if (!isWaiting) break;
		// The first import throws, so the second is read, compiled and linked, but never run.
		const imports = [
			'data:text/javascript,throw 0',
			specifierOf({ specifier, importer: path.join(start.dir, 'package.json') })
		];
		const source = imports.map((each) => `import ${JSON.stringify(each)};`).join('');
		await Promise.allSettled([import(`data:text/javascript,${encodeURIComponent(source)}`)]);
	}
	return {
		load: (file) => import(pathToFileURL(file).href) as Promise<Module>,
		importFrom: (from) => import(specifierOf(from)) as Promise<Module>,
		mapStack: (stack) => stack
	};
}
