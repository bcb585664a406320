import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'ssr-commonjs-import',
	summary: 'A name or a default is imported that Node cannot find in a CommonJS dependency.',
	why: 'Bundlers allow it in the browser, but a server loads the dependency through Node, which throws.',
	fix: 'Write `import * as whole`, and take the name from `(whole.default ?? whole)`.',
	variants: {
		usual: error('Node, and servers that leave the dependency to it'),
		default: error(
			'Every app that renders the component on a server',
			'A render calls a default that Node leaves wrapped in `exports`'
		)
	},
	needs: ['files', 'server'],
	check: notYetMoved('ssr-commonjs-import')
});
