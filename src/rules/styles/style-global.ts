import { constructsOf } from '../../collect/files/model.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'style-global',
	summary: '`<style global>` ships with rules that are still scoped.',
	why: 'Only svelte-preprocess supports the attribute. The compiler scopes the rules, and drops those that match nothing in the component.',
	fix: 'Wrap the selectors in `:global(...)`.',
	variants: {
		usual: warning('Apps without svelte-preprocess, in which the rules apply to this component alone')
	},
	needs: ['files'],
	check: ({ files }) =>
		constructsOf(files, 'style-global').map(({ file, offset }) => ({
			subject: 'global',
			message:
				'Only svelte-preprocess supports `<style global>`. In an app without it, these rules apply to this component alone, and those that match nothing in it are dropped.',
			fix: 'Wrap each selector in `:global(...)`, start the name of each `@keyframes` with `-global-`, and remove the attribute, or run svelte-preprocess while packaging.',
			at: { file, offset }
		}))
});
