import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file of the bundle. All of its chunks lie in one folder, so this holds in whichever we end up. */
export const bundleFile = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Written by scripts/bundle.ts: our version, and a hash of every other file of the bundle. */
export function bundleIdentity(): { version: string; hash: string } {
	return JSON.parse(fs.readFileSync(bundleFile('identity.json'), 'utf8')) as {
		version: string;
		hash: string;
	};
}
