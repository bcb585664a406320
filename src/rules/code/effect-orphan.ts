import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'effect-orphan',
	summary: 'An `$effect` runs when its module is imported, outside any component or `$effect.root`.',
	why: 'The browser throws `effect_orphan` before the app starts. A server drops effects, so rendering there shows nothing of it.',
	fix: 'Wrap it in `$effect.root`, or let a component make the call.',
	variants: { usual: error('Every app that loads the module in a browser') },
	needs: ['files'],
	check: notYetMoved('effect-orphan')
});
