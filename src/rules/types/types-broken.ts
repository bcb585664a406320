import { notYetMoved } from '../old/index.ts';
import { defineRule, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'types-broken',
	summary: 'A public type does not hold up once the package is installed.',
	why: "A consumer has only the packed files and the declared dependencies, and none of the project's ambient types. With `skipLibCheck` what is missing silently becomes `any`.",
	fix: 'Ship or declare what the type needs.',
	variants: {
		usual: warning('TypeScript users, for whom the type becomes `any`'),
		member: warning('TypeScript users, for whom the type becomes `any`', 'A module lacks the imported name'),
		subpath: warning(
			'TypeScript users, for whom the type becomes `any`',
			'A dependency does not offer the path'
		),
		dependency: warning('TypeScript users who lack the `@types` package', 'A dependency brings no types'),
		invalid: warning(
			'TypeScript users, who get `any` or the wrong type',
			'Names clash, or a type is circular or misused'
		),
		reference: warning(
			'TypeScript users, for whom the type becomes `any`',
			'A `/// <reference>` leads nowhere'
		),
		event: notice("The packager itself loses the types of a dispatcher's events"),
		'idle-reference': notice('A `/// <reference>` leads nowhere, and its file misses no name')
	},
	needs: ['files', 'types'],
	check: notYetMoved('types-broken')
});
