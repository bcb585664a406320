import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'component-not-imported',
	summary:
		'A component, action, transition, animation or snippet is used that is neither imported nor declared.',
	why: 'Svelte 5 compiles it without a warning, and rendering throws.',
	fix: 'Import it.',
	variants: {
		usual: error('Every app that renders the component'),
		dropped: error(
			'Every app that renders the component',
			'The source has the import, and the build dropped it'
		)
	},
	needs: ['files'],
	check: notYetMoved('component-not-imported')
});
