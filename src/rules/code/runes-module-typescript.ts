import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'runes-module-typescript',
	summary: 'A `.svelte.ts` file ships as TypeScript.',
	why: "Svelte's module compiler reads JavaScript only, so Vite fails to pre-bundle the package.",
	fix: 'Build with svelte-package.',
	variants: { usual: error("Vite's dev server") },
	needs: ['files'],
	check: notYetMoved('runes-module-typescript')
});
