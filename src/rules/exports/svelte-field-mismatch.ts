import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'svelte-field-mismatch',
	summary: 'The `svelte` field matches no target of the root export.',
	why: 'Current tools follow `exports` and old ones the field, so the same import gives different files.',
	fix: 'Point both at the same file.',
	exempt: 'packager',
	variants: { usual: warning() },
	needs: ['files'],
	check: notYetMoved('svelte-field-mismatch')
});
