import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'source-map-incomplete',
	summary: 'A source map names a source that is neither published nor inside the map.',
	why: "Debuggers have nothing to show, and Vite's dev server warns. Maps of declarations are left alone.",
	fix: 'Set `inlineSources`, publish the sources, or leave the maps out.',
	variants: { usual: notice() },
	needs: ['sourceMaps'],
	check: ({ sourceMaps }) =>
		sourceMaps.map(({ file, source }) => ({
			subject: source,
			cause: 'maps',
			message: `This file's source map names \`${source}\`, which is neither published nor inside the map, so debuggers show nothing and Vite warns.`,
			fix: 'Set `"inlineSources": true`, publish the sources, or leave the maps out.',
			at: { file }
		}))
});
