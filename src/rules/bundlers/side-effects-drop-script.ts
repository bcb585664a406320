import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'side-effects-drop-script',
	summary: '`sideEffects` does not cover a script that is imported only for what it does.',
	why: 'Bundlers drop the import in production builds. A script counts if, on loading, it changes a global or an import, calls an import for no result, or imports a stylesheet or a package bare.',
	fix: 'Add the files that the finding names to `sideEffects`.',
	variants: { usual: warning('Every app, in production builds') },
	needs: ['files'],
	check: notYetMoved('side-effects-drop-script')
});
