import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { defer, removeTemporary } from '../../base/cleanup.ts';
import { isFolder, statOf, writeFile } from '../../base/paths.ts';
import { packagePrefixOf } from '../key.ts';
import type { Store } from './store.ts';

const entriesPerPackage = 10;
const day = 24 * 60 * 60 * 1000;

export function defaultCacheFolder(): string {
	const home = os.homedir();
	const byPlatform =
		process.platform === 'darwin'
			? path.join(home, 'Library', 'Caches')
			: process.platform === 'win32'
				? process.env.LOCALAPPDATA
				: undefined;
	return path.join(process.env.XDG_CACHE_HOME || byPlatform || path.join(home, '.cache'), 'svelte-gate');
}

/** Entries as folders on this machine. */
export class LocalStore implements Store {
	private readonly dir: string;

	constructor(dir: string) {
		// A folder of our own, so that pruning never meets anything else in the one we were given.
		this.dir = path.join(dir, 'entries');
	}

	async open<Value>(prefixes: string[], read: (entry: string) => Promise<Value>): Promise<Value | undefined> {
		const keys = this.newestFirst('svelte-gate-');
		const key = prefixes.map((prefix) => keys.find((name) => name.startsWith(prefix))).find(Boolean);
		return key === undefined ? undefined : read(path.join(this.dir, key));
	}

	save(key: string, write: (entry: string) => void): Promise<void> {
		// CI often puts the cache inside the work tree, which must stay clean.
		writeFile(path.join(this.dir, '.gitignore'), '*\n');
		const draft = fs.mkdtempSync(path.join(this.dir, 'draft-'));
		const discard = defer(() => removeTemporary(draft));
		try {
			write(draft);
			fs.renameSync(draft, path.join(this.dir, key));
		} finally {
			discard();
		}
		this.prune(key);
		return Promise.resolve();
	}

	private prune(newKey: string): void {
		const olderThan = (prefix: string, days: number): string[] =>
			this.newestFirst(prefix).filter((name) => this.timeOf(name) < Date.now() - days * day);
		const surplus = this.newestFirst(packagePrefixOf(newKey)).slice(entriesPerPackage);
		for (const name of [...surplus, ...olderThan('svelte-gate-', 30), ...olderThan('draft-', 1)])
			removeTemporary(path.join(this.dir, name));
	}

	private newestFirst(prefix: string): string[] {
		const names = isFolder(this.dir)
			? fs.readdirSync(this.dir).filter((name) => name.startsWith(prefix))
			: [];
		const times = new Map(names.map((name) => [name, this.timeOf(name)]));
		return names.sort((a, b) => times.get(b)! - times.get(a)!);
	}

	private timeOf(name: string): number {
		return statOf(path.join(this.dir, name))?.mtimeMs ?? 0;
	}
}
