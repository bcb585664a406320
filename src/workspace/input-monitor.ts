import fs from 'node:fs';
import path from 'node:path';
import { messageOf } from '../base/errors.ts';
import type { Repository } from '../base/git/repository.ts';
import { unique } from '../base/lists.ts';
import type { Log } from '../base/log.ts';
import { ancestors, isUnder, listTree, statOf } from '../base/paths.ts';
import { writeStampOf } from '../base/stamp.ts';
import type { GatedPackage } from '../project/plan/planned-package.ts';
import { lockfilePathsOf } from '../project/project.ts';
import type { WorkTree } from './work-tree.ts';

/** Paths are from the root, and a folder's ends in `/`. */
export interface Writes {
	/** Inputs that were written, added or removed, even if they are now as they were. */
	changed: string[];
	/** The ignored files that were written, where the build has a step that could have done it. */
	generated: string[];
}

const configName =
	/^((svelte|vite|postcss|tailwind|mdsvex)\.config\.[cm]?[jt]s|[jt]sconfig\.json|\.postcssrc.*|\.(git|npm|yarn)ignore)$/;
/** What `prepack` commonly rewrites and `postpack` puts back. */
const packingName = /^(package\.json|(readme|licen[sc]e|changelog)[^/]*)$/i;

/** Finds the inputs that were written during one check. Contents cannot tell, since an edit may be undone. */
export class InputMonitor {
	private readonly pkg: GatedPackage;
	private readonly repository: Repository;
	private readonly since: number;
	private readonly stamps = new Map<string, string>();
	/** The files that git tracks, or would. */
	private listed = new Set<string>();
	private ignoredBefore: string[] = [];
	private folders: string[] = [];
	private readonly watchers: fs.FSWatcher[] = [];
	private readonly noticed = new Set<string>();

	private constructor(pkg: GatedPackage, repository: Repository, since: number) {
		this.pkg = pkg;
		this.repository = repository;
		this.since = since;
	}

	/** `since` is when the package's inputs were first read, for its plan and its key. The packages in `beside` are being built too. */
	static async start(
		pkg: GatedPackage,
		tree: WorkTree,
		since: number,
		log: Log,
		beside: string[] = []
	): Promise<InputMonitor> {
		const { repository } = tree;
		const monitor = new InputMonitor(pkg, repository, since);
		const [tracked, ignored, leftovers] = await Promise.all([
			repository.fields(['ls-files', '-z', '--recurse-submodules']),
			repository.ignored(['.']),
			monitor.leftovers()
		]);
		monitor.listed = new Set([...tracked, ...tree.latest.dirty.keys()]);
		monitor.ignoredBefore = ignored.map((entry) => entry.replace(/\/$/, ''));

		// Outputs come and go at the top of a package, so there a folder's time says nothing.
		const tops = unique([pkg, ...pkg.dependencies].flatMap(({ pathOf }) => ancestors(pathOf('.'))));
		const parents = unique([...monitor.listed].map((file) => path.posix.dirname(file)));
		const busy = [...tops, ...beside.map(pkg.pathOf)];
		monitor.folders = unique(parents.flatMap((folder) => ancestors(folder))).filter(
			(folder) => !busy.includes(folder)
		);
		const lockfiles = lockfilePathsOf(pkg.project.dir, pkg.root).map(pkg.pathOf);
		for (const file of [...monitor.listed, ...monitor.folders, ...leftovers, ...lockfiles])
			monitor.stamps.set(file, writeStampOf(monitor.absolute(file)));
		for (const folder of tops) monitor.watch(folder, log);
		return monitor;
	}

	/** Ends the monitoring. `read` are files that the build turned out to read, and `generatedBefore` what the last build wrote. */
	async finish(read: string[], generatedBefore: string[]): Promise<Writes> {
		const leftovers = new Set(await this.leftovers());
		for (const watcher of this.watchers) watcher.close();
		const folders = new Set(this.folders);
		const written = unique([...this.stamps.keys(), ...leftovers, ...read]).filter(
			(file) => !folders.has(file) && !this.isPackingFile(file) && this.wasWritten(file)
		);

		// An ignored file is the build's own if the build created it, or the last build wrote it too.
		const generated = this.hasScripts ? written.filter((file) => !this.listed.has(file)) : [];
		const isNew = (file: string): boolean =>
			!this.stamps.has(file) &&
			(leftovers.has(file) ||
				(isUnder(file, '.') && !this.ignoredBefore.some((entry) => isUnder(file, entry))));
		const again = new Set(generatedBefore);
		// A generator runs before the output is made from its file. The undoing of an edit may come after.
		const outputTime = generated.length > 0 ? this.firstOutputTime() : Infinity;
		const isLate = (file: string): boolean => read.includes(file) && this.timeOf(file) > outputTime;
		const own = new Set(generated.filter((file) => (again.has(file) && !isLate(file)) || isNew(file)));
		const changed = [
			...written.filter((file) => !own.has(file)),
			...this.folders.filter((folder) => this.lostEntry(folder)).map((folder) => `${folder}/`),
			...(await this.addedAndRemoved())
		];
		const outputs = this.outputs();
		const isInput = (file: string): boolean => !outputs.some((folder) => isUnder(file, folder));
		return { changed: unique(changed).filter(isInput), generated };
	}

	private get hasScripts(): boolean {
		const { plan, dependencies } = this.pkg;
		return !plan.known || dependencies.some((each) => each.needsBuild && !each.plan.known);
	}

	/** The folders that the builds are meant to write. A project may commit them. */
	private outputs(): string[] {
		return [this.pkg, ...this.pkg.dependencies].flatMap(({ plan, pathOf }) =>
			['.svelte-kit', ...plan.packagers.map(({ output }) => output), ...(plan.known ? [] : ['dist'])]
				.filter((folder) => folder !== '.')
				.map(pathOf)
		);
	}

	private absolute(file: string): string {
		return path.resolve(this.repository.root, file);
	}

	private async leftovers(): Promise<string[]> {
		const { outputs, plan, pathOf } = this.pkg;
		return (await outputs.leftovers(plan)).map(pathOf);
	}

	private watch(folder: string, log: Log): void {
		const warn = (error: unknown): void =>
			log.info(`A file that is added to ${folder} and removed again may be missed: ${messageOf(error)}`);
		try {
			const watcher = fs.watch(this.absolute(folder), { persistent: false }, (_event, name) => {
				if (name) this.noticed.add(path.posix.join(folder, name));
			});
			this.watchers.push(watcher.on('error', warn));
		} catch (error) {
			warn(error);
		}
	}

	private timeOf(file: string): number {
		return statOf(this.absolute(file))?.ctimeMs ?? 0;
	}

	private firstOutputTime(): number {
		const { plan, pathOf, root } = this.pkg;
		return ['dist', ...plan.packagers.map(({ output }) => output)]
			.flatMap((folder) => listTree(root, pathOf(folder)))
			.filter((file) => this.isRecent(file))
			.reduce((first, file) => Math.min(first, this.timeOf(file)), Infinity);
	}

	private isRecent(file: string): boolean {
		const time = this.timeOf(file);
		return time > this.since && time <= Date.now() + 1;
	}

	private wasWritten(file: string): boolean {
		const before = this.stamps.get(file);
		if (statOf(this.absolute(file))?.isDirectory()) return false;
		return (before !== undefined && before !== writeStampOf(this.absolute(file))) || this.isRecent(file);
	}

	/** The folder's list of names changed, and nothing that is in it now accounts for that. */
	private lostEntry(folder: string): boolean {
		const dir = this.absolute(folder);
		if (this.stamps.get(folder) === writeStampOf(dir) || !statOf(dir)?.isDirectory()) return false;
		return !fs.readdirSync(dir).some((name) => this.isRecent(`${folder}/${name}`));
	}

	private isPackingFile(file: string): boolean {
		return (
			packingName.test(path.posix.basename(file)) &&
			[this.pkg, ...this.pkg.dependencies].some(
				({ plan, pathOf }) => plan.afterwards.length > 0 && pathOf('.') === path.posix.dirname(file)
			)
		);
	}

	/** Scripts make temporary files at the top of a package, as Vite does to load a config, so then only configs count. */
	private async addedAndRemoved(): Promise<string[]> {
		const gone = [...this.noticed].filter(
			(file) =>
				!statOf(this.absolute(file), 'keep') &&
				(this.hasScripts ? configName.test(path.posix.basename(file)) : !/\.timestamp-\d/.test(file))
		);
		if (gone.length === 0) return [];
		const ignored = await this.repository.ignoredAmong(gone.flatMap((file) => [file, `${file}/`]));
		return gone.filter((file) => !ignored.has(file) && !ignored.has(`${file}/`));
	}
}
