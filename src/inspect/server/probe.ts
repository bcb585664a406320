import fs from 'node:fs';
import path from 'node:path';
import { bundleFile } from '../../core/bundle.ts';
import { withScratchFolder } from '../../core/cleanup.ts';
import { GateError } from '../../core/errors.ts';
import { run } from '../../core/process.ts';
import type { Exit } from '../../core/process.ts';
import { lastLines } from '../../core/words.ts';
import type { ProbeInput, ProbeOutcome, ProbeRecord, ProbeStart, RenderOutcome } from './protocol.ts';

export interface ProbeResult {
	imports: ProbeOutcome[];
	renders: RenderOutcome[];
}

/** Imports each entry and renders each exported component in a child process, and says which threw. It can be called once. */
export type Probe = (input: ProbeInput, compiled: Record<string, string>) => Promise<ProbeResult>;

export interface ProbeOptions extends Pick<ProbeStart, 'dir' | 'likely'> {
	env: NodeJS.ProcessEnv;
	seconds: number;
}

/** The process ends a loop by itself, and sooner. This is for a render that blocks in a system call. */
const stallMilliseconds = 4000;
/** Each costs another import of the package. */
const mostRestarts = 5;

/** Starts the process now, so that it has loaded Svelte and the dependencies by the time that `use` calls it. */
export function withProbe<Result>(
	options: ProbeOptions,
	use: (probe: Probe) => Promise<Result>
): Promise<Result> {
	return withScratchFolder(async (scratch) => {
		const start: ProbeStart = {
			dir: options.dir,
			likely: options.likely,
			compiledFile: path.join(scratch, 'compiled.json'),
			resultFile: path.join(scratch, 'result.jsonl')
		};
		let child = startChild(start, options);

		const probe: Probe = async (wanted, compiled) => {
			// The hooks look for this file, so it must appear whole.
			fs.writeFileSync(`${start.compiledFile}.draft`, JSON.stringify(compiled));
			fs.renameSync(`${start.compiledFile}.draft`, start.compiledFile);
			const exit = await child.ask(wanted);
			const { imports, renders, toRender = wanted.components } = readRecords(start);
			const unfinished = wanted.entries[imports.length];
			if (unfinished !== undefined) {
				const how = exit.timedOut
					? `did not finish in ${options.seconds} s`
					: `ended the process (${exit.status})`;
				throw new GateError(
					`The import of ${unfinished} on a server ${how}.\n${lastLines(exit.output, 10)}`.trim()
				);
			}

			// The first component without an outcome took the process down. Those after it get a new one.
			let left = toRender.slice(renders.length + 1);
			for (let restarts = 0; left.length > 0 && restarts < mostRestarts && !exit.timedOut; restarts++) {
				child = startChild({ ...start, likely: [] }, options);
				await child.ask({ ...wanted, components: left });
				const more = readRecords(start);
				renders.push(...more.renders);
				left = more.toRender?.slice(more.renders.length + 1) ?? [];
			}
			const outcomes = new Map(renders.map((outcome) => [outcome.component, outcome]));
			return {
				imports,
				renders: toRender.map((component) => outcomes.get(component) ?? { component, rendered: false })
			};
		};
		try {
			return await use(probe);
		} finally {
			await child.stop();
		}
	});
}

function startChild(
	start: ProbeStart,
	{ env, seconds }: ProbeOptions
): { ask: (input: ProbeInput) => Promise<Exit>; stop: () => Promise<unknown> } {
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
		{ cwd: start.dir, env, seconds, input, signal: unwanted.signal }
	);
	const settled = Promise.allSettled([exited]);
	return {
		ask(wanted) {
			send(JSON.stringify(wanted));
			const watch = watchRenders(start, () => unwanted.abort());
			return exited.finally(() => clearInterval(watch));
		},
		stop() {
			unwanted.abort();
			return settled;
		}
	};
}

function watchRenders(start: ProbeStart, onStall: () => void): NodeJS.Timeout {
	let [size, since] = [0, performance.now()];
	return setInterval(() => {
		const now = fs.statSync(start.resultFile).size;
		if (now !== size) [size, since] = [now, performance.now()];
		else if (performance.now() - since > stallMilliseconds && readRecords(start).toRender) onStall();
	}, 250);
}

function readRecords({ resultFile }: ProbeStart): ProbeResult & { toRender?: string[] } {
	const records = fs
		.readFileSync(resultFile, 'utf8')
		.split('\n')
		.slice(0, -1)
		.map((line) => JSON.parse(line) as ProbeRecord);
	return {
		imports: records.filter((record) => 'entry' in record),
		toRender: records.find((record) => 'toRender' in record)?.toRender,
		renders: records.filter((record) => 'component' in record)
	};
}
