import { groupBy } from '../core/lists.ts';
import { isUnder } from '../core/paths.ts';
import { plural } from '../core/words.ts';
import type { Finding } from '../findings/finding.ts';
import type { DirtyFile, Mutation } from '../git/snapshot.ts';
import type { RuleId } from '../rules/catalogue/index.ts';

type OwnFinding = Finding & { rule: RuleId };

export function dirtyFindings(dirty: [string, DirtyFile][], level: 'fail' | 'warn' | 'ignore'): OwnFinding[] {
	if (level === 'ignore') return [];
	return dirty.map(([file, { state }]) => ({
		rule: 'workspace-dirty',
		severity: level === 'fail' ? 'error' : 'warning',
		message: `This path was ${state} before the build, so the workspace differs from the commit.`,
		fix: `${state === 'untracked' ? 'Commit it, ignore it in git' : 'Commit or revert it'}, or list it under "allow-dirty" in svelte-gate.json.`,
		file
	}));
}

/** `generated` lists the folders that the build is meant to write: forgetting to ignore one is one fault. */
export function mutationFindings(mutations: Mutation[], generated: string[]): OwnFinding[] {
	const byFolder = groupBy(mutations, ({ file, change }) =>
		change === 'created' ? generated.find((folder) => isUnder(file, folder)) : undefined
	);
	return [...byFolder].flatMap(([folder, group]): OwnFinding[] => {
		const common = { rule: 'build-mutates-source', severity: 'error' } as const;
		if (folder) {
			const message = `The build created ${plural(group.length, 'file')} in this folder, which git does not ignore.`;
			return [
				{ ...common, message, fix: 'Add the folder to .gitignore, or commit its files.', file: folder }
			];
		}
		return group.map(({ file, change }) => ({
			...common,
			message: `The build ${change} this file, so what would be published matches no commit.`,
			fix: 'Make the build write to an ignored folder, or commit its result. If it differs on every build, as a date does, list it under "ignore" and "allow-dirty" in svelte-gate.json.',
			file
		}));
	});
}

export function movedHeadFinding(from: string, to: string, manifestFile: string): OwnFinding {
	return {
		rule: 'build-moves-head',
		severity: 'notice',
		message: `HEAD moved from ${from.slice(0, 7)} to ${to.slice(0, 7)} during the build.`,
		fix: 'Keep commits and checkouts out of the packaging script.',
		file: manifestFile
	};
}
