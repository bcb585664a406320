import path from 'node:path';
import type TypeScript from 'typescript';
import { codeOf } from '../../core/errors.ts';
import type { Toolchain } from '../facts.ts';
import { requireFrom } from './toolchain.ts';

export interface LoadedTypeScript {
	ts: typeof TypeScript;
	options: TypeScript.CompilerOptions;
}

let loaded: LoadedTypeScript | undefined;

/** The project's TypeScript with its options. Undefined without one, or with the native version 7, which lacks this API. */
export function loadTypeScript({ dir, tsconfig }: Toolchain): LoadedTypeScript | undefined {
	if (loaded) return loaded;
	let ts: typeof TypeScript;
	try {
		const { version } = requireFrom(dir)('typescript/package.json') as { version: string };
		if (Number.parseInt(version) >= 7) return undefined;
		ts = requireFrom(dir)('typescript') as typeof TypeScript;
	} catch (error) {
		if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined;
		throw error;
	}
	if (!tsconfig) return (loaded = { ts, options: { target: ts.ScriptTarget.ESNext } });

	const config = ts.readConfigFile(tsconfig, (file) => ts.sys.readFile(file)).config as object;
	// With no files to include, TypeScript does not search the disk for them.
	const { options } = ts.parseJsonConfigFileContent(
		{ ...config, include: [], files: [] },
		ts.sys,
		path.dirname(tsconfig),
		{},
		tsconfig
	);
	return (loaded = { ts, options });
}
