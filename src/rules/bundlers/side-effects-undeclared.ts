import { notYetMoved } from '../old/index.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'side-effects-undeclared',
	summary: 'The root entry re-exports several modules, and package.json has no `sideEffects`.',
	why: 'Bundlers must then keep whatever each module does on loading, and its styles, for an app that uses only one.',
	fix: 'Write the list that the finding gives: the stylesheets, the scripts that do something on loading, and the modules that lead to either and would be skipped.',
	variants: { usual: notice() },
	needs: ['files'],
	check: notYetMoved('side-effects-undeclared')
});
