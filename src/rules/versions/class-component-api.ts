import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'class-component-api',
	summary:
		'`new App(...)`, `App.render`, `$set`, `$on` or `$destroy` is used, and the peer range admits Svelte 5.',
	why: "Components are functions in Svelte 5. A file that checks Svelte's version is left alone.",
	fix: 'Use `mount`, `unmount` and `render`. Svelte 4 lacks them, so check the version first if the range allows it.',
	variants: {
		usual: error('Svelte 5 apps that run the line'),
		render: error('Svelte 5 apps that run the line', '`App.render`'),
		instance: error('Svelte 5 apps that run the line', '`$set`, `$on` or `$destroy` on a mounted component'),
		parameter: warning('Callers who hand in a Svelte 5 component', 'The same on a parameter')
	},
	needs: ['files'],
	check: notYetMoved('class-component-api')
});
