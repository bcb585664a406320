import { createRequire } from 'node:module';
import path from 'node:path';
import { modulesOf } from '../../support/toolchains.ts';

/** Loads a toolchain's packages through Node itself, so that Vitest's own Vite has no part in it. */
export const requireOf = (toolchain) => createRequire(path.join(modulesOf(toolchain), 'index.js'));
