import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'types-nodenext',
	summary: 'A declaration imports a file in a way that only `bundler` resolution follows.',
	why: 'Under `nodenext`, an ES module must name the exact file, even where it imports only types.',
	fix: 'Write the path with its `.js` ending.',
	variants: { usual: warning('TypeScript users with `nodenext` resolution') },
	needs: ['files', 'types'],
	check: notYetMoved('types-nodenext')
});
