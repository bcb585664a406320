import { printPath } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import { listSome } from '../../base/words.ts';
import { fileOf } from '../../project/targets.ts';
import type { Target } from '../../project/targets.ts';
import { defineRule, error, notice } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';
import { brokenTargets, describeTargets } from './shared/targets.ts';

export default defineRule({
	id: 'exports-target-unpacked',
	summary: '`exports` or another entry field points at a file that would not be published.',
	why: 'It works in the repository and fails once installed.',
	fix: 'Add the file or its folder to `files`.',
	variants: {
		usual: error('Whoever imports that entry'),
		'publish-config': error(
			'Whoever imports that entry',
			'`publishConfig` has other entry points, which this package manager does not apply'
		),
		unused: notice('`exports` overrides the field')
	},
	needs: ['files'],
	check({ files }) {
		const { overridden, groups } = brokenTargets(files);
		if (overridden) return [publishConfigFinding(overridden)];
		return groups
			.filter(({ exists }) => exists)
			.map((group) => {
				const names = group.folder ? [group.folder] : unique(group.targets.map(fileOf));
				return {
					...describeTargets(group, 'exists but would not be published'),
					variant: group.isNeeded ? undefined : 'unused',
					fix: `Add ${listSome(names.map((name) => `"${name}"`))} to "files", and check that no "!" pattern or ignore file leaves it out.`
				};
			});
	}
});

function publishConfigFinding({ field, path, value, subpath }: Target): RuleFinding<'publish-config'> {
	return {
		variant: 'publish-config',
		subject: `${printPath(path)} ${value}`,
		message: `\`${printPath(path)}\` points at \`${value}\`, which would not be published. \`publishConfig.${field}\` is meant to replace it, but this package manager does not apply it.`,
		fix: `Move "${field}" out of "publishConfig", in place of this one${field === 'svelte' ? '' : ', or publish with pnpm, which applies it'}.`,
		entry: subpath,
		at: { key: path }
	};
}
