import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice } from '../rule.ts';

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
	check: notYetMoved('exports-target-unpacked')
});
