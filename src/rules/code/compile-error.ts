import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { defineRule, error } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';
import { keepClassFields, lowered, loweredStateField } from './shared/class-fields.ts';
import { diagnosticsOf, docsLink, messageWithCode } from './shared/diagnostics.ts';

export default defineRule({
	id: 'compile-error',
	summary: 'A shipped component or module does not compile or parse.',
	why: "Consumers compile what you ship, for client and server and without your preprocessors, so their build fails. The finding carries the compiler's code.",
	fix: 'Correct the source line. If the source is fine, the build changed it: check the preprocessors and the `target` in tsconfig.json.',
	variants: {
		usual: error('Every app, when it is built'),
		lowered: error('Every app, when it is built', 'The build moved a rune out of its place')
	},
	needs: ['files'],
	check: (evidence) =>
		diagnosticsOf(evidence.files, 'error').flatMap((diagnostic): RuleFinding<'lowered'> | [] => {
			const { code, file, offset, svelte5 } = diagnostic;
			if (svelte5 && !allowsSvelte5(evidence.files.manifest)) return [];
			const point = code === 'state_invalid_placement' ? loweredStateField(evidence, file) : undefined;
			if (point) {
				return {
					variant: 'lowered',
					subject: code,
					code,
					cause: 'target',
					message: `The build moved this rune out of its class field, and no app can compile the result (${code}).`,
					fix: keepClassFields,
					at: { file, point }
				};
			}
			const rest = code === 'bindable_invalid_location' ? lowered(evidence, file, 'props-rest') : undefined;
			if (rest) {
				return {
					variant: 'lowered',
					subject: code,
					code,
					cause: 'rest',
					message: `The build rewrote this rest property for an old target, which moved \`$bindable()\` out of \`$props()\`, and no app can compile the result (${code}).`,
					fix: 'Set `"target": "ES2022"` or later in tsconfig.json, and in any options of the preprocessor.',
					at: { file, point: rest }
				};
			}
			// `compile-error-svelte-5` reports it.
			if (svelte5) return [];
			return {
				subject: code,
				code,
				message: messageWithCode(diagnostic),
				fix: `Correct it. Consumers compile the shipped file without your preprocessors.${docsLink(code)}`,
				at: { file, offset }
			};
		})
});
