import fs from 'node:fs';
import path from 'node:path';
import { inTemporaryFolder, requireTemporarySpace, scratchFolder } from '../../base/cleanup.ts';
import { bundleFile } from '../../base/process/bundle.ts';
import { childFailure, startChild } from '../../base/process/child.ts';
import type { Child } from '../../base/process/child.ts';
import { withoutCredentials } from '../../base/process/run.ts';
import type { Exit } from '../../base/process/run.ts';
import { available, unavailable } from '../../base/result.ts';
import type { Result } from '../../base/result.ts';
import type {
	ImportOutcome,
	ProbeInput,
	ProbeProtocol,
	ProbeStart,
	Scene,
	SceneOutcome
} from './protocol.ts';

interface ProbeOptions extends Pick<ProbeStart, 'dir' | 'root' | 'app'> {
	/** The packages to load early. Absent where the process is unlikely to be needed. */
	likely?: string[];
	env: NodeJS.ProcessEnv;
	seconds: number;
	onScene?: (scene: Scene) => void;
}

type Reply = ProbeProtocol['reply'];
export type ProbeRequest = Omit<ProbeInput, 'done' | 'mayRestart'>;

export interface ProbeResult {
	/** By an entry's file. */
	imports: Record<string, ImportOutcome>;
	/** An example has one for each attempt. */
	scenes: SceneOutcome[];
	/** False if too many scenes ended the process, or the time ran out. */
	isComplete: boolean;
}

/** The process ends an endless loop by itself, and sooner. This is for a render that blocks in a system call, and for an example whose import never ends. */
const stallSeconds = 6;
/** Each costs another import of the package. */
const mostRestarts = 5;

/** A child process that imports each entry and renders each exported component and each example. */
export class Probe {
	private readonly scratch = scratchFolder();
	private readonly compiledFile = path.join(this.scratch.dir, 'compiled.json');
	private readonly options: ProbeOptions;
	private child?: Child<ProbeProtocol>;
	private onReply?: (reply: Reply) => void;

	constructor(options: ProbeOptions) {
		this.options = options;
	}

	/** Starts the process, which loads Svelte and the dependencies while it waits. */
	prepare(): void {
		if (this.options.likely) this.start(this.options.likely);
	}

	private start(likely: string[]): Child<ProbeProtocol> {
		const { dir, root, env, app } = this.options;
		return (this.child ??= startChild<ProbeProtocol>(
			[
				process.execPath,
				...(app ? [] : ['--conditions=svelte']),
				'--no-warnings',
				bundleFile('server-probe.js')
			],
			{ cwd: dir, env: withoutCredentials(env) },
			{ dir, root, likely, app, scratch: this.scratch.dir, compiledFile: this.compiledFile },
			(reply) => this.onReply?.(reply)
		));
	}

	/** Says what came of each entry and scene, or why Vite did not start. It can be called once. */
	async run(wanted: ProbeRequest, compiled: Record<string, string> = {}): Promise<Result<ProbeResult>> {
		// The hooks look for this file, and must not see it half written.
		const draft = `${this.compiledFile}.draft`;
		inTemporaryFolder(() => fs.writeFileSync(draft, JSON.stringify(compiled)));
		fs.renameSync(draft, this.compiledFile);
		const imports: ProbeResult['imports'] = {};
		const scenes: SceneOutcome[] = [];
		let { entries } = wanted;
		for (let restarts = 0; ; restarts++) {
			const done = scenes.map(({ scene }) => scene.file);
			const mayRestart = restarts < mostRestarts;
			const { exit, last, entry } = await this.ask({ ...wanted, entries, done, mayRestart }, imports, scenes);
			if (last?.kind === 'vite-failed') return unavailable(last.message);
			if (!last || last.kind === 'importing' || last.kind === 'imported')
				throw childFailure(`importing ${entry ?? entries[0]?.file} on a server`, exit, this.options.seconds);
			if (last.kind === 'rendering')
				scenes.push({ scene: last.scene, hung: true, ran: [], absent: [], warnings: [] });
			if (last.kind === 'finished' || !mayRestart || exit.timedOut)
				return available({ imports, scenes, isComplete: last.kind === 'finished' });
			// A scene that ended the process leaves the rest of its entry to the next.
			entries = entries.slice(
				entries.findIndex(({ file }) => file === entry) + Number(last.kind === 'restart')
			);
			this.child = undefined;
		}
	}

	/** Runs one process to its end, and adds its outcomes. Says how far it came. */
	private async ask(
		input: ProbeInput,
		imports: ProbeResult['imports'],
		scenes: SceneOutcome[]
	): Promise<{ exit: Exit; last?: Reply; entry?: string }> {
		const { seconds, onScene } = this.options;
		const child = this.start([]);
		const progress: { last?: Reply; entry?: string } = {};
		let silentSeconds = 0;
		this.onReply = (reply): void => {
			silentSeconds = 0;
			if (reply.kind !== 'busy') progress.last = reply;
			if (reply.kind === 'importing') progress.entry = reply.entry;
			if (reply.kind === 'imported') imports[reply.outcome.entry] = reply.outcome;
			if (reply.kind === 'rendering') onScene?.(reply.scene);
			if (reply.kind === 'rendered') scenes.push(reply.outcome);
		};
		// Counted in ticks, so that time in which we were too busy to read is not blamed on a render.
		const watch = setInterval(() => {
			if (progress.last?.kind === 'rendering' && ++silentSeconds > stallSeconds) void child.stop();
		}, 1000);
		child.send(input);
		child.stopAfter(seconds);
		const exit = await child.exited.finally(() => clearInterval(watch));
		// Without space, the package's own writes throw.
		requireTemporarySpace();
		return { exit, ...progress };
	}

	async close(): Promise<void> {
		await this.child?.stop();
		this.scratch.discard();
	}
}
