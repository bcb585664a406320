import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { checkout } from './cli.ts';
import { download } from './downloads.ts';
import { modulesOf } from './toolchains.ts';

/** Node writes the cache on exit, which the gate's workers never reach. V8 takes only what was compiled under their flags. */
function warmCompileCache() {
	const lean = os.availableParallelism() <= 2 ? ['--require', path.join(checkout, 'dist/lean-v8.cjs')] : [];
	execFileSync(process.execPath, [...lean, '-e', "require('typescript'); require('svelte/compiler');"], {
		cwd: path.dirname(modulesOf('svelte5'))
	});
}

export default async function setup({ vitest }) {
	const tier = ['slow', 'bundle', 'quick'].find((name) => vitest.projects.some((each) => each.name === name));
	await download(tier);
	process.env.TEST_TIER = tier;
	const scratch = fs.mkdtempSync(path.join(fs.realpathSync.native(os.tmpdir()), 'svelte-gate-tests-'));
	process.env.TEST_SCRATCH = scratch;
	// Thousands of short processes load the same compiler, so they share Node's cache of compiled code.
	process.env.NODE_COMPILE_CACHE = path.join(scratch, 'compile-cache');
	if (tier !== 'quick') warmCompileCache();
	// Not synchronous: Vitest is stopping its last worker meanwhile, and reports a time-out if we block it.
	return () => fs.promises.rm(scratch, { recursive: true, force: true });
}
