import path from 'node:path';
import type { Repository } from '../base/git/repository.ts';
import { mutationsBetween, takeSnapshot } from '../base/git/snapshot.ts';
import type { Snapshot } from '../base/git/snapshot.ts';
import { relativePath } from '../base/paths.ts';
import { available, unavailable } from '../base/result.ts';
import type { Result } from '../base/result.ts';
import type { Evidence } from '../collect/evidence.ts';
import type { PlannedPackage } from '../project/plan/planned-package.ts';

/** A repository with a commit, followed from package to package so that each change is blamed on the right build. */
export class WorkTree {
	readonly repository: Repository;
	private snapshot: Snapshot;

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

	/** Looks again. What has changed since the last look is blamed on this package's build. */
	async changesByBuild({
		plan,
		pathOf
	}: Pick<PlannedPackage, 'plan' | 'pathOf'>): Promise<Evidence['mutations']> {
		const before = this.snapshot;
		const after = await takeSnapshot(this.repository);
		this.snapshot = after ?? before;
		return {
			files: after ? await mutationsBetween(this.repository, before, after) : [],
			outputs: [...plan.packagers.map(({ output }) => output), '.svelte-kit'].map(pathOf),
			manifest: pathOf('package.json'),
			movedHead: before.head === after?.head ? undefined : { from: before.head, to: after?.head ?? 'nowhere' }
		};
	}
}
