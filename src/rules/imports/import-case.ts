import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'import-case',
	summary: 'An import differs from the file in letter case.',
	why: 'It works on macOS and Windows and fails on Linux. The gate finds it on any system.',
	fix: 'Write the specifier that the finding gives.',
	variants: {
		usual: error('Every app that is built on Linux'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`')
	},
	needs: ['files'],
	check: notYetMoved('import-case')
});
