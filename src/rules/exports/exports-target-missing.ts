import type { Model } from '../../collect/files/model.ts';
import { fileOf } from '../../project/targets.ts';
import type { Target } from '../../project/targets.ts';
import { defineRule, error, notice } from '../rule.ts';
import type { ManifestChange } from '../rule.ts';
import { brokenTargets, describeTargets, inOtherCase } from './shared/targets.ts';
import { blameBuild } from './shared/unbuilt.ts';

export default defineRule({
	id: 'exports-target-missing',
	summary: '`exports` or another entry field points at a file that does not exist.',
	why: 'Importing that entry fails. An entry is one finding, however many of its conditions are broken. Where git ignores the path, the finding names the scripts that could write it and the `build` or `publish-dir` to pass.',
	fix: 'Correct the path, or make the build write the file.',
	variants: {
		usual: error('Whoever imports that entry'),
		case: error('Whoever imports that entry on Linux', 'The file is there in another letter case'),
		unused: notice('A pattern matches nothing, or `exports` overrides the field')
	},
	needs: ['files'],
	check: ({ files, unbuilt }) =>
		brokenTargets(files)
			.groups.filter(({ exists }) => !exists)
			.map((group) => {
				const { targets, target, isNeeded, folder, otherCase } = group;
				const state = target.value.includes('*') ? 'matches no published file' : 'does not exist';
				const described = describeTargets(group, folder ? `${state}: there is nothing in ${folder}/` : state);
				const notBuilt = otherCase ? undefined : unbuilt?.get(fileOf(target));
				return {
					...described,
					variant: !isNeeded ? 'unused' : otherCase ? 'case' : undefined,
					fix: otherCase
						? `Write \`./${otherCase}\`: letter case matters.`
						: 'Correct the path, make the build write it, or remove the key.',
					...(notBuilt && blameBuild(fileOf(target), notBuilt, described.message)),
					changes: targets.flatMap((each) => correctCase(files, each))
				};
			})
});

function correctCase(model: Model, target: Target): ManifestChange[] {
	const [name, another] = inOtherCase(model, fileOf(target));
	return name && !another
		? [{ key: target.path, set: (target.value.startsWith('./') ? './' : '') + name }]
		: [];
}
