import { notYetMoved } from '../old/index.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'tests-packed',
	summary: 'Tests or stories would be published.',
	why: 'They add to every download, and break nobody. There is one notice for a folder or a pattern of names. A module of such a name that is exported or imported is not a test.',
	fix: 'Exclude them in `files`.',
	variants: { usual: notice() },
	needs: ['files'],
	check: notYetMoved('tests-packed')
});
