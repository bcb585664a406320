import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { sampleMemory } from './measure.ts';
import type { Measurement } from './measure.ts';

/** Less than a person takes for an edit. Meanwhile the gate starts the processes for the next check. */
const secondsBetweenSaves = 5;

/** Starts watching, waits for the first report, and measures from each save to the next report. */
export async function measureSaves(args: string[], cwd: string, count: number, save: () => void) {
	const child = spawn(process.execPath, [...args, '--watch', '--format', 'json'], {
		cwd,
		stdio: ['ignore', 'pipe', 'ignore']
	});
	const closed = once(child, 'close');
	const reports = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
	try {
		await reports.next();
		const saves: Measurement[] = [];
		while (saves.length < count) {
			await sleep(secondsBetweenSaves * 1000);
			const [started, peak] = [performance.now(), sampleMemory(child.pid!)];
			save();
			const { value: stdout } = await reports.next();
			saves.push({ seconds: (performance.now() - started) / 1000, megabytes: peak(), stdout });
		}
		return saves;
	} finally {
		child.kill();
		await closed;
	}
}
