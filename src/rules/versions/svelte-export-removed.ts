import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'svelte-export-removed',
	summary: 'A value is imported that Svelte 5 no longer exports, and the peer range admits Svelte 5.',
	why: 'The import fails. `SvelteComponent`, for one, is now a type only.',
	fix: 'Use `import type`, or replace it.',
	variants: { usual: error('Every Svelte 5 app') },
	needs: ['files'],
	check: notYetMoved('svelte-export-removed')
});
