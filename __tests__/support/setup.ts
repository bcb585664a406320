import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { loadDescription } from './openapi.ts';
import { modulesOf, toolchains } from './toolchains.ts';

export default function setup() {
	for (const name of Object.keys(toolchains)) modulesOf(name);
	loadDescription();
	const scratch = fs.mkdtempSync(path.join(fs.realpathSync.native(os.tmpdir()), 'svelte-gate-tests-'));
	process.env.TEST_SCRATCH = scratch;
	return () => fs.rmSync(scratch, { recursive: true, force: true });
}
