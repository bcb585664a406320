import { notYetMoved } from '../old/index.ts';
import { defineRule, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'svelte-undeclared',
	summary: 'The package uses Svelte and does not declare it.',
	why: 'Package managers cannot warn an app whose Svelte is the wrong version.',
	fix: 'Add `svelte` to `peerDependencies`.',
	exempt: 'packager',
	variants: {
		usual: warning(),
		'any-version': notice('No syntax needs a recent Svelte, and svelte-package is not used')
	},
	needs: ['files'],
	check: notYetMoved('svelte-undeclared')
});
