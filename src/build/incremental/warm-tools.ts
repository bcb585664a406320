import type { Tools } from '../tools.ts';

/** Each set holds about 600 MB while it waits. */
const mostWaiting = 2;

/** While watching: processes that have loaded their tools by the time of the next save, for the packages that were built last. */
export class WarmTools {
	private readonly planned = new Map<string, { signature: string; start: () => Tools; tools?: Tools }>();

	/** Notes what `start` is to do. Starting now would slow down the check that is running. */
	async plan(dir: string, signature: string, start: () => Tools): Promise<void> {
		this.planned.set(dir, { signature, start });
		for (const stale of [...this.planned.keys()].slice(0, -mostWaiting)) await this.take(stale, '');
	}

	start(): void {
		for (const each of this.planned.values()) each.tools ??= each.start();
	}

	/** The package's processes, if they were started for this signature. */
	async take(dir: string, signature: string): Promise<Tools | undefined> {
		const waiting = this.planned.get(dir);
		this.planned.delete(dir);
		if (waiting?.signature === signature) return waiting.tools;
		await waiting?.tools?.close();
		return undefined;
	}
}
