import { notYetMoved } from '../old/index.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'source-map-incomplete',
	summary: 'A source map names a source that is neither published nor inside the map.',
	why: "Debuggers have nothing to show, and Vite's dev server warns. Maps of declarations are left alone.",
	fix: 'Set `inlineSources`, publish the sources, or leave the maps out.',
	variants: { usual: notice() },
	needs: ['sourceMaps'],
	check: notYetMoved('source-map-incomplete')
});
