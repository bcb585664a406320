import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from 'chokidar';
import { isUnder, relativePath } from '../core/paths.ts';
import { stampOf } from '../core/stamp.ts';
import { Repository } from '../git/repository.ts';
import type { Selection } from '../options/selection.ts';

const pauseMilliseconds = 100;

/** Changes to the contents of files that git does not ignore, as paths from the root. */
export class FileChanges {
	private readonly selection: Selection;
	private readonly pending = new Set<string>();
	private readonly stamps = new Map<string, string>();
	private pause: Promise<void> = Promise.resolve();
	private wake = (): void => {};

	private constructor(selection: Selection) {
		this.selection = selection;
	}

	static async watch(selection: Selection, onError: (error: unknown) => void): Promise<FileChanges> {
		const edits = new FileChanges(selection);
		const { root, repository } = selection;
		const unwatched =
			repository instanceof Repository
				? (await repository.ignored(['.'])).map((entry) => entry.replace(/\/$/, ''))
				: [];
		const generated =
			repository instanceof Repository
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

	private note(file: string): void {
		this.pending.add(file);
		this.pause = sleep(pauseMilliseconds);
		this.wake();
	}

	/** Waits for a change, then as `take`. */
	async next(): Promise<string[]> {
		if (this.pending.size === 0) await new Promise<void>((resolve) => (this.wake = resolve));
		return this.take();
	}

	/** What has changed so far, once the changes pause. */
	async take(): Promise<string[]> {
		for (let awaited; awaited !== this.pause;) await (awaited = this.pause);
		const files = [...this.pending];
		this.pending.clear();
		const { root, repository } = this.selection;
		const ignored =
			files.length > 0 && repository instanceof Repository ? await repository.ignoredAmong(files) : new Set();

		return files.filter((file) => {
			if (ignored.has(file)) return false;
			const [before, now] = [this.stamps.get(file), stampOf(path.join(root, file))];
			this.stamps.set(file, now);
			return before !== now;
		});
	}
}
