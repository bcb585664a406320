import { constructsOf } from '../../collect/files/model.ts';
import { defineRule, warning } from '../rule.ts';
import { compiles } from './shared/diagnostics.ts';

export default defineRule({
	id: 'await-needs-flag',
	summary: '`await` is used in markup, in a `$derived` or at the top of a component.',
	why: 'The app compiles your components with its own options, and this is a compile error without `experimental.async`.',
	fix: 'Use an `{#await}` block. If the package is only for apps with the flag, say so and turn the rule off.',
	variants: { usual: warning('Apps without `experimental.async`, when they are built') },
	needs: ['files'],
	check: ({ files }) =>
		constructsOf(files, 'feature')
			// If the project lacks the flag too, `compile-error` reports it.
			.filter(({ file, detail }) => detail === 'await' && compiles(files, file))
			.map(({ file, offset }) => ({
				subject: 'await',
				cause: 'await',
				message:
					'This `await` compiles only in apps that set `compilerOptions.experimental.async`. Your own config does not ship.',
				fix: 'Use an `{#await}` block. If the package is only for such apps, say so in its README and turn this rule off.',
				at: { file, offset }
			}))
});
