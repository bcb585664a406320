import { defineRule, notice } from '../rule.ts';
import { excludeFix, unusedGroups } from './shared/unused-files.ts';

export default defineRule({
	id: 'files-unreached',
	summary:
		'Examples, benchmarks, tool configs or broken files would be published, and no entry point leads to them.',
	why: 'No consumer loads them, so errors in them break nobody and are not reported. There is one notice for a folder. Sources that ship beside their build are left alone.',
	fix: 'Exclude them in `files`.',
	variants: { usual: notice() },
	needs: ['files'],
	check: ({ files: model }) =>
		unusedGroups(model)
			.filter(({ areTests }) => !areTests)
			.flatMap(({ cause, files }) => {
				const fix = excludeFix(model, files);
				return files.map(({ file }) => ({
					subject: 'unreached',
					cause,
					message: 'This file would be published, but no entry point leads to it, so it was not checked.',
					fix,
					at: { file }
				}));
			})
});
