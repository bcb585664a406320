import path from 'node:path';
import type { Repository } from '../base/git/repository.ts';
import { mutationsBetween, takeSnapshot } from '../base/git/snapshot.ts';
import type { Mutation, Snapshot } from '../base/git/snapshot.ts';
import { uniqueBy } from '../base/lists.ts';
import { isUnder, relativePath } from '../base/paths.ts';
import { available, unavailable } from '../base/result.ts';
import type { Result } from '../base/result.ts';
import { writeStampOf } from '../base/stamp.ts';
import type { Evidence } from '../collect/evidence.ts';
import type { PlannedPackage } from '../project/plan/planned-package.ts';

type Changes = Pick<Evidence['mutations'], 'files' | 'movedHead'>;

/** A repository with a commit, followed from package to package so that each change is blamed on the right build. */
export class WorkTree {
	readonly repository: Repository;
	private snapshot: Snapshot;
	/** What changed while the packages in the folders `suspects` were built side by side. */
	private unblamed?: Pick<Changes, 'movedHead'> & { stamps: Map<Mutation, string>; suspects: string[] };

	private constructor(repository: Repository, snapshot: Snapshot) {
		this.repository = repository;
		this.snapshot = snapshot;
	}

	/** The work tree that holds the packages in `dirs`, or why the git checks and the cache are skipped. */
	static async open(found: Result<Repository>, dirs: string[]): Promise<Result<WorkTree>> {
		if (dirs.length === 0) return unavailable('a tarball has no workspace');
		if (!found.ok) return found;
		const repository = found.value;
		const manifests = dirs.map((dir) => relativePath(repository.root, path.join(dir, 'package.json')));
		const [start, [ignored]] = await Promise.all([
			takeSnapshot(repository),
			repository.ignoredAmong(manifests)
		]);
		if (!start) return unavailable('the repository has no commit');
		// The commit says nothing about a package that git ignores, such as one below node_modules.
		return ignored ? unavailable(`git ignores ${ignored}`) : available(new WorkTree(repository, start));
	}

	/** As it was at the last look. */
	get latest(): Snapshot {
		return this.snapshot;
	}

	/** Whether anything differs from the last look. It does not count as a look. */
	async hasChanged(): Promise<boolean> {
		const { files, movedHead } = await this.changesUpTo(await takeSnapshot(this.repository));
		return files.length > 0 || movedHead !== undefined;
	}

	/** Looks again, after the packages in `dirs` were built side by side. They must now be built one at a time, in that order. */
	async awaitBlame(dirs: string[]): Promise<void> {
		const { files, movedHead } = await this.look();
		const stamps = new Map(files.map((each) => [each, this.writeStampOf(each)]));
		this.unblamed = {
			stamps,
			movedHead,
			suspects: dirs.map((dir) => relativePath(this.repository.root, dir))
		};
	}

	/** Looks again. What has changed since the last look is blamed on this package's build. */
	async changesByBuild({
		plan,
		pathOf
	}: Pick<PlannedPackage, 'plan' | 'pathOf'>): Promise<Evidence['mutations']> {
		const [now, earlier] = [await this.look(), this.takeBlame(pathOf('.'))];
		return {
			files: uniqueBy([...earlier.files, ...now.files], ({ file }) => file),
			outputs: [...plan.packagers.map(({ output }) => output), '.svelte-kit'].map(pathOf),
			manifest: pathOf('package.json'),
			movedHead: now.movedHead ?? earlier.movedHead
		};
	}

	/** A change belongs to the build that writes the file again. Failing that, to the package that holds it, or to the last. */
	private takeBlame(folder: string): Changes {
		if (!this.unblamed) return { files: [] };
		const { stamps, suspects, movedHead } = this.unblamed;
		const isLast = folder === suspects.at(-1);
		const files = [...stamps]
			.filter(([each, stamp]) => isLast || isUnder(each.file, folder) || this.writeStampOf(each) !== stamp)
			.map(([each]) => each);
		for (const each of files) stamps.delete(each);
		if (isLast) this.unblamed = undefined;
		return { files, movedHead: isLast ? movedHead : undefined };
	}

	private writeStampOf({ file }: Mutation): string {
		return writeStampOf(path.join(this.repository.root, file));
	}

	private async look(): Promise<Changes> {
		const after = await takeSnapshot(this.repository);
		const changes = await this.changesUpTo(after);
		this.snapshot = after ?? this.snapshot;
		return changes;
	}

	private async changesUpTo(after: Snapshot | undefined): Promise<Changes> {
		const before = this.snapshot;
		return {
			files: after ? await mutationsBetween(this.repository, before, after) : [],
			movedHead: before.head === after?.head ? undefined : { from: before.head, to: after?.head ?? 'nowhere' }
		};
	}
}
