import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'compile-error-svelte-5',
	summary:
		'The peer range admits Svelte 5, an older Svelte is installed, and the bundled Svelte 5 refuses a file.',
	why: 'Your own build never meets the compiler that many consumers have. Svelte 5 is stricter, about HTML structure above all.',
	fix: 'Correct the source line, or take Svelte 5 out of the range.',
	variants: { usual: error('Every Svelte 5 app, when it is built') },
	needs: ['files'],
	check: notYetMoved('compile-error-svelte-5')
});
