import fs from 'node:fs';
import path from 'node:path';
import { bundleFile } from '../../core/bundle.ts';
import { withScratchFolder } from '../../core/cleanup.ts';
import { GateError } from '../../core/errors.ts';
import { run } from '../../core/process.ts';
import { lastLines } from '../../core/words.ts';
import type { ProbeInput, ProbeOutcome, ProbeStart } from './protocol.ts';

/** Imports each entry in a child process, and says which of them threw. It can be called once. */
export type Probe = (input: ProbeInput, compiled: Record<string, string>) => Promise<ProbeOutcome[]>;

export interface ProbeOptions extends Pick<ProbeStart, 'dir' | 'likely'> {
	env: NodeJS.ProcessEnv;
	seconds: number;
}

/** Starts the process now, so that it has loaded Svelte and the dependencies by the time that `use` calls it. */
export function withProbe<Result>(
	{ dir, likely, env, seconds }: ProbeOptions,
	use: (probe: Probe) => Promise<Result>
): Promise<Result> {
	return withScratchFolder(async (scratch) => {
		const start: ProbeStart = {
			dir,
			likely,
			compiledFile: path.join(scratch, 'compiled.json'),
			resultFile: path.join(scratch, 'result.jsonl')
		};
		fs.writeFileSync(start.resultFile, '');
		let send: (text: string) => void;
		const input = new Promise<string>((resolve) => (send = resolve));
		const unwanted = new AbortController();
		const exited = run(
			[
				process.execPath,
				'--conditions=svelte',
				'--no-warnings',
				bundleFile('server-probe.js'),
				JSON.stringify(start)
			],
			{ cwd: dir, env, seconds, input, signal: unwanted.signal }
		);
		const settled = Promise.allSettled([exited]);

		const probe: Probe = async (wanted, compiled) => {
			// The hooks look for this file, so it must appear whole.
			fs.writeFileSync(`${start.compiledFile}.draft`, JSON.stringify(compiled));
			fs.renameSync(`${start.compiledFile}.draft`, start.compiledFile);
			send(JSON.stringify(wanted));
			const exit = await exited;

			const outcomes = fs
				.readFileSync(start.resultFile, 'utf8')
				.split('\n')
				.slice(0, -1)
				.map((line) => JSON.parse(line) as ProbeOutcome);
			const unfinished = wanted.entries[outcomes.length];
			if (unfinished === undefined) return outcomes;
			const how = exit.timedOut ? `did not finish in ${seconds} s` : `ended the process (${exit.status})`;
			throw new GateError(
				`The import of ${unfinished} on a server ${how}.\n${lastLines(exit.output, 10)}`.trim()
			);
		};
		try {
			return await use(probe);
		} finally {
			unwanted.abort();
			await settled;
		}
	});
}
