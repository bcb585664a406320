import { constructsOf } from '../../collect/files/model.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'runes-in-plain-module',
	summary: 'A rune is used in a file that does not end in `.svelte.js`.',
	why: 'Svelte does not compile that file, so the rune throws when it runs.',
	fix: 'Rename the file, and keep any path by which apps import it.',
	variants: { usual: error('Every app that runs the line') },
	needs: ['files'],
	check: ({ files }) =>
		constructsOf(files, 'rune')
			.filter(({ file }) => files.facts.get(file)!.kind === 'module')
			.map(({ file, offset, detail: rune }) => ({
				subject: rune,
				message: `\`${rune}\` is a rune, but Svelte does not compile a file of this name, so it throws when it runs.`,
				fix: 'Rename the file to end in `.svelte.js` or `.svelte.ts`, and update its imports. If apps import it by its path, keep that path as a key of "exports".',
				at: { file, offset }
			}))
});
