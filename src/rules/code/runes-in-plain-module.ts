import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'runes-in-plain-module',
	summary: 'A rune is used in a file that does not end in `.svelte.js`.',
	why: 'Svelte does not compile that file, so the rune throws when it runs.',
	fix: 'Rename the file, and keep any path by which apps import it.',
	variants: { usual: error('Every app that runs the line') },
	needs: ['files'],
	check: notYetMoved('runes-in-plain-module')
});
