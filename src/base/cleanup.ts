import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { GateError, messageOf } from './errors.ts';
import type { Log } from './log.ts';
import { remove, statOf } from './paths.ts';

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

let cleanupLog: Pick<Log, 'info'> = { info: (text) => process.emitWarning(text) };

export function logCleanupFailuresTo(log: Pick<Log, 'info'>): void {
	cleanupLog = log;
}

/** What is left behind does not change the result of a check. */
export const logCleanupFailure = (text: string): void => cleanupLog.info(text);

/** For a file or folder that only we use. On Windows, a virus scanner or a process that is still ending may hold it open. */
export function removeTemporary(target: string): void {
	try {
		fs.rmSync(target, { recursive: true, force: true, maxRetries: 3 });
	} catch (error) {
		logCleanupFailure(`${target} is no longer needed, but could not be removed: ${messageOf(error)}`);
	}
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

/** Does some writing in the temporary folder. A failure names the folder, which a full disk's error does not. */
export function inTemporaryFolder<Value>(write: () => Value): Value {
	try {
		return write();
	} catch (cause) {
		throw new GateError(
			`The temporary folder ${os.tmpdir()} cannot be written (${messageOf(cause)}). Free some space there, or set ${process.platform === 'win32' ? 'TEMP' : 'TMPDIR'} to another folder.`,
			{ cause }
		);
	}
}

/** Throws if the temporary folder is full or unwritable. Called before a failure is blamed on anything else. */
export function requireTemporarySpace(): void {
	const { dir, discard } = scratchFolder();
	try {
		inTemporaryFolder(() => fs.writeFileSync(path.join(dir, 'space'), Buffer.alloc(16 * 1024)));
	} finally {
		discard();
	}
}

/** It lasts until it is discarded, or until exit. */
export function scratchFolder(): { dir: string; discard: () => void } {
	// Only the native call expands a short Windows name such as RUNNER~1, as Vite and git do.
	const dir = inTemporaryFolder(() =>
		fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'svelte-gate-')))
	);
	return { dir, discard: defer(() => removeTemporary(dir)) };
}

export async function withScratchFolder<Value>(use: (dir: string) => Promise<Value>): Promise<Value> {
	const { dir, discard } = scratchFolder();
	try {
		return await use(dir);
	} catch (error) {
		requireTemporarySpace();
		throw error;
	} finally {
		discard();
	}
}

/** The path is free at once, and a large folder's files are deleted while other work goes on. */
export function removeInBackground(target: string): void {
	if (!statOf(target, 'keep')) return;
	const { dir, discard } = scratchFolder();
	try {
		fs.renameSync(target, path.join(dir, 'removed'));
	} catch {
		// It lies on another file system. Any other cause shows again here.
		remove(target);
	}
	void Promise.allSettled([fs.promises.rm(dir, { recursive: true })]).then(discard);
}
