import picomatch from 'picomatch';
import { remember } from '../../base/lists.ts';
import { defineRule, notice } from '../rule.ts';
import type { ManifestChange } from '../rule.ts';
import { excludeFix, matchesOnlyUnused, mayBeImported, unusedGroups } from './shared/unused-files.ts';

export default defineRule({
	id: 'tests-packed',
	summary: 'Tests or stories would be published.',
	why: 'They add to every download, and break nobody. There is one notice for a folder or a pattern of names. A module of such a name that is exported or imported is not a test.',
	fix: 'Exclude them in `files`.',
	variants: { usual: notice() },
	needs: ['files'],
	check: ({ files: model }) =>
		unusedGroups(model)
			.filter(({ areTests }) => areTests)
			.flatMap(({ cause, files }) => {
				const fix = excludeFix(model, files);
				const canExclude = model.manifest.files && !model.isYarnClassic && !mayBeImported(model, files);
				const byPattern = new Map<string, ManifestChange[]>();
				const exclude = (pattern: string): ManifestChange[] =>
					remember(byPattern, pattern, () =>
						canExclude && matchesOnlyUnused(model, pattern) ? [{ key: ['files'], append: `!${pattern}` }] : []
					);
				return files.map(({ file, glob }) => ({
					subject: 'test',
					cause,
					message:
						'This test, story or test helper would be published, where it only adds to every download.',
					fix,
					changes: glob || !picomatch.scan(file).isGlob ? exclude(glob ?? file) : [],
					at: { file }
				}));
			})
});
