import path from 'node:path';
import { relativePath } from '../core/paths.ts';
import type { Finding } from '../findings/finding.ts';
import { Repository } from '../git/repository.ts';
import { mutationsBetween, takeSnapshot } from '../git/snapshot.ts';
import type { Snapshot } from '../git/snapshot.ts';
import type { PlannedPackage } from '../plan/planned-package.ts';
import { movedHeadFinding, mutationFindings } from './faults.ts';

/** A repository with a commit, followed from package to package so that each change has its culprit. */
export class WorkTree {
	readonly repository: Repository;
	private snapshot: Snapshot;

	private constructor(repository: Repository, snapshot: Snapshot) {
		this.repository = repository;
		this.snapshot = snapshot;
	}

	/** The work tree that holds the packages in `dirs`, or why the git checks and the cache are skipped. */
	static async open(repository: Repository | string, dirs: string[]): Promise<WorkTree | string> {
		if (dirs.length === 0) return 'a tarball has no workspace';
		if (!(repository instanceof Repository)) return repository;
		const manifests = dirs.map((dir) => relativePath(repository.root, path.join(dir, 'package.json')));
		const [start, [ignored]] = await Promise.all([
			takeSnapshot(repository),
			repository.ignoredAmong(manifests)
		]);
		if (!start) return 'the repository has no commit';
		// The commit says nothing about a package that git ignores, such as one below node_modules.
		return ignored ? `git ignores ${ignored}` : new WorkTree(repository, start);
	}

	/** As it was at the last look. */
	get latest(): Snapshot {
		return this.snapshot;
	}

	/** Looks again. What has changed since the last look is the doing of this package's build. */
	async verifyNoMutation({ plan, pathOf }: Pick<PlannedPackage, 'plan' | 'pathOf'>): Promise<Finding[]> {
		const before = this.snapshot;
		const after = await takeSnapshot(this.repository);
		if (!after) return [movedHeadFinding(before.head, 'nowhere', pathOf('package.json'))];
		this.snapshot = after;

		const generated = [...plan.packagers.map(({ output }) => output), '.svelte-kit'].map(pathOf);
		const findings = mutationFindings(await mutationsBetween(this.repository, before, after), generated);
		return before.head === after.head
			? findings
			: [...findings, movedHeadFinding(before.head, after.head, pathOf('package.json'))];
	}
}
