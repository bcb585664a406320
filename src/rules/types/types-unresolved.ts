import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'types-unresolved',
	summary: 'A declaration imports a file that a consumer in `bundler` mode cannot resolve.',
	why: 'With `skipLibCheck` the types silently become `any`. `A.svelte` pairs with `A.svelte.d.ts`.',
	fix: 'Ship the file, or correct the path.',
	variants: { usual: warning('TypeScript users, for whom the types become `any`') },
	needs: ['files'],
	check: notYetMoved('types-unresolved')
});
