import os from 'node:os';
import path from 'node:path';
import { kindOf } from '../../base/file-kinds.ts';
import { digest } from '../../base/hash.ts';
import { limitFor } from '../../base/limits.ts';
import { chunks } from '../../base/lists.ts';
import { relativePath } from '../../base/paths.ts';
import { Workers } from '../../base/process/workers.ts';
import type { TaskRunner } from '../../base/process/workers.ts';
import { decode, isUtf16, readBytes } from '../../base/text.ts';
import { listSome } from '../../base/words.ts';
import type { Layout } from '../../project/plan/layout.ts';
import { emptyFacts } from './facts.ts';
import type { CompileOptions, FileFacts, FileJob, Toolchain } from './facts.ts';
import type { ConfigSummary } from './worker/config.ts';
import type { Tasks } from './worker/tasks.ts';

const batchSize = 24;
/** Starting a process and warming it up costs about as much as compiling this many components. */
const componentsPerWorker = 150;
/** Each grows to about 250 MB, and past this many the packager is all that is left to wait for. */
const mostHelpers = 3;

const sampleComponent =
	'<script>let open = true;</script>{#if open}<p class="a">{open}</p>{/if}<style>.a { margin: 0 }</style>';

export interface AnalyserOptions {
	toolchain: Toolchain;
	env: NodeJS.ProcessEnv;
	seconds: number;
	/** False for a tarball, none of whose code may run. */
	hasConfig: boolean;
}

/** What a file will probably contain once it is built. Paths are absolute. */
export interface Guess {
	source: string;
	shipped: string;
	text: string;
}

/** Reads one package's files in child processes. The first of them also holds the project's config. */
export class Analyser {
	readonly toolchain: Toolchain;
	private readonly options: AnalyserOptions;
	/** The facts of the files that `analyse` was given, by a hash of all that they depend on. */
	readonly analysis = new Map<string, FileFacts>();
	/** The files that differ from those of the earlier run, if there was one. */
	readonly changedFiles: string[] = [];
	private earlier: ReadonlyMap<string, FileFacts> = new Map();
	private readonly known = new Map<string, FileFacts>();
	private readonly host: TaskRunner<Tasks>;
	private readonly helpers: TaskRunner<Tasks>;

	/** A `runner` replaces the child processes. */
	constructor(options: AnalyserOptions, runner?: TaskRunner<Tasks>) {
		this.options = options;
		this.toolchain = options.toolchain;
		const common = { script: 'worker.js', cwd: options.toolchain.dir, env: options.env };
		this.host = runner ?? new Workers<Tasks>({ ...common, size: 1 });
		this.helpers =
			runner ?? new Workers<Tasks>({ ...common, size: Math.max(1, os.availableParallelism() - 1) });
	}

	/** Runs a task in the process that holds the config. */
	ask<Name extends keyof Tasks>(
		name: Name,
		input: Parameters<Tasks[Name]>[0],
		doing: string
	): Promise<Awaited<ReturnType<Tasks[Name]>>> {
		return this.host.run(name, input, { doing, seconds: this.options.seconds });
	}

	config(): Promise<ConfigSummary> {
		return this.ask('describeConfig', this.toolchain, 'loading the Svelte config');
	}

	/** Reuses an earlier run's `analysis`. */
	reuse(earlier: ReadonlyMap<string, FileFacts>): void {
		for (const [key, facts] of earlier) this.known.set(key, facts);
		this.earlier = earlier;
	}

	get hasEarlier(): boolean {
		return this.earlier.size > 0;
	}

	/** Loads the compiler and runs it once. What fails here fails again, and is reported, with the real files. */
	async warmUp(): Promise<void> {
		const job = { file: 'Sample.svelte', text: sampleComponent, options: {} };
		await Promise.allSettled([
			this.ask('analyseFiles', { toolchain: this.toolchain, jobs: [job] }, 'loading the compiler')
		]);
	}

	/** Analyses files before they exist, so that `analyse` finds ready the facts of each that was guessed right. */
	async prepare(dir: string, guesses: Guess[], withConfig: boolean, until: AbortSignal): Promise<void> {
		const options = withConfig ? await this.compileOptions(guesses.map(({ source }) => source)) : [];
		const jobs = guesses.map(({ shipped, text }, index) => ({
			file: relativePath(dir, shipped),
			text,
			options: options[index] ?? {}
		}));
		const unknown = jobs.filter((job) => !this.known.has(this.keyOf(job)));
		await this.runJobs(unknown, os.availableParallelism() - 2, until);
	}

	/** The facts of each code file, by its path in `dir`. */
	async analyse(dir: string, files: string[], layout: Layout): Promise<Map<string, FileFacts>> {
		const code = files.filter(kindOf);
		const sources = code.map((file) => layout.sourceOf(path.join(dir, file)));
		const options = await this.compileOptions(sources);
		const jobs = code.map((file, index) => {
			const bytes = readBytes(path.join(dir, file), limitFor(file));
			const job = { file, text: decode(bytes), options: options[index]! };
			// The packager reads UTF-16 as UTF-8, which leaves zeros in what it writes, unless TypeScript drops them.
			const source = sources[index]!;
			const isSuspect = job.text.includes('\0') || path.extname(source) !== path.extname(file);
			const misread = isUtf16(bytes) || (isSuspect && isUtf16(readBytes(source)));
			return { job, key: misread ? undefined : this.keyOf(job) };
		});
		await this.runJobs(
			jobs.filter(({ key }) => key && !this.known.has(key)).map(({ job }) => job),
			os.availableParallelism() - 1
		);

		// Their memory is better spent on the server import.
		await this.helpers.close();

		for (const { job, key } of jobs)
			if (key && this.hasEarlier && !this.earlier.has(key)) this.changedFiles.push(job.file);
		for (const { key } of jobs) if (key) this.analysis.set(key, this.known.get(key)!);
		const facts = jobs.map(({ job: { file }, key }): [string, FileFacts] => [
			file,
			key ? this.known.get(key)! : { ...emptyFacts(kindOf(file)!), utf16: true }
		]);
		return this.withoutFilteredWarnings(new Map(facts), dir, layout);
	}

	async compileOptions(sources: string[]): Promise<CompileOptions[]> {
		// A tarball does not say which options it was written for, so it gets the most lenient.
		if (!this.options.hasConfig) return sources.map(() => ({ experimental: { async: true } }));
		return this.ask('compileOptionsFor', { toolchain: this.toolchain, sources }, 'reading the Svelte config');
	}

	private keyOf(job: FileJob): string {
		return digest([job, this.toolchain.svelte, this.toolchain.allowsSvelte5]);
	}

	private async runJobs(jobs: FileJob[], spareCores: number, until?: AbortSignal): Promise<void> {
		const { toolchain, seconds } = this.options;
		const components = jobs.filter(({ file }) => kindOf(file) === 'component').length;
		const helpers = Math.max(
			0,
			Math.min(mostHelpers, spareCores, Math.floor(components / componentsPerWorker))
		);
		const queue = chunks(jobs, batchSize);
		const drain = async (workers: TaskRunner<Tasks>): Promise<void> => {
			for (let batch; !until?.aborted && (batch = queue.shift());) {
				const doing = `compiling ${listSome(batch.map(({ file }) => file))}`;
				const results = await workers.run('analyseFiles', { toolchain, jobs: batch }, { doing, seconds });
				batch.forEach((job, index) => this.known.set(this.keyOf(job), results[index]!));
			}
		};
		await Promise.all([drain(this.host), ...Array.from({ length: helpers }, () => drain(this.helpers))]);
	}

	/** The filter is the project's code, so it is applied in every run and never kept with the facts. */
	private async withoutFilteredWarnings(
		facts: Map<string, FileFacts>,
		dir: string,
		layout: Layout
	): Promise<Map<string, FileFacts>> {
		const warned = [...facts].flatMap(([file, { diagnostics }]) => {
			const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
			const shipped = path.join(dir, file);
			return warnings.length ? [{ file, shipped, source: layout.sourceOf(shipped), warnings }] : [];
		});
		if (!this.options.hasConfig || warned.length === 0) return facts;

		const kept = await this.ask(
			'filterWarnings',
			{ toolchain: this.toolchain, files: warned },
			"running the project's warning filter"
		);
		warned.forEach(({ file, warnings }, index) => {
			const dropped = new Set(warnings.filter((_warning, at) => !kept[index]![at]));
			const all = facts.get(file)!;
			facts.set(file, {
				...all,
				diagnostics: all.diagnostics.filter((diagnostic) => !dropped.has(diagnostic))
			});
		});
		return facts;
	}

	async close(): Promise<void> {
		await Promise.all([this.host.close(), this.helpers.close()]);
	}
}
