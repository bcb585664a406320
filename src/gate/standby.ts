import type { Crew } from './crew.ts';

/** Each holds about 600 MB while it waits. */
const mostCrews = 2;

/** While watching: crews that have loaded their tools by the time of the next save, for the packages that were built last. */
export class Standby {
	private readonly planned = new Map<string, { signature: string; start: () => Crew; crew?: Crew }>();

	/** Notes what `start` is to do. Starting now would slow down the check that is running. */
	async plan(dir: string, signature: string, start: () => Crew): Promise<void> {
		this.planned.set(dir, { signature, start });
		for (const stale of [...this.planned.keys()].slice(0, -mostCrews)) await this.take(stale, '');
	}

	start(): void {
		for (const each of this.planned.values()) each.crew ??= each.start();
	}

	/** The package's crew, if it has one that was started for this signature. */
	async take(dir: string, signature: string): Promise<Crew | undefined> {
		const waiting = this.planned.get(dir);
		this.planned.delete(dir);
		if (waiting?.signature === signature) return waiting.crew;
		await waiting?.crew?.close();
		return undefined;
	}
}
