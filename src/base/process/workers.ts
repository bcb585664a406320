import { bundleFile, leanArguments } from './bundle.ts';
import { childFailure, connect, startChild } from './child.ts';
import type { Child } from './child.ts';
import { withoutCredentials } from './run.ts';
import type { Exit } from './run.ts';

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

interface WorkerProtocol {
	start: null;
	request: { name: string; input: unknown };
	reply: 'started' | { result?: unknown; error?: Partial<NodeJS.ErrnoException> };
}

interface Worker {
	child: Child<WorkerProtocol>;
	/** Set while it has a task. */
	task?: {
		onReply: (reply: WorkerProtocol['reply']) => void;
		onExit: (exit: Exit) => void;
		onError: (error: unknown) => void;
	};
}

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
			const worker = [...workers].find(({ task }) => !task) ?? this.startWorker();
			return await new Promise((resolve, reject) => {
				const onReply = (reply: WorkerProtocol['reply']): void => {
					worker.child.stopAfter(reply === 'started' ? seconds : undefined);
					if (reply === 'started') return;
					worker.task = undefined;
					if (reply.error) reject(Object.assign(new Error(), reply.error));
					else resolve(reply.result as Awaited<ReturnType<Tasks[Name]>>);
				};
				const onExit = (exit: Exit): void => reject(childFailure(doing, exit, seconds));
				worker.child.send({ name, input });
				worker.task = { onReply, onExit, onError: reject };
			});
		} finally {
			const next = this.queue.shift();
			if (next) next();
			else this.running--;
		}
	}

	private startWorker(): Worker {
		const { workers } = this;
		const { script, cwd, env } = this.options;
		const child = startChild<WorkerProtocol>(
			[process.execPath, ...leanArguments(), bundleFile(script)],
			{ cwd, env: withoutCredentials(env), keepChars: 4000 },
			null,
			(reply) => worker.task?.onReply(reply)
		);
		const worker: Worker = { child };
		workers.add(worker);
		child.exited
			.finally(() => workers.delete(worker))
			.then(
				(exit) => worker.task?.onExit(exit),
				(error) => worker.task?.onError(error)
			);
		return worker;
	}

	/** Fails the tasks that are running or queued. A later task starts new workers. */
	async close(): Promise<void> {
		const { workers } = this;
		this.workers = new Set();
		await Promise.all([...workers].map(({ child }) => child.stop()));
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
