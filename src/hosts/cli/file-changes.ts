import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from 'chokidar';
import { unique } from '../../base/lists.ts';
import { isUnder, relativePath } from '../../base/paths.ts';
import { absent, contentStampOf, stampOf, writeStampOf } from '../../base/stamp.ts';
import type { Selection } from '../../options/selection.ts';

const pauseMilliseconds = 100;
const pollMilliseconds = 200;

/** Changes to the contents of files that git does not ignore or that a build reads, as paths from the root. */
export class FileChanges {
	private readonly selection: Selection;
	private readonly pending = new Set<string>();
	private readonly stamps = new Map<string, string>();
	private readonly writeStamps = new Map<string, string>();
	private readonly seen = new Set<string>();
	private readonly followed = new Set<string>();
	private pause: Promise<void> = Promise.resolve();
	private wake = (): void => {};

	private constructor(selection: Selection) {
		this.selection = selection;
	}

	static async watch(selection: Selection, onError: (error: unknown) => void): Promise<FileChanges> {
		const edits = new FileChanges(selection);
		const { root, repository } = selection;
		const unwatched = repository.ok
			? (await repository.value.ignored(['.'])).map((entry) => entry.replace(/\/$/, ''))
			: [];
		const generated = repository.ok
			? /(^|\/)(\.git|node_modules|\.svelte-kit)(\/|$)/
			: /(^|\/)(node_modules|\.svelte-kit|dist|build)(\/|$)/;
		const ignored = (absolute: string): boolean => {
			const file = relativePath(root, absolute);
			// Vite loads a config through a temporary copy beside it.
			return (
				generated.test(file) || /\.timestamp-\d/.test(file) || unwatched.some((entry) => isUnder(file, entry))
			);
		};
		const watcher = watch(root, { ignored, ignoreInitial: true, followSymlinks: false }).on('error', onError);
		watcher.on('all', (event, absolute) => {
			if (!event.endsWith('Dir')) edits.note(relativePath(root, absolute));
		});
		await new Promise<void>((resolve) => watcher.once('ready', resolve));
		return edits;
	}

	/** Also watches those of the files that git ignores or that lie outside the root. Each comes with its last known stamp. */
	async follow(files: Map<string, string>): Promise<void> {
		const { root } = this.selection;
		const fresh = [...files.keys()].filter((file) => !this.seen.has(file));
		const ignored = await this.ignoredAmong(fresh.filter((file) => isUnder(file, '.')));
		for (const file of fresh) {
			this.seen.add(file);
			if (isUnder(file, '.') && !ignored.has(file)) continue;
			const absolute = path.resolve(root, file);
			this.followed.add(file);
			this.stamps.set(file, files.get(file)!);
			// Polling survives a generator that removes the folder and makes it anew.
			fs.watchFile(absolute, { interval: pollMilliseconds }, () => this.note(file));
		}
	}

	private async ignoredAmong(files: string[]): Promise<Set<string>> {
		const { repository } = this.selection;
		return files.length > 0 && repository.ok ? repository.value.ignoredAmong(files) : new Set();
	}

	private note(file: string): void {
		this.pending.add(file);
		this.pause = sleep(pauseMilliseconds);
		this.wake();
	}

	/** Waits for a change, and gives the files whose contents differ. */
	async next(): Promise<string[]> {
		if (this.pending.size === 0) await new Promise<void>((resolve) => (this.wake = resolve));
		return (await this.take()).differing;
	}

	/** What was written so far, once the changes pause, and which of those files have other contents now. */
	async take(): Promise<{ written: string[]; differing: string[] }> {
		for (let awaited; awaited !== this.pause;) await (awaited = this.pause);
		// Polling lags, and a write during a check must not seem to come after it.
		const files = unique([...this.pending, ...this.followed]);
		this.pending.clear();
		const ignored = await this.ignoredAmong(files.filter((file) => !this.followed.has(file)));
		const watched = files.filter((file) => !ignored.has(file));
		const differing = watched.filter((file) => {
			const stamp = this.followed.has(file) ? contentStampOf : stampOf;
			const [before, now] = [this.stamps.get(file), stamp(path.resolve(this.selection.root, file))];
			this.stamps.set(file, now);
			return before !== now;
		});
		const rewritten = watched.filter((file) => {
			// A build may generate it. The check itself tells whether that was so.
			if (this.followed.has(file)) return false;
			const [before, now] = [
				this.writeStamps.get(file),
				writeStampOf(path.resolve(this.selection.root, file))
			];
			this.writeStamps.set(file, now);
			return before !== now || now === absent;
		});
		return { written: unique([...differing, ...rewritten]), differing };
	}
}
