import os from 'node:os';
import path from 'node:path';
import { kindOf } from '../core/file-kinds.ts';
import { limits } from '../core/limits.ts';
import { chunks } from '../core/lists.ts';
import { decode, isUtf16, readBytes } from '../core/text.ts';
import { listSome } from '../core/words.ts';
import { Workers } from '../core/workers.ts';
import { emptyFacts } from './facts.ts';
import type { CompileOptions, FileFacts, FileJob, Toolchain } from './facts.ts';
import type { Layout } from './layout.ts';
import type { Tasks } from './worker/tasks.ts';

const batchSize = 24;
/** Starting a process costs about as much as compiling this many components. */
const componentsPerWorker = 80;

export interface AnalyserOptions {
	toolchain: Toolchain;
	env: NodeJS.ProcessEnv;
	seconds: number;
	/** False for a tarball, none of whose code may run. */
	hasConfig: boolean;
}

/** Reads one package's files in child processes. The first of them also holds the project's config. */
export class Analyser {
	readonly toolchain: Toolchain;
	readonly options: AnalyserOptions;
	private readonly host: Workers<Tasks>;
	private readonly helpers: Workers<Tasks>;

	constructor(options: AnalyserOptions) {
		this.options = options;
		this.toolchain = options.toolchain;
		const common = { script: 'worker.js', cwd: options.toolchain.dir, env: options.env };
		this.host = new Workers({ ...common, size: 1 });
		this.helpers = new Workers({ ...common, size: Math.max(1, os.availableParallelism() - 1) });
	}

	/** Runs a task in the process that holds the config. */
	ask<Name extends keyof Tasks>(
		name: Name,
		input: Parameters<Tasks[Name]>[0],
		doing: string
	): Promise<Awaited<ReturnType<Tasks[Name]>>> {
		return this.host.run(name, input, { doing, seconds: this.options.seconds });
	}

	/** The facts of each file that holds code, by its path in `dir`. */
	async analyse(dir: string, files: string[], layout: Layout): Promise<Map<string, FileFacts>> {
		const code = files.filter(kindOf);
		const sources = code.map((file) => layout.sourceOf(path.join(dir, file)));
		const options = await this.compileOptions(sources);
		const facts = new Map<string, FileFacts>();
		const jobs: FileJob[] = [];
		code.forEach((file, index) => {
			const kind = kindOf(file)!;
			const bytes = readBytes(
				path.join(dir, file),
				kind === 'component' ? limits.componentBytes : limits.fileBytes
			);
			const text = decode(bytes);
			// The packager reads UTF-16 as UTF-8, which leaves zeros in what it writes.
			const misread = isUtf16(bytes) || (text.includes('\0') && isUtf16(readBytes(sources[index]!)));
			facts.set(file, { ...emptyFacts(kind), ...(misread && { utf16: true }) });
			if (!misread) jobs.push({ file, text, options: options[index]! });
		});

		await this.runJobs(jobs, (job, result) => facts.set(job.file, result));
		return this.withoutFilteredWarnings(facts, dir, layout);
	}

	async compileOptions(sources: string[]): Promise<CompileOptions[]> {
		// A tarball does not say which options it was written for, so it gets the most lenient.
		if (!this.options.hasConfig) return sources.map(() => ({ experimental: { async: true } }));
		return this.ask('compileOptionsFor', { toolchain: this.toolchain, sources }, 'reading the Svelte config');
	}

	private async runJobs(jobs: FileJob[], done: (job: FileJob, facts: FileFacts) => void): Promise<void> {
		const { toolchain, seconds } = this.options;
		const components = jobs.filter(({ file }) => kindOf(file) === 'component').length;
		const helpers = Math.min(os.availableParallelism() - 1, Math.floor(components / componentsPerWorker));
		const queue = chunks(jobs, batchSize);
		const drain = async (workers: Workers<Tasks>): Promise<void> => {
			for (let batch; (batch = queue.shift());) {
				const doing = `compiling ${listSome(batch.map(({ file }) => file))}`;
				const results = await workers.run('analyseFiles', { toolchain, jobs: batch }, { doing, seconds });
				batch.forEach((job, index) => done(job, results[index]!));
			}
		};
		await Promise.all([drain(this.host), ...Array.from({ length: helpers }, () => drain(this.helpers))]);
	}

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

		const verdicts = await this.ask(
			'filterWarnings',
			{ toolchain: this.toolchain, files: warned },
			"running the project's warning filter"
		);
		warned.forEach(({ file, warnings }, index) => {
			const dropped = new Set(warnings.filter((_warning, at) => !verdicts[index]![at]));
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
