import { notYetMoved } from '../old/index.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'files-negation',
	summary: '`files` has a negated pattern, and the package manager is Yarn 1.',
	why: 'Yarn 1 then packs the whole folder, with the files that git ignores. If one of them holds credentials, the finding is `secret-packed` instead.',
	fix: 'Remove the `!` patterns, or publish with another package manager.',
	variants: { usual: notice() },
	needs: ['files'],
	check: notYetMoved('files-negation')
});
