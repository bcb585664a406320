import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'import-unpacked',
	summary: 'An import names a file that exists but would not be published.',
	why: 'It works in the repository and fails once installed.',
	fix: 'Make `files`, or the ignore file, let it through.',
	variants: {
		usual: error('Every app, when it is built'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`')
	},
	needs: ['files'],
	check: notYetMoved('import-unpacked')
});
