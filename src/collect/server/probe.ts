import fs from 'node:fs';
import path from 'node:path';
import { inTemporaryFolder, requireTemporarySpace, scratchFolder } from '../../base/cleanup.ts';
import { GateError } from '../../base/errors.ts';
import { bundleFile } from '../../base/process/bundle.ts';
import { startWaiting, withoutCredentials } from '../../base/process/run.ts';
import type { Exit, Waiting } from '../../base/process/run.ts';
import { lastLines } from '../../base/words.ts';
import type { ProbeInput, ProbeOutcome, ProbeRecord, ProbeStart, RenderOutcome } from './protocol.ts';

export interface ProbeResult {
	imports: ProbeOutcome[];
	renders: RenderOutcome[];
}

export interface ProbeOptions extends Pick<ProbeStart, 'dir' | 'root' | 'likely'> {
	env: NodeJS.ProcessEnv;
	seconds: number;
}

/** The process ends a loop by itself, and sooner. This is for a render that blocks in a system call. */
const stallMilliseconds = 4000;
/** Each costs another import of the package. */
const mostRestarts = 5;

/** A child process that imports each entry and renders each exported component. */
export class Probe {
	private readonly scratch = scratchFolder();
	private readonly options: ProbeOptions;
	private readonly start: ProbeStart;
	private child?: Waiting;

	constructor(options: ProbeOptions) {
		this.options = options;
		this.start = {
			dir: options.dir,
			root: options.root,
			scratch: this.scratch.dir,
			likely: options.likely,
			compiledFile: path.join(this.scratch.dir, 'compiled.json'),
			resultFile: path.join(this.scratch.dir, 'result.jsonl')
		};
	}

	/** Starts the process, which loads Svelte and the dependencies while it waits. */
	prepare(): Waiting {
		return (this.child ??= startChild(this.start, this.options));
	}

	/** Says which entries and components threw. It can be called once. */
	async run(wanted: ProbeInput, compiled: Record<string, string>): Promise<ProbeResult> {
		const { start, options } = this;
		// The hooks look for this file, so it must appear whole.
		inTemporaryFolder(() => fs.writeFileSync(`${start.compiledFile}.draft`, JSON.stringify(compiled)));
		fs.renameSync(`${start.compiledFile}.draft`, start.compiledFile);
		const exit = await this.ask(wanted);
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
			this.child = startChild({ ...start, likely: [] }, options);
			await this.ask({ ...wanted, components: left });
			const more = readRecords(start);
			renders.push(...more.renders);
			left = more.toRender?.slice(more.renders.length + 1) ?? [];
		}
		const outcomes = new Map(renders.map((outcome) => [outcome.component, outcome]));
		return {
			imports,
			renders: toRender.map((component) => outcomes.get(component) ?? { component, rendered: false })
		};
	}

	async close(): Promise<void> {
		await this.child?.stop();
		this.scratch.discard();
	}

	private async ask(wanted: ProbeInput): Promise<Exit> {
		const child = this.prepare();
		const watch = watchRenders(this.start, () => void child.stop());
		const exit = await child.send(JSON.stringify(wanted)).finally(() => clearInterval(watch));
		// Without space, records are lost and the package's own writes throw.
		requireTemporarySpace();
		return exit;
	}
}

function startChild(start: ProbeStart, { env, seconds }: ProbeOptions): Waiting {
	inTemporaryFolder(() => fs.writeFileSync(start.resultFile, ''));
	return startWaiting(
		[
			process.execPath,
			'--conditions=svelte',
			'--no-warnings',
			bundleFile('server-probe.js'),
			JSON.stringify(start)
		],
		{ cwd: start.dir, env: withoutCredentials(env), seconds }
	);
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
