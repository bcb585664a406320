import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice } from '../rule.ts';

export default defineRule({
	id: 'exports-target-missing',
	summary: '`exports` or another entry field points at a file that does not exist.',
	why: 'Importing that entry fails. An entry is one finding, under however many conditions it is gone.',
	fix: 'Correct the path, or make the build write the file.',
	variants: {
		usual: error('Whoever imports that entry'),
		case: error('Whoever imports that entry on Linux', 'The file is there in another letter case'),
		unused: notice('A pattern matches nothing, or `exports` overrides the field')
	},
	needs: ['files'],
	check: notYetMoved('exports-target-missing')
});
