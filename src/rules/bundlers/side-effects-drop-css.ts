import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'side-effects-drop-css',
	summary: '`sideEffects` does not cover a stylesheet, or a module that imports one and may be skipped.',
	why: 'Production builds drop the import, and the styles with it. A bundler skips an unlisted module whose own code is not used, such as an `index.js` that re-exports, so `"**/*.css"` alone does not keep what that imports.',
	fix: 'List `"**/*.css"` in `sideEffects`, with the modules that the finding names.',
	variants: {
		usual: warning('webpack apps, in production builds'),
		importer: warning(
			'Every app, in production builds',
			'The stylesheet is listed, and a module on the way to it is not'
		)
	},
	needs: ['files'],
	check: notYetMoved('side-effects-drop-css')
});
