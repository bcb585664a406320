import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { loadDescription } from './openapi.ts';
import { appSveltes, modulesOf, svelteWithLoader, toolchains } from './toolchains.ts';

export default function setup() {
	for (const name of Object.keys(toolchains)) modulesOf(name);
	for (const version of appSveltes) svelteWithLoader(version);
	loadDescription();
	const scratch = fs.mkdtempSync(path.join(fs.realpathSync.native(os.tmpdir()), 'svelte-gate-tests-'));
	process.env.TEST_SCRATCH = scratch;
	// Thousands of short processes load the same compiler, so they share Node's cache of compiled code.
	process.env.NODE_COMPILE_CACHE = path.join(scratch, 'compile-cache');
	// Not synchronous: Vitest is stopping its last worker meanwhile, and reports a time-out if we hold it up.
	return () => fs.promises.rm(scratch, { recursive: true, force: true });
}
