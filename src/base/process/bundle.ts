import fs from 'node:fs';
import os from 'node:os';
import { fileURLToPath } from 'node:url';

/** A file of the bundle. All of its chunks lie in one folder, so this works from any of them. */
export const bundleFile = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/**
 * Node's arguments for a busy child. V8's top optimiser takes more processor time than it saves in so short a run,
 * which matters where no core is spare. The flag is set by a preload, since a thread refuses it in its `execArgv`.
 */
export const leanArguments = (): string[] =>
	os.availableParallelism() <= 2 ? ['--require', bundleFile('lean-v8.cjs')] : [];

/** Written by scripts/bundle.ts: our version, and a hash of every other file of the bundle. */
export function bundleIdentity(): { version: string; hash: string } {
	return JSON.parse(fs.readFileSync(bundleFile('identity.json'), 'utf8')) as {
		version: string;
		hash: string;
	};
}

/** Which of the bundle's two entry points is running. */
export type Host = 'cli' | 'action';
