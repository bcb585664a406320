import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { remove } from './paths.ts';

const pending = new Set<() => void>();

// Newest first: a process is stopped before the folder it writes to is removed.
process.on('exit', () => [...pending].reverse().forEach((task) => task()));

/** Runs a synchronous task when the returned function is called or, failing that, at exit. */
export function defer(task: () => void): () => void {
	const once = (): void => {
		if (pending.delete(once)) task();
	};
	pending.add(once);
	return once;
}

/** Turns signals into an orderly exit, so that deferred tasks run. */
export function exitOnSignals(announce: (signal: string) => void): void {
	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
		process.once(signal, () => {
			announce(signal);
			process.exit(2);
		});
	}
}

/** It lasts until it is discarded, or until exit. */
export function scratchFolder(): { dir: string; discard: () => void } {
	const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'svelte-gate-')));
	return { dir, discard: defer(() => remove(dir)) };
}

export async function withScratchFolder<Result>(use: (dir: string) => Promise<Result>): Promise<Result> {
	const { dir, discard } = scratchFolder();
	try {
		return await use(dir);
	} finally {
		discard();
	}
}
