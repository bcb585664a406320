import { notYetMoved } from '../old/index.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'types-absent',
	summary: 'The package ships no types at all.',
	why: 'Consumers get no completion or checking of its API.',
	fix: 'Let svelte-package emit declarations, and add a `types` condition.',
	variants: { usual: notice() },
	needs: ['files'],
	check: notYetMoved('types-absent')
});
