import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'kit-undeclared',
	summary: 'Shipped code imports `$app/*`, `$env/*` or `@sveltejs/kit`, and Kit is not declared.',
	why: 'The import fails in every app without SvelteKit, and nothing tells its authors beforehand.',
	fix: 'Add `@sveltejs/kit` to `peerDependencies`, or take the value as a prop.',
	variants: {
		usual: error('Every app without SvelteKit'),
		environment: error('Every app without SvelteKit', 'Only `browser` or `dev` is imported'),
		types: warning('TypeScript users without SvelteKit', 'Only types need Kit')
	},
	needs: ['files'],
	check: notYetMoved('kit-undeclared')
});
