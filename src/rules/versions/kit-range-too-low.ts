import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'kit-range-too-low',
	summary: 'The peer range admits a SvelteKit that lacks an `$app/*` module or name that is imported.',
	why: 'The install succeeds and the build fails. `$app/state`, for one, came with 2.12. There is one finding, at what needs the most.',
	fix: 'Write the range that the finding gives.',
	variants: { usual: error('Apps on the oldest SvelteKit that the range admits') },
	needs: ['files'],
	check: notYetMoved('kit-range-too-low')
});
