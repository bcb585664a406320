import type { Finding } from '../findings/finding.ts';
import type { Section } from '../report/report.ts';
import { dirtyFindings, movedHeadFinding, mutationFindings } from './faults.ts';
import { mutationsBetween, takeSnapshot } from '../git/snapshot.ts';
import type { Job } from '../plan/planned-package.ts';
import type { Run } from '../options/selection.ts';

export function checkCleanWorkspace({ git, settings, members, watcher }: Run): Section {
	const failOn = settings.options['fail-on'];
	if (members.length === 0) return { failOn, findings: [], skipped: [] };
	if (typeof git === 'string')
		return { failOn, findings: [], skipped: [{ check: 'the git checks and the cache', reason: git }] };
	const dirty = [...git.start.dirty].filter(([file]) => !settings.allowsDirty(file));
	return {
		failOn,
		findings: settings.apply(dirtyFindings(dirty, settings.options.dirty)),
		skipped: watcher
			? [
					{
						check: 'the check that the build changes no source',
						reason: 'while watching, your edits would look the same'
					}
				]
			: []
	};
}

/** What changed in the work tree since the last look, which is this package's doing. */
export async function verifyNoMutation({ run, plan, pathOf }: Job): Promise<Finding[]> {
	const { git } = run;
	if (typeof git === 'string' || run.watcher) return [];
	const before = git.latest;
	const after = await takeSnapshot(git.repository);
	if (!after) return [movedHeadFinding(before.head, 'nowhere', pathOf('package.json'))];
	git.latest = after;

	const generated = [...plan.packagers.map(({ output }) => output), '.svelte-kit'].map(pathOf);
	const findings = mutationFindings(await mutationsBetween(git.repository, before, after), generated);
	return before.head === after.head
		? findings
		: [...findings, movedHeadFinding(before.head, after.head, pathOf('package.json'))];
}
