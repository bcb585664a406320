import { constructsOf } from '../../collect/files/model.ts';
import { isStyleLanguageError } from '../code/shared/diagnostics.ts';
import { defineRule, error, notice, warning } from '../rule.ts';

const effects = {
	usual: 'Consumers who use vitePreprocess must install that preprocessor, or their build fails.',
	unreadable: 'It does not compile for consumers who lack that preprocessor.',
	postcss: "Consumers' PostCSS set-ups will run on it."
};

export default defineRule({
	id: 'style-language',
	summary: 'A shipped `<style>` still has a `lang`.',
	why: 'Consumers need that preprocessor.',
	fix: 'Preprocess styles while packaging, or remove the attribute from plain CSS.',
	variants: {
		usual: warning('Apps that use `vitePreprocess` and lack that preprocessor'),
		unreadable: error('Apps that lack that preprocessor', 'The style is not valid CSS'),
		postcss: notice('Plain CSS is marked as PostCSS')
	},
	needs: ['files'],
	check: ({ files }) =>
		constructsOf(files, 'style-language').map(({ file, offset, detail: language }) => {
			const facts = files.facts.get(file)!;
			const isInvalidCss = facts.diagnostics.some((diagnostic) => isStyleLanguageError(facts, diagnostic));
			// Plain CSS that is labelled as PostCSS works in any set-up.
			const variant = isInvalidCss ? 'unreadable' : /^p(ost)?css$/.test(language) ? 'postcss' : undefined;
			return {
				variant,
				subject: language,
				cause: language,
				message: `The style still ships as \`lang="${language}"\`. ${effects[variant ?? 'usual']}`,
				fix: 'Add `vitePreprocess()` to the Svelte config so that packaging turns it into CSS, or remove the attribute if the style is plain CSS already.',
				at: { file, offset }
			};
		})
});
