import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'exports-svelte-condition',
	summary: 'Components are exported, but `exports` has no `svelte` condition.',
	why: 'The condition tells bundler plugins that the package must go through the Svelte compiler.',
	fix: 'Add a `svelte` condition after `types`.',
	exempt: 'packager',
	variants: { usual: error() },
	needs: ['files'],
	check: notYetMoved('exports-svelte-condition')
});
