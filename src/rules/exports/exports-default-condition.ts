import { notYetMoved } from '../old/index.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'exports-default-condition',
	summary: 'An entry other than the root needs no compiler, and has only a `svelte` condition.',
	why: 'Node, and tools that do not know Svelte, cannot import it although they could run it.',
	fix: 'Add a `default` condition for the same file.',
	variants: { usual: notice() },
	needs: ['files'],
	check: notYetMoved('exports-default-condition')
});
