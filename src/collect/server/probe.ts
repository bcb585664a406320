import fs from 'node:fs';
import path from 'node:path';
import { inTemporaryFolder, requireTemporarySpace, scratchFolder } from '../../base/cleanup.ts';
import { bundleFile } from '../../base/process/bundle.ts';
import { childFailure, startChild } from '../../base/process/child.ts';
import type { Child } from '../../base/process/child.ts';
import { withoutCredentials } from '../../base/process/run.ts';
import type { Exit } from '../../base/process/run.ts';
import type { ProbeInput, ProbeOutcome, ProbeProtocol, ProbeStart, RenderOutcome } from './protocol.ts';

interface ProbeOptions extends Pick<ProbeStart, 'dir' | 'root' | 'likely'> {
	env: NodeJS.ProcessEnv;
	seconds: number;
}

/** The process ends an endless loop by itself, and sooner. This is for a render that blocks in a system call. */
const stallSeconds = 4;
/** Each costs another import of the package. */
const mostRestarts = 5;

/** A child process that imports each entry and renders each exported component. */
export class Probe {
	private readonly scratch = scratchFolder();
	private readonly compiledFile = path.join(this.scratch.dir, 'compiled.json');
	private readonly options: ProbeOptions;
	private child?: Child<ProbeProtocol>;
	private onReply?: (reply: ProbeProtocol['reply']) => void;

	constructor(options: ProbeOptions) {
		this.options = options;
	}

	/** Starts the process, which loads Svelte and the dependencies while it waits. */
	prepare(likely = this.options.likely): Child<ProbeProtocol> {
		const { dir, root, env } = this.options;
		return (this.child ??= startChild<ProbeProtocol>(
			[process.execPath, '--conditions=svelte', '--no-warnings', bundleFile('server-probe.js')],
			{ cwd: dir, env: withoutCredentials(env) },
			{ dir, root, likely, scratch: this.scratch.dir, compiledFile: this.compiledFile },
			(reply) => this.onReply?.(reply)
		));
	}

	/** Says which entries and components threw. It can be called once. */
	async run(
		wanted: ProbeInput,
		compiled: Record<string, string>
	): Promise<{ imports: ProbeOutcome[]; renders: RenderOutcome[] }> {
		// The hooks look for this file, and must not see it half written.
		const draft = `${this.compiledFile}.draft`;
		inTemporaryFolder(() => fs.writeFileSync(draft, JSON.stringify(compiled)));
		fs.renameSync(draft, this.compiledFile);
		const renders = new Map<string, RenderOutcome>();
		const { exit, imports, toRender = wanted.components } = await this.ask(wanted, renders);
		const unfinished = wanted.entries[imports.length];
		if (unfinished !== undefined)
			throw childFailure(`importing ${unfinished} on a server`, exit, this.options.seconds);

		// The first component without an outcome ended the process. Those after it get a new one.
		const untried = (components: string[] = []): string[] =>
			components.filter((component) => !renders.has(component)).slice(1);
		let left = untried(toRender);
		for (let restarts = 0; left.length > 0 && restarts < mostRestarts && !exit.timedOut; restarts++) {
			this.child = undefined;
			left = untried((await this.ask({ ...wanted, components: left }, renders)).toRender);
		}
		return {
			imports,
			renders: toRender.map((component) => renders.get(component) ?? { component, rendered: false })
		};
	}

	/** Runs one process to its end, and adds to `renders`. */
	private async ask(
		wanted: ProbeInput,
		renders: Map<string, RenderOutcome>
	): Promise<{ exit: Exit; imports: ProbeOutcome[]; toRender?: string[] }> {
		const child = this.prepare([]);
		const imports: ProbeOutcome[] = [];
		let toRender: string[] | undefined;
		let silentSeconds = 0;
		this.onReply = (reply): void => {
			silentSeconds = 0;
			if ('entry' in reply) imports.push(reply);
			else if ('toRender' in reply) toRender = reply.toRender;
			// A second outcome says "hung" where the child only waited for us to read the first.
			else if (!renders.has(reply.component)) renders.set(reply.component, reply);
		};
		// Counted in ticks, so that time in which we were too busy to read is not blamed on a render.
		const watch = setInterval(() => {
			if (toRender && ++silentSeconds > stallSeconds) void child.stop();
		}, 1000);
		child.send(wanted);
		child.stopAfter(this.options.seconds);
		const exit = await child.exited.finally(() => clearInterval(watch));
		// Without space, the package's own writes throw.
		requireTemporarySpace();
		return { exit, imports, toRender };
	}

	async close(): Promise<void> {
		await this.child?.stop();
		this.scratch.discard();
	}
}
