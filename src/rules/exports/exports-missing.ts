import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice } from '../rule.ts';

export default defineRule({
	id: 'exports-missing',
	summary: 'package.json has no `exports`.',
	why: 'Svelte tooling finds a library through `exports`, and without it every internal file is public.',
	fix: 'Add `exports` with `types`, `svelte` and `default` conditions. It hides every path that it does not list, so add `"./*": "./*"`, and an entry for each path that users import without an extension.',
	exempt: 'packager',
	variants: {
		usual: error(),
		plain: notice('The package has no component and no rune')
	},
	needs: ['files'],
	check: notYetMoved('exports-missing')
});
