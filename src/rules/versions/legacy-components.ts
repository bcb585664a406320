import { notYetMoved } from '../old/index.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'legacy-components',
	summary: 'Some components use syntax that is an error in runes mode.',
	why: 'They do not compile in apps that set `runes: true` for everything. There is one notice for the package.',
	fix: 'If the range starts at Svelte 5, migrate them or set the option `runes` to false in each. Svelte 4 compiles neither, so leave them while the range allows it.',
	variants: { usual: notice() },
	needs: ['files'],
	check: notYetMoved('legacy-components')
});
