// Starts a child process of the app only if something that it read in an earlier run has changed.
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { glob } from 'tinyglobby';
import { inTemporaryFolder } from '../../../base/cleanup.ts';
import { kindOf } from '../../../base/file-kinds.ts';
import { digest } from '../../../base/hash.ts';
import { remember, unique } from '../../../base/lists.ts';
import { contains, findUp, isFile, relativePath, statOf } from '../../../base/paths.ts';
import { bundleIdentity } from '../../../base/process/bundle.ts';
import { contentStampOf } from '../../../base/stamp.ts';
import { readText } from '../../../base/text.ts';
import { findInstalled } from '../../../project/installed.ts';
import { consumerFields, dependencyNames, readLooseManifest } from '../../../project/manifest.ts';
import { lockfilePathsOf } from '../../../project/project.ts';
import type { BuiltCheckout, PackedPackage } from '../../collector.ts';
import type { AppPlan } from '../plan.ts';
import { fromPortable, logFile, portable, scratchOf, stepsFile } from './protocol.ts';
import type { KeptTask, TaskLog, TaskName } from './protocol.ts';

/** What an app is made of, besides its plan. */
interface Contents {
	/** The folders of the packages that are linked into it. */
	linked: string[];
	/** The code of the README's examples. Absent if it has no examples of any kind. */
	examples?: string[];
}

const results: Record<TaskName, string> = {
	server: 'the server render',
	build: 'the production build',
	hydrate: 'the run in a browser',
	measure: 'the sizes'
};

export class Tasks {
	private readonly checkout: BuiltCheckout;
	private readonly plan: AppPlan;
	private readonly packed: Set<string>;
	private readonly tools: string;
	private readonly shared: string;
	private readonly stamps = new Map<string, string>();
	// A file's time may lag behind the clock by a tick.
	private readonly createdAt = Date.now() - 20;

	/** `shared` is the app's `sharedKey`. */
	constructor(pkg: PackedPackage, checkout: BuiltCheckout, plan: AppPlan, shared: string) {
		this.checkout = checkout;
		this.plan = plan;
		this.packed = new Set(pkg.packed);
		this.tools = toolsKey(checkout, plan);
		this.shared = shared;
	}

	/** `isRepeatable` is false for an output that may be due to the machine, such as a time-out. */
	async run<Output>(
		name: TaskName,
		input: unknown,
		start: () => Promise<Output>,
		isRepeatable: (output: Output) => boolean
	): Promise<Output> {
		const { plan, tools } = this;
		const { appTasks, log, pkg } = this.checkout;
		const { earlier, next } = appTasks;
		const kept = earlier?.[name]?.tools === tools ? earlier[name] : undefined;
		const key = digest([this.shared, portable(input, plan)]);
		const isSame = ([file, stamp]: [string, string]): boolean => this.stampOf(file) === stamp;
		if (kept?.result?.key === key && Object.entries(kept.result.read).every(isSame)) {
			log.info(`${pkg.name}: reused ${results[name]}, since no input has changed`);
			next[name] = kept;
			return fromPortable(kept.result.output, plan);
		}

		const earlierSteps = kept ? gunzipSync(Buffer.from(kept.steps, 'base64')) : '{}';
		inTemporaryFolder(() => fs.writeFileSync(stepsFile(plan, name), earlierSteps));
		const output = await start();
		// A process that was killed left no line, or half of one.
		const lines = isFile(logFile(plan, name)) ? fs.readFileSync(logFile(plan, name), 'utf8').split('\n') : [];
		const logs = lines.slice(0, -1).map((line) => JSON.parse(line) as TaskLog);
		const steps = JSON.stringify(Object.assign({}, ...logs.map((each) => each.steps)));
		const task: KeptTask = { tools, steps: gzipSync(steps, { level: 1 }).toString('base64') };
		const read = logs.length > 0 && isRepeatable(output) && this.stampsOf(logs.flatMap((each) => each.read));
		if (read) task.result = { key, read, output: portable(output, plan) };
		next[name] = task;
		return output;
	}

	/** A shipped file goes by its path in the package, and any other by its absolute one. */
	private stampOf(file: string): string {
		return remember(this.stamps, file, () => digest(contentStampOf(path.resolve(this.plan.release, file))));
	}

	/** Undefined if one was written meanwhile, since it is then unknown which text was read. */
	private stampsOf(files: string[]): Record<string, string> | undefined {
		const { plan, packed, checkout } = this;
		const loaded = unique(files).filter((file) => !contains(scratchOf(plan), file));
		// They decide where an import leads.
		const manifests = unique(loaded.map((file) => path.dirname(file)))
			.flatMap((folder) => findUp(['package.json'], folder) ?? [])
			.filter((file) => file !== checkout.pkg.project.document.file);
		const outside = unique([...loaded, ...manifests]);
		if (outside.some((file) => (statOf(file)?.mtimeMs ?? 0) >= this.createdAt)) return undefined;
		const shipped = files.map((file) => relativePath(plan.release, file)).filter((file) => packed.has(file));
		return Object.fromEntries([...outside, ...shipped].map((file) => [file, this.stampOf(file)]));
	}
}

function toolsKey({ pkg: { project, root } }: BuiltCheckout, plan: AppPlan): string {
	// npm's lockfile also holds the package's own version. A dependency of that version still has its checksum.
	const locks = lockfilePathsOf(project.dir, root)
		.filter(isFile)
		.map((file) =>
			fs.readFileSync(file, 'latin1').replaceAll(`"version": "${project.manifest.version}"`, '')
		);
	const installed = [...project.installed].map(([name, { dir, version }]) => [name, dir, version]);
	const place = path.dirname(scratchOf(plan));
	return digest([bundleIdentity().hash, process.version, locks, installed, plan.isAsync, place]);
}

/** What any task may depend on without loading it as a module: which files exist, and what a stylesheet or a worker imports. */
export async function sharedKey(
	{ packed, publication }: PackedPackage,
	{ pkg }: BuiltCheckout,
	plan: AppPlan,
	{ linked, examples }: Contents
): Promise<string> {
	const { version, ...manifest } = publication.manifest;
	const inRelease = (file: string): string => path.join(plan.release, file);
	const code = packed.filter((file) => kindOf(file) && kindOf(file) !== 'declaration');
	const mayReadVersion = code.some((file) => readText(inRelease(file)).includes('package.json'));
	const countsOnlyIfLoaded = (file: string): boolean => /^package\.json$|\.(svelte|md|d\.ts|map)$/.test(file);
	// An example may import by a glob.
	const inRepository = examples && (await pkg.outputs.repository?.filesNotIgnored('.'));
	return digest([
		portable(plan, plan),
		// The order of its keys decides between conditions.
		JSON.stringify(manifest),
		mayReadVersion && version,
		// It resolves the `#` imports of the package's own examples.
		JSON.stringify({ ...pkg.project.manifest, version: undefined }),
		packed.map((file) => [file, countsOnlyIfLoaded(file) || contentStampOf(inRelease(file))]),
		(await localFiles(linked, pkg.project.dir)).map((file) => [file, contentStampOf(file)]),
		examples,
		inRepository?.toSorted()
	]);
}

/** The files of those packages that no lockfile has a checksum for, such as a workspace's, and of the like that they need. */
async function localFiles(linked: string[], own: string): Promise<string[]> {
	const folders = new Set(linked);
	const files: string[][] = [];
	for (const cwd of folders) {
		if (cwd === own || cwd.includes('node_modules')) continue;
		files.push(await glob('**', { cwd, absolute: true, ignore: ['**/node_modules/**'] }));
		const names = dependencyNames(readLooseManifest(path.join(cwd, 'package.json')), consumerFields);
		for (const { dir } of (await findInstalled(cwd, names)).values()) folders.add(dir);
	}
	return files.flat().sort();
}
