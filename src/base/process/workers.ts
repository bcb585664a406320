import workerpool from 'workerpool';
import { defer } from '../cleanup.ts';
import { GateError, messageOf } from '../errors.ts';
import { lastLines } from '../words.ts';
import { bundleFile, leanArguments } from './bundle.ts';
import { killTree, withoutCredentials } from './run.ts';

export type TaskTable = Record<string, (input: never) => unknown>;

/** Runs tasks by name. `doing` completes "The process that was …" in the error for a hang or a crash. */
export interface TaskRunner<Tasks extends TaskTable> {
	run<Name extends keyof Tasks & string>(
		name: Name,
		input: Parameters<Tasks[Name]>[0],
		limit: { doing: string; seconds: number }
	): Promise<Awaited<ReturnType<Tasks[Name]>>>;
	close(): Promise<void>;
}

export interface WorkerOptions {
	/** The bundle entry that calls `serve`. */
	script: string;
	size: number;
	cwd: string;
	env: NodeJS.ProcessEnv;
}

/** Child processes that run typed tasks, without credentials. They start when first needed. */
export class Workers<Tasks extends TaskTable> implements TaskRunner<Tasks> {
	private readonly pool: workerpool.Pool;
	private readonly pids = new Set<number>();
	private readonly killAll = defer(() => this.pids.forEach(killTree));

	constructor({ script, size, cwd, env }: WorkerOptions) {
		this.pool = workerpool.pool(bundleFile(script), {
			workerType: 'process',
			maxWorkers: size,
			// Project code prints what it likes, and none of it may reach our own output.
			emitStdStreams: true,
			forkOpts: {
				cwd,
				env: withoutCredentials(env),
				execArgv: leanArguments(),
				detached: process.platform !== 'win32'
			}
		});
	}

	/** A worker that hangs or dies fails its task and is replaced. The time limit counts from when a worker takes the task up. */
	async run<Name extends keyof Tasks & string>(
		name: Name,
		input: Parameters<Tasks[Name]>[0],
		{ doing, seconds }: { doing: string; seconds: number }
	): Promise<Awaited<ReturnType<Tasks[Name]>>> {
		let printed = '';
		let pid: number | undefined;
		let deadline: NodeJS.Timeout | undefined;
		let timedOut = false;
		const on = (event: { pid?: number; stderr?: string }): void => {
			printed = (printed + (event.stderr ?? '')).slice(-4000);
			if (event.pid === undefined) return;
			this.pids.add((pid = event.pid));
			deadline = setTimeout(() => {
				timedOut = true;
				killTree(pid);
			}, seconds * 1000);
		};

		try {
			return (await this.pool.exec(name, [input], { on })) as Awaited<ReturnType<Tasks[Name]>>;
		} catch (error) {
			if (!(error instanceof workerpool.TerminateError)) throw error;
			killTree(pid);
			if (pid !== undefined) this.pids.delete(pid);
			const end = /exitCode: `(\d+)`|signalCode: `(SIG\w+)`/.exec(messageOf(error));
			const how = timedOut
				? `was stopped after ${seconds} s`
				: `died (${end?.[2] ?? `exit status ${end?.[1] ?? 'unknown'}`})`;
			throw new GateError(`The process that was ${doing} ${how}.\n${lastLines(printed, 10)}`.trim(), {
				cause: error
			});
		} finally {
			clearTimeout(deadline);
		}
	}

	async close(): Promise<void> {
		const closed = this.pool.terminate(true);
		// A preprocessor may have started helpers of its own.
		this.killAll();
		await closed;
	}
}

/** The other end of `Workers`, called once by a worker's entry file. */
export function serve(tasks: TaskTable): void {
	const announced = Object.entries(tasks).map(([name, task]) => [
		name,
		async (input: never): Promise<unknown> => {
			workerpool.workerEmit({ pid: process.pid });
			return await task(input);
		}
	]);
	workerpool.worker(Object.fromEntries(announced) as Record<string, () => unknown>);
}
