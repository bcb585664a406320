import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'lfs-pointer',
	summary: 'A packed file is a Git LFS pointer, and not the contents that it stands for.',
	why: 'Whatever is published from this checkout has a few lines of text in place of the file. It is only a warning, since the job that publishes may check out differently.',
	fix: 'Set `lfs: true` on actions/checkout, or run `git lfs pull`.',
	variants: { usual: warning('Every app that uses the file') },
	needs: ['files'],
	check: ({ files }) =>
		files.lfsPointers.map((file) => ({
			subject: 'lfs',
			cause: 'lfs',
			message:
				'This is a Git LFS pointer, so a release from this checkout would contain the pointer instead of the file.',
			fix: 'Set `lfs: true` on actions/checkout, or run `git lfs pull`.',
			at: { file }
		}))
});
