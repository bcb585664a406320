import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'types-mismatch',
	summary: 'A declaration and its code do not have the same values or props.',
	why: "What is only declared passes the consumer's type check, and fails when the app is built or run. What is only in the code cannot be used from TypeScript.",
	fix: 'Make the declaration and the code agree.',
	variants: {
		usual: warning('Apps that import the name'),
		prop: warning(
			'Apps that pass the prop',
			'A hand-written declaration has a prop that the component does not take'
		),
		undeclared: warning(
			'TypeScript users who import the name',
			'A hand-written declaration lacks a value that its entry exports'
		),
		'undeclared-prop': warning(
			'TypeScript users who pass the prop',
			'A hand-written declaration lacks a prop that the component takes'
		)
	},
	needs: ['files', 'types'],
	check: notYetMoved('types-mismatch')
});
