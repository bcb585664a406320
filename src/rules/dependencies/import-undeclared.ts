import { notYetMoved } from '../old/index.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'import-undeclared',
	summary: 'A package is imported that is not declared, or only in `devDependencies`.',
	why: 'Consumers do not get it, unless hoisting happens to put it within reach. Self-references, `#` imports, built-ins and optional peers are fine.',
	fix: 'Add it to `dependencies` or `peerDependencies`.',
	variants: {
		usual: error(
			'Every app under an install without hoisting. With npm, those in which nothing else brings the package along'
		),
		types: warning('TypeScript users, for whom the types become `any`', 'Only types need it'),
		caught: warning(
			'Apps that lack the package, when they are built',
			'The code catches the failure of the import'
		)
	},
	needs: ['files'],
	check: notYetMoved('import-undeclared')
});
