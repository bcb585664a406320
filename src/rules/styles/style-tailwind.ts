import { notYetMoved } from '../old/index.ts';
import { defineRule, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'style-tailwind',
	summary: '`@apply` or `@tailwind` was left in a shipped component.',
	why: 'Browsers ignore it.',
	fix: 'Run Tailwind while packaging, or write plain CSS.',
	variants: {
		usual: warning('Apps without Tailwind, in which the styles are lost'),
		declared: notice('Tailwind is a declared dependency'),
		mixin: notice('It is a CSS mixin, as in `@apply --name`, which the app is meant to expand')
	},
	needs: ['files'],
	check: notYetMoved('style-tailwind')
});
