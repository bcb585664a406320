import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'file-case-collision',
	summary: 'Two packed files differ only in letter case.',
	why: 'One overwrites the other on a file system that ignores case.',
	fix: 'Rename one of them.',
	variants: {
		usual: error('Apps on macOS and Windows'),
		types: warning('TypeScript users on macOS and Windows', 'Only declarations collide')
	},
	needs: ['files'],
	check: notYetMoved('file-case-collision')
});
