import { notYetMoved } from '../old/index.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'files-unreached',
	summary:
		'Examples, benchmarks, tool configs or faulty files would be published, and no entry point leads to them.',
	why: 'No consumer loads them, so their faults break nobody and are not listed. There is one notice for a folder. Sources that ship beside their build are left alone.',
	fix: 'Exclude them in `files`.',
	variants: { usual: notice() },
	needs: ['files'],
	check: notYetMoved('files-unreached')
});
