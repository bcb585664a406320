import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'import-alias',
	summary: 'An alias, such as `~/x` or `$lib/x`, was left in the output.',
	why: "Only your own tools know it. The packager rewrites the Svelte config's aliases, but not those of tsconfig.json or Vite.",
	fix: 'Write a relative path, or declare the alias where the packager reads it.',
	variants: {
		usual: error('Every app, when it is built'),
		subpath: error('Every app, when it is built', 'A `#` import leads to no published file'),
		types: warning('TypeScript users, for whom the types become `any`', 'Only types need it')
	},
	needs: ['files'],
	check: notYetMoved('import-alias')
});
