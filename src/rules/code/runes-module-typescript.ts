import { isTypeScript } from '../../base/file-kinds.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'runes-module-typescript',
	summary: 'A `.svelte.ts` file ships as TypeScript.',
	why: "Svelte's module compiler reads JavaScript only, so Vite fails to pre-bundle the package.",
	fix: 'Build with svelte-package.',
	variants: { usual: error("Vite's dev server") },
	needs: ['files'],
	check: ({ files }) =>
		[...files.facts]
			.filter(([file, { kind }]) => kind === 'runes-module' && isTypeScript(file))
			.map(([file]) => ({
				subject: '.svelte.ts',
				cause: 'typescript',
				message:
					"This `.svelte.ts` file ships as TypeScript. Svelte's module compiler reads JavaScript only, so Vite fails to pre-bundle it.",
				fix: 'Build the library with svelte-package, which turns it into `.svelte.js`.',
				at: { file }
			}))
});
