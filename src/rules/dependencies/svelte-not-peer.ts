import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'svelte-not-peer',
	summary: 'Svelte is in `dependencies` and not in `peerDependencies`.',
	why: 'An app can end up with two copies, which share neither context nor reactivity.',
	fix: 'Move it to `peerDependencies`, with a range of every version that works.',
	variants: { usual: warning('webpack apps whose Svelte is outside the range, and so is not shared') },
	needs: ['files'],
	check: notYetMoved('svelte-not-peer')
});
