import { groupBy } from '../../base/lists.ts';
import { isUnder } from '../../base/paths.ts';
import { plural } from '../../base/words.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'build-mutates-source',
	summary: 'The build changed, created or deleted a file that git does not ignore.',
	why: 'The published package would match no commit, and a second build could give another result.',
	fix: 'Write generated files to an ignored folder, or commit them up to date.',
	exempt: 'repository',
	variants: { usual: error() },
	needs: ['mutations'],
	check({ mutations: { files, outputs } }) {
		// Forgetting to ignore an output folder is one problem.
		const byFolder = groupBy(files, ({ file, change }) =>
			change === 'created' ? outputs.find((folder) => isUnder(file, folder)) : undefined
		);
		return [...byFolder].flatMap(([folder, group]) =>
			folder
				? {
						subject: 'output folder',
						message: `The build created ${plural(group.length, 'file')} in this folder, which git does not ignore.`,
						fix: 'Add the folder to .gitignore, or commit its files.',
						at: { source: folder }
					}
				: group.map(({ file, change }) => ({
						subject: change,
						message: `The build ${change} this file, so what would be published matches no commit.`,
						fix: 'Make the build write to an ignored folder, or commit its result. If it differs on every build, as a date does, list it under "ignore" and "allow-dirty" in svelte-gate.json.',
						at: { source: file }
					}))
		);
	}
});
