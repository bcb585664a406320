import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'svelte-field-no-root',
	summary: 'There is a `svelte` field but no root export.',
	why: 'Tools that read the field can import the package by its name, and tools that read `exports` cannot.',
	fix: 'Add a `"."` export for the same file.',
	exempt: 'packager',
	variants: { usual: warning() },
	needs: ['files'],
	check: notYetMoved('svelte-field-no-root')
});
