import fs from 'node:fs';
import path from 'node:path';
import { bundleFile } from '../core/bundle.ts';
import { withScratchFolder } from '../core/cleanup.ts';
import { GateError } from '../core/errors.ts';
import { run } from '../core/process.ts';
import { lastLines } from '../core/words.ts';
import type { ProbeInput, ProbeOutcome } from './protocol.ts';

/** Imports each entry in a child process, and says which of them threw. */
export function probe(
	input: Omit<ProbeInput, 'resultFile'>,
	env: NodeJS.ProcessEnv,
	seconds: number
): Promise<ProbeOutcome[]> {
	return withScratchFolder(async (scratch) => {
		const [inputFile, resultFile] = [path.join(scratch, 'input.json'), path.join(scratch, 'result.jsonl')];
		fs.writeFileSync(inputFile, JSON.stringify({ ...input, resultFile }));
		fs.writeFileSync(resultFile, '');
		const exit = await run(
			[process.execPath, '--conditions=svelte', '--no-warnings', bundleFile('server-probe.js'), inputFile],
			{ cwd: input.dir, env, seconds }
		);

		const outcomes = fs
			.readFileSync(resultFile, 'utf8')
			.split('\n')
			.slice(0, -1)
			.map((line) => JSON.parse(line) as ProbeOutcome);
		const unfinished = input.entries[outcomes.length];
		if (unfinished === undefined) return outcomes;
		const how = exit.timedOut ? `did not finish in ${seconds} s` : `ended the process (${exit.status})`;
		throw new GateError(
			`Importing ${unfinished} as a server would ${how}.\n${lastLines(exit.output, 10)}`.trim()
		);
	});
}
