import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'style-global',
	summary: '`<style global>` ships with rules that are still scoped.',
	why: 'Only svelte-preprocess knows the attribute. The compiler scopes the rules, and drops those that match nothing in the component.',
	fix: 'Wrap the selectors in `:global(...)`.',
	variants: {
		usual: warning('Apps without svelte-preprocess, in which the rules apply to this component alone')
	},
	needs: ['files'],
	check: notYetMoved('style-global')
});
