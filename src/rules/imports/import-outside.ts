import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'import-outside',
	summary: 'An import leaves the library folder.',
	why: 'The packager copies only that folder, so the path leads nowhere in the output.',
	fix: 'Move the file into the library folder.',
	variants: {
		usual: error('Every app, when it is built'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`')
	},
	needs: ['files'],
	check: notYetMoved('import-outside')
});
