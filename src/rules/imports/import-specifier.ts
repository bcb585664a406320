import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'import-specifier',
	summary: 'An import has no extension, names a folder, or ends in `.ts`.',
	why: 'Vite fills in what is left out. Node does not, and webpack not in a file that is declared to be a module.',
	fix: 'Write the specifier that the finding gives. `"moduleResolution": "NodeNext"` makes TypeScript insist on it.',
	variants: {
		usual: warning('webpack apps', 'From a `.mjs` file, or a `.js` file under `"type": "module"`'),
		node: warning(
			'Node, and servers that leave the package to it',
			'From another file that Node loads as a module'
		),
		fatal: error('Every app, when it is built', 'A `.ts` ending, or a component without `.svelte`'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`'),
		lenient: notice('From a component, or another file that only bundlers load')
	},
	needs: ['files'],
	check: notYetMoved('import-specifier')
});
