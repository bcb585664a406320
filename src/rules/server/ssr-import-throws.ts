import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'ssr-import-throws',
	summary: 'Importing an entry point on a server throws.',
	why: 'Every server-rendered page that imports the entry fails, whether or not it shows the component. Each entry is imported in Node, and module-level browser globals are also found by reading the code. An entry that needs Kit or a bundler feature is not imported, and is listed as skipped.',
	fix: 'Move the work into a function, or guard it with `BROWSER` from `esm-env`.',
	variants: {
		usual: error('Every app that renders on a server'),
		dependency: error('Every app that renders on a server', 'A dependency throws'),
		cycle: error('Every app', 'A cycle of imports reads a value before it is set'),
		subpath: warning('Apps that import that entry on a server', 'The root entry does not lead there')
	},
	needs: ['files'],
	check: notYetMoved('ssr-import-throws')
});
