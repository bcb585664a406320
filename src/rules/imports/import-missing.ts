import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'import-missing',
	summary:
		'An import names a file that is not in the package, or an entry that the package or an installed dependency does not export.',
	why: "The consumer's build fails. This rule and the other `import-` rules about files also follow `@import`, `url()` and `new URL(..., import.meta.url)`, where the path starts with `./` or `../`.",
	fix: 'Correct the path, or make the build write the file.',
	variants: {
		usual: error('Every app, when it is built'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`'),
		self: error(
			'Every app, when it is built',
			'The package imports itself by an entry that it does not export'
		),
		dependency: error('Every app, when it is built', 'A dependency does not export the entry')
	},
	needs: ['files'],
	check: notYetMoved('import-missing')
});
