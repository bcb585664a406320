import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'install-script-dev-tool',
	summary: 'An install script needs a dev dependency or an unpublished file.',
	why: "It runs on consumers' machines, where the install then fails.",
	fix: 'Move it to `prepare`.',
	variants: { usual: error('Whoever installs the package with its scripts') },
	needs: ['files'],
	check: notYetMoved('install-script-dev-tool')
});
