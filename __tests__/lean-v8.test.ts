import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { checkout, gate } from './support/cli.ts';
import { packagedLibrary } from './support/library.ts';
import { nodeFolder } from './support/nodes.ts';

function usesTurbofan(node) {
	const preload = path.join(checkout, 'dist/lean-v8.cjs');
	const args = ['--require', preload, '--allow-natives-syntax', '-p', 'String(%IsTurbofanEnabled())'];
	const { stdout, stderr } = spawnSync(node, args, { encoding: 'utf8' });
	return (stdout + stderr).trim();
}

test.runIf(process.platform === 'linux')('the top optimiser goes only where another is left', () => {
	expect(usesTurbofan(process.execPath)).toBe('false');
	expect(usesTurbofan(path.join(nodeFolder(20), 'node'))).toBe('true');
});

test("a config may pass Node's arguments on to a thread", async () => {
	const config = [
		"import { once } from 'node:events';",
		"import { Worker } from 'node:worker_threads';",
		"await once(new Worker('', { eval: true, execArgv: process.execArgv }), 'exit');",
		'export default {};'
	].join('\n');
	const report = await gate(packagedLibrary({ 'svelte.config.js': config }));
	expect(report).toMatchObject({ exit: 0, brief: [], skipped: [] });
});
