import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice, warning } from '../rule.ts';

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
	check: notYetMoved('style-language')
});
