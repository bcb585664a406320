import { spawn } from 'node:child_process';
import fs from 'node:fs';

export interface Measurement {
	seconds: number;
	/** The highest sum of resident memory over the process and its descendants. Linux only. */
	megabytes: number;
	stdout: string;
}

function residentMegabytes(pid: number): number {
	try {
		const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
		const own =
			Number(/VmRSS:\s+(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
		return children.reduce((sum, child) => sum + residentMegabytes(Number(child)), own);
	} catch (error) {
		// It has just ended, or this system has no /proc.
		if (error.code === 'ENOENT' || error.code === 'ESRCH') return 0;
		throw error;
	}
}

/** Samples until the returned function is called, which returns the peak. */
export function sampleMemory(pid: number) {
	let megabytes = 0;
	const sampler = setInterval(() => (megabytes = Math.max(megabytes, residentMegabytes(pid))), 50);
	return () => {
		clearInterval(sampler);
		return megabytes;
	};
}

/** Runs a Node script. Any exit status outside `allowedStatuses` is an error. */
export function measure(args: string[], cwd: string, allowedStatuses = [0]) {
	const started = performance.now();
	const child = spawn(process.execPath, args, { cwd });
	const output = { stdout: '', stderr: '' };
	for (const stream of ['stdout', 'stderr'] as const)
		child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
	const peak = sampleMemory(child.pid!);

	return new Promise<Measurement>((resolve, reject) => {
		child.on('close', (status) => {
			const megabytes = peak();
			if (allowedStatuses.includes(status!))
				resolve({ seconds: (performance.now() - started) / 1000, megabytes, stdout: output.stdout });
			else
				reject(
					new Error(
						`${args.join(' ')} ended with ${status}:\n${output.stderr}\n${output.stdout.slice(-2000)}`
					)
				);
		});
	});
}

/** Runs every case once per round, interleaved, so that a slow period affects them all. Returns median times and peak memory. */
export async function measureInterleaved(rounds: number, cases: Record<string, () => Promise<Measurement>>) {
	const all = new Map(Object.keys(cases).map((name) => [name, [] as Measurement[]]));
	for (let round = 1; round <= rounds; round++) {
		for (const [name, run] of Object.entries(cases)) {
			const result = await run();
			console.log(
				`  ${name}, round ${round}: ${result.seconds.toFixed(2)} s, ${result.megabytes.toFixed(0)} MB`
			);
			all.get(name)!.push(result);
		}
	}
	const summary = (results: Measurement[]) => ({
		seconds: results.map(({ seconds }) => seconds).sort((a, b) => a - b)[Math.floor(results.length / 2)],
		megabytes: Math.max(...results.map(({ megabytes }) => megabytes))
	});
	return Object.fromEntries([...all].map(([name, results]) => [name, summary(results)]));
}
