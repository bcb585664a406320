import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { loweredStateField } from '../code/shared/class-fields.ts';
import { diagnosticsOf, docsLink, messageWithCode } from '../code/shared/diagnostics.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'compile-error-svelte-5',
	summary:
		'The peer range allows Svelte 5, an older Svelte is installed, and the bundled Svelte 5 does not compile a file.',
	why: 'Your own build never uses the compiler that many consumers have. Svelte 5 is stricter, about HTML structure above all.',
	fix: 'Correct the source line, or take Svelte 5 out of the range.',
	variants: { usual: error('Every Svelte 5 app, when it is built') },
	needs: ['files'],
	check(evidence) {
		// A manifest that the build writes may have a narrower range than the one in the repository.
		if (!allowsSvelte5(evidence.files.manifest)) return [];
		return (
			diagnosticsOf(evidence.files, 'error')
				.filter(({ svelte5 }) => svelte5)
				// If the build caused it, `compile-error` says so.
				.filter(({ code, file }) => code !== 'state_invalid_placement' || !loweredStateField(evidence, file))
				.map((diagnostic) => ({
					subject: diagnostic.code,
					code: diagnostic.code,
					message: `The peer range allows Svelte 5, which does not compile this: ${messageWithCode(diagnostic)}`,
					fix: `Correct it, or take Svelte 5 out of the range in a major release.${docsLink(diagnostic.code)}`,
					at: { file: diagnostic.file, offset: diagnostic.offset }
				}))
		);
	}
});
