// Fails if dist/ is not what the source bundles to.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const fresh = fs.mkdtempSync(path.join(os.tmpdir(), 'svelte-gate-bundle-'));
execFileSync(process.execPath, ['scripts/bundle.ts', fresh], { stdio: 'inherit' });

const read = (dir: string, name: string) =>
	fs.existsSync(path.join(dir, name)) ? fs.readFileSync(path.join(dir, name), 'latin1') : null;
const names = new Set([...fs.readdirSync(fresh), ...fs.readdirSync('dist')]);
const stale = [...names].filter((name) => read(fresh, name) !== read('dist', name));
fs.rmSync(fresh, { recursive: true });

if (stale.length > 0) {
	console.error(`dist/ is stale (${stale.join(', ')}). Run \`npm run bundle\` and commit the result.`);
	process.exitCode = 1;
}
