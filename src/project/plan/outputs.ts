import fs from 'node:fs';
import path from 'node:path';
import type { Repository } from '../../base/git/repository.ts';
import { remember, unique } from '../../base/lists.ts';
import { ancestors, isFile, isUnder, listTree, normalise, relativePath, statOf } from '../../base/paths.ts';
import { detectManager } from '../project.ts';
import type { Publication } from '../published.ts';
import { fileOf, publicTargets } from '../targets.ts';
import type { Plan } from './plan.ts';

/** Where svelte-package collects its files, one by one, before it copies them all to the output folder. */
export const stagingFolder = '.svelte-kit/__package__';

const conventional = /^(dist|build|dist_.*)$/;

/** The paths that the build may write, relative to the package. Only ignored ones are ever replaced. */
export class Outputs {
	private readonly dir: string;
	private readonly publication: Publication;
	readonly repository: Repository | undefined;
	private readonly disposable = new Map<string, Promise<boolean>>();

	constructor(dir: string, publication: Publication, repository: Repository | undefined) {
		this.dir = dir;
		this.publication = publication;
		this.repository = repository;
	}

	/** Whether an entry point is missing or ignored by git, so that something must create it. */
	async needsBuild(): Promise<boolean> {
		const isAbsent = (place: string): boolean => !statOf(path.join(this.dir, place));
		return this.entryPoints().some(isAbsent) || (await this.generated()).length > 0;
	}

	/** The folders with entry points that hold built files, not sources. */
	async generated(): Promise<string[]> {
		const roots = unique(this.entryPoints().flatMap(topOf));
		return this.repository ? this.replaceable(roots) : roots.filter((root) => conventional.test(root));
	}

	/** The folders that are packaged or ship as they are. The Svelte config may name another, which only a build reveals. */
	sources(plan: Plan): string[] {
		const { files } = this.publication.manifest;
		// Without a list of plain names, anything may be packed.
		const isListed =
			files?.every(
				(glob) =>
					glob.startsWith('!') || !glob.includes('/') || topOf(normalise(glob).replace(/^\//, '')).length > 0
			) && !files.some((glob) => /^(\.\/?|\*+)$/.test(glob));
		const folders = isListed ? this.shippedRoots().filter((root) => !/\.md$/i.test(root)) : ['.'];
		return [...plan.packagers.map(({ input }) => input ?? 'src/lib'), ...folders];
	}

	/** What is removed before the build, so that no stale file is checked or cached. */
	async cleared(plan: Plan): Promise<string[]> {
		if (plan.steps.every(({ kind }) => kind === 'sync')) return [];
		if (plan.packagers.length === 0) {
			const folders = await this.replaceable(
				this.shippedRoots().filter(
					(root) => conventional.test(root) || path.join(this.dir, root) === this.publication.dir
				)
			);
			if (folders.length === 0) return [];
			// An incremental tsc trusts this record, and would not write the removed files again.
			const records = fs.readdirSync(this.dir).filter((name) => name.endsWith('.tsbuildinfo'));
			return [...folders, ...(await this.replaceable(records))];
		}
		const preserved = plan.packagers.filter((flags) => flags.preserveOutput).map((flags) => flags.output);
		return this.replaceable(
			plan.packagers.map((flags) => flags.output).filter((output) => !preserved.includes(output))
		);
	}

	/** Ignored files that are read or shipped but not rebuilt: an earlier job step may have made them. */
	async leftovers(plan: Plan): Promise<string[]> {
		if (!this.repository) return [];
		const isOtherBuild = plan.packagers.length === 0 && plan.steps.length > 0;
		const inputs = isOtherBuild ? ['src'] : plan.packagers.map((flags) => flags.input ?? 'src');
		const places = unique([
			...((await this.shipsIgnoredFiles()) ? ['.'] : this.shippedRoots()),
			...inputs,
			...plan.packagers.map((flags) => flags.output)
		]);
		const [cleared, ignored] = await Promise.all([
			this.cleared(plan),
			this.repository.ignored(
				places.filter((place) => isUnder(place, '.')).map((place) => this.fromRoot(place))
			)
		]);
		return ignored
			.map((entry) => relativePath(this.dir, path.join(this.repository!.root, entry)))
			.filter(
				(entry) =>
					!/(^|\/)(node_modules|\.svelte-kit|\.DS_Store)(\/|$)/.test(entry) &&
					!cleared.some((folder) => isUnder(entry, folder))
			)
			.flatMap((entry) => listTree(this.dir, entry))
			.filter((file) => !cleared.some((folder) => isUnder(file, folder)));
	}

	/** What a build that started at `since` wrote, for the cache. */
	async written(plan: Plan, since: number, assembled?: string): Promise<string[]> {
		const declared = [
			...plan.packagers.map((flags) => flags.output),
			...(assembled && plan.steps.length > 0 ? [assembled] : [])
		];
		const guessed = plan.known
			? []
			: [...this.shippedRoots(), ...fs.readdirSync(this.dir).filter((name) => conventional.test(name))];
		const isFresh = (root: string): boolean =>
			listTree(this.dir, root).some((file) => fs.lstatSync(path.join(this.dir, file)).ctimeMs >= since);
		const roots = await this.replaceable(
			unique([...declared, ...(await this.cleared(plan)), ...guessed.filter(isFresh)])
		);
		return roots.filter((root) => !roots.some((other) => other !== root && isUnder(root, other)));
	}

	/** Those of these absolute paths that people write: the package's own files, neither ignored nor touched by a build that started at `since`. */
	async handWritten(files: string[], plan: Plan, since: number): Promise<string[]> {
		const outputs = [...plan.packagers.map(({ output }) => output), ...(await this.generated())];
		const own = files.filter((file) => {
			const place = relativePath(this.dir, file);
			if (!this.isInside(place)) return false;
			// `prepack` may rewrite it and `postpack` restore it. It was read before both.
			if (place === 'package.json') return true;
			const { mtimeMs } = fs.statSync(file);
			const isInSubmodule = ancestors(path.dirname(file), this.dir)
				.slice(0, -1)
				.some((folder) => statOf(path.join(folder, '.git')));
			const isBuilt =
				conventional.test(place.split('/')[0]!) ||
				outputs.some((output) => output !== '.' && isUnder(place, output)) ||
				(mtimeMs >= since && mtimeMs <= Date.now());
			return !isBuilt && !isInSubmodule;
		});
		if (!this.repository || own.length === 0) return own;
		const ignored = await this.repository.ignoredAmong(own.map((file) => this.fromRoot(file)));
		return own.filter((file) => !ignored.has(this.fromRoot(file)));
	}

	/** Those of the paths that are inside the package, ignored by git, hold no tracked file and lead through no link. */
	async replaceable(paths: string[]): Promise<string[]> {
		const { repository } = this;
		if (!repository) return [];
		const inside = unique(paths).filter((place) => this.isInside(place));
		const answers = await Promise.all(inside.map((place) => this.isDisposable(repository, place)));
		return inside.filter((_place, index) => answers[index]);
	}

	/** Whether a file that git ignores, such as `.env`, may be packed from anywhere in the folder. */
	private async shipsIgnoredFiles(): Promise<boolean> {
		const { files } = this.publication.manifest;
		if (!files) return ['.npmignore', '.yarnignore'].some((name) => isFile(path.join(this.dir, name)));
		return (
			files.some((glob) => glob.startsWith('!')) &&
			(await detectManager(this.dir, {})).manager === 'yarn-classic'
		);
	}

	private isInside(place: string): boolean {
		return (
			place !== '.' &&
			isUnder(place, '.') &&
			!/(^|\/)(node_modules|\.git)(\/|$)/i.test(place) &&
			!this.crossesLink(place)
		);
	}

	private isDisposable(repository: Repository, place: string): Promise<boolean> {
		const name = this.fromRoot(place);
		const asked = isFile(path.join(this.dir, place)) ? name : `${name}/`;
		// git counts a folder that holds a tracked file as not ignored, so one question answers both.
		return remember(this.disposable, asked, async () => (await repository.ignoredAmong([asked])).size > 0);
	}

	private crossesLink(place: string): boolean {
		const parts = place.split('/');
		return parts.some((_part, index) =>
			statOf(path.join(this.dir, ...parts.slice(0, index + 1)), 'keep')?.isSymbolicLink()
		);
	}

	private fromRoot(place: string): string {
		return relativePath(this.repository!.root, path.resolve(this.dir, place));
	}

	/** Each target or, for a pattern, the folder it starts in. */
	private entryPoints(): string[] {
		const base = relativePath(this.dir, this.publication.dir);
		if (base !== '.') return [base];
		const places = publicTargets(this.publication.manifest).map(
			(target) => fileOf(target).replace(/\/?[^/]*\*.*/, '') || '.'
		);
		return unique(places).filter((place) => place !== '.');
	}

	/** The top-level files and folders that the manifest ships from. */
	private shippedRoots(): string[] {
		const listed = (this.publication.manifest.files ?? [])
			.filter((glob) => !glob.startsWith('!'))
			.map((glob) => normalise(glob).replace(/^\//, ''));
		return unique([...this.entryPoints(), ...listed].flatMap(topOf));
	}
}

function topOf(place: string): string[] {
	const [top = ''] = place.split('/');
	return /^\.{0,2}$|[*?{[]/.test(top) ? [] : [top];
}
