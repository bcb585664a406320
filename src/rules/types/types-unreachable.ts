import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'types-unreachable',
	summary: 'An entry has declarations that `exports` does not lead to.',
	why: 'TypeScript does not follow the `svelte` condition, and ignores the `types` field once there is `exports`.',
	fix: 'Put a `types` condition first in the entry.',
	variants: { usual: warning('TypeScript users of that entry') },
	needs: ['files'],
	check: notYetMoved('types-unreachable')
});
