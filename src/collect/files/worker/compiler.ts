import { createRequire } from 'node:module';
import path from 'node:path';
import * as bundled from 'svelte/compiler';
import type { Toolchain } from '../facts.ts';

/** Svelte 3 and 4 lack `compileModule` and take other options, but are otherwise called alike. */
export type Compiler = Pick<typeof bundled, 'VERSION' | 'compile' | 'parse' | 'preprocess'> &
	Partial<Pick<typeof bundled, 'compileModule'>>;

export const bundledCompiler: Compiler = bundled;

export const requireFrom = (dir: string): NodeJS.Require => createRequire(path.join(dir, 'package.json'));

export function compilerOf({ dir, svelte }: Toolchain): Compiler {
	return svelte ? (requireFrom(dir)('svelte/compiler') as Compiler) : bundled;
}

export const majorOf = (compiler: Compiler): number => Number.parseInt(compiler.VERSION);
