import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'import-svelte-internal',
	summary: '`svelte/internal` is imported.',
	why: 'In Svelte 5 the import throws. What lies below `svelte/internal/` is private, and may change in any release.',
	fix: "Use Svelte's public API, and ship components uncompiled.",
	variants: {
		usual: error('Every Svelte 5 app'),
		compiled: warning(
			'Every app that renders on a server',
			'The file is a component that was compiled for the browser'
		),
		private: notice('`svelte/internal/*`, or a range without Svelte 5')
	},
	needs: ['files'],
	check: notYetMoved('import-svelte-internal')
});
