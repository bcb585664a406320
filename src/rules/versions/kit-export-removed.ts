import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'kit-export-removed',
	summary: 'The peer range admits a SvelteKit in which an imported `$app/*` module or name no longer works.',
	why: 'In Kit 3 the stores of `$app/stores` throw, and `$app/paths` has no `base`. An open range, such as `>=2`, admits it.',
	fix: 'Use what took its place, or write the range that the finding gives.',
	variants: { usual: error('Apps on the newest SvelteKit that the range admits') },
	needs: ['files'],
	check: notYetMoved('kit-export-removed')
});
