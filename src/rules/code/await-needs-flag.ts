import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'await-needs-flag',
	summary: '`await` is used in markup, in a `$derived` or at the top of a component.',
	why: 'The app compiles your components with its own options, and refuses this without `experimental.async`.',
	fix: 'Use an `{#await}` block. If the package is only for apps with the flag, say so and turn the rule off.',
	variants: { usual: warning('Apps without `experimental.async`, when they are built') },
	needs: ['files'],
	check: notYetMoved('await-needs-flag')
});
