import { constructsOf } from '../../collect/files/model.ts';
import { declares } from '../../project/manifest.ts';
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
	check: ({ files }) =>
		constructsOf(files, 'tailwind').map(({ file, offset, detail }) => {
			if (detail === 'mixin') {
				return {
					variant: 'mixin',
					subject: '@apply',
					cause: detail,
					message:
						'The shipped style applies a CSS mixin. Browsers without mixins ignore it, unless the app expands it with a plugin.',
					fix: 'Expand the mixins while packaging, or tell consumers which plugin to add.',
					at: { file, offset }
				};
			}
			return {
				variant: declares(files.manifest, 'tailwindcss') ? 'declared' : undefined,
				subject: detail,
				cause: 'tailwind',
				message: `\`${detail}\` was left in the shipped style. Browsers ignore it, so the styles are lost without your Tailwind set-up.`,
				fix: 'Run Tailwind as a preprocessor while packaging, or write plain CSS. Either way the values come from your theme. If apps are meant to apply their own, make `tailwindcss` a peer dependency instead.',
				at: { file, offset }
			};
		})
});
