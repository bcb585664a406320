import { bundleFile, leanArguments } from './bundle.ts';
import { childFailure, connect, startChild } from './child.ts';
import type { Child } from './child.ts';
import { withoutCredentials } from './run.ts';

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

interface WorkerOptions {
	/** The bundle entry that calls `serve`. */
	script: string;
	size: number;
	cwd: string;
	env: NodeJS.ProcessEnv;
}

interface Answer {
	result?: unknown;
	error?: Partial<NodeJS.ErrnoException>;
}

interface WorkerProtocol {
	start: null;
	request: { name: string; input: unknown };
	reply: 'started' | Answer;
}

/** `onReply` is set while it has a task. */
type Worker = Child<WorkerProtocol> & { onReply?: (reply: WorkerProtocol['reply']) => void };

/** A pool of child processes that run typed tasks, without credentials. They start when first needed. */
export class Workers<Tasks extends TaskTable> implements TaskRunner<Tasks> {
	private readonly options: WorkerOptions;
	private workers = new Set<Worker>();
	private running = 0;
	private readonly queue: (() => void)[] = [];

	constructor(options: WorkerOptions) {
		this.options = options;
	}

	/** A worker that hangs or dies fails its task and is replaced. The time limit counts from when a worker starts the task. */
	async run<Name extends keyof Tasks & string>(
		name: Name,
		input: Parameters<Tasks[Name]>[0],
		{ doing, seconds }: { doing: string; seconds: number }
	): Promise<Awaited<ReturnType<Tasks[Name]>>> {
		const { workers } = this;
		if (this.running < this.options.size) this.running++;
		else await new Promise<void>((resolve) => this.queue.push(resolve));
		try {
			if (workers !== this.workers) throw new Error(`The workers were closed before ${doing}.`);
			const worker = [...workers].find(({ onReply }) => !onReply) ?? this.startWorker();
			worker.send({ name, input });
			const answered = new Promise<Answer>((resolve) => {
				worker.onReply = (reply): void => (reply === 'started' ? worker.stopAfter(seconds) : resolve(reply));
			});
			const outcome = await Promise.race([answered, worker.exited]);
			if ('status' in outcome) throw childFailure(doing, outcome, seconds);
			worker.stopAfter(undefined);
			worker.onReply = undefined;
			if (outcome.error) throw Object.assign(new Error(), outcome.error);
			return outcome.result as Awaited<ReturnType<Tasks[Name]>>;
		} finally {
			const next = this.queue.shift();
			if (next) next();
			else this.running--;
		}
	}

	private startWorker(): Worker {
		const { workers } = this;
		const { script, cwd, env } = this.options;
		const worker: Worker = startChild<WorkerProtocol>(
			[process.execPath, ...leanArguments(), bundleFile(script)],
			{ cwd, env: withoutCredentials(env), keepChars: 4000 },
			null,
			(reply) => worker.onReply?.(reply)
		);
		workers.add(worker);
		void Promise.allSettled([worker.exited]).then(() => workers.delete(worker));
		return worker;
	}

	/** Fails the tasks that are running or queued. A later task starts new workers. */
	async close(): Promise<void> {
		const { workers } = this;
		this.workers = new Set();
		await Promise.all([...workers].map((worker) => worker.stop()));
	}
}

/** The other end of `Workers`, called once by a worker's entry file. */
export async function serve(tasks: TaskTable): Promise<never> {
	const { nextRequest, reply } = await connect<WorkerProtocol>();
	async function answer({ name, input }: WorkerProtocol['request']): Promise<void> {
		reply('started');
		try {
			reply({ result: await tasks[name]!(input as never) });
		} catch (error) {
			const thrown = Object(error) as Partial<NodeJS.ErrnoException>;
			const { message = String(error), stack, code, syscall } = thrown;
			reply({ error: { name: thrown.name, message, stack, code, syscall } });
		}
	}
	for (;;) void answer(await nextRequest());
}
