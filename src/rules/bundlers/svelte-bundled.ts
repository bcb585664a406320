import { bundledSvelte } from '../old/bundled.ts';
import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice } from '../rule.ts';

export default defineRule({
	id: 'svelte-bundled',
	summary: 'What Svelte apps import is compiled, and holds its own copy of Svelte.',
	why: "Its components need the state of the copy inside, which the app's Svelte never sets up. Other faults of that file are not reported. A bundle of custom elements is fine.",
	fix: 'Ship the components as source, as svelte-package does.',
	variants: {
		usual: error('Every Svelte 5 app that renders one of the components'),
		old: notice('The range does not admit Svelte 5')
	},
	needs: ['files'],
	check: notYetMoved('svelte-bundled'),
	explains: ({ files }) => bundledSvelte(files)?.files ?? []
});
