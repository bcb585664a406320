// Rules about declarations.
import { notice, warning } from './rule-info.ts';
import type { RuleInfo } from './rule-info.ts';

export const typeRules = {
	'types-missing': {
		summary: 'A public module or component has no declaration.',
		why: "Consumers get `any` or a type error. The packager exits with 0 when TypeScript emits none, so the finding relays TypeScript's reason.",
		fix: 'Do as the reason says, which mostly means giving an export an explicit type.',
		variants: {
			usual: warning('TypeScript users of that module'),
			emit: warning('TypeScript users of that module', 'TypeScript emitted none'),
			incidental: notice('Only a pattern that promises no types exposes the module')
		}
	},
	'types-unreachable': {
		summary: 'An entry has declarations that `exports` does not lead to.',
		why: 'TypeScript does not follow the `svelte` condition, and ignores the `types` field once there is `exports`.',
		fix: 'Put a `types` condition first in the entry.',
		variants: { usual: warning('TypeScript users of that entry') }
	},
	'types-unresolved': {
		summary: 'A declaration imports a file that a consumer in `bundler` mode cannot resolve.',
		why: 'With `skipLibCheck` the types silently become `any`. `A.svelte` pairs with `A.svelte.d.ts`.',
		fix: 'Ship the file, or correct the path.',
		variants: { usual: warning('TypeScript users, for whom the types become `any`') }
	},
	'types-broken': {
		summary: 'A public type does not hold up once the package is installed.',
		why: "A consumer has only the packed files and the declared dependencies, and none of the project's ambient types. With `skipLibCheck` what is missing silently becomes `any`.",
		fix: 'Ship or declare what the type needs.',
		variants: {
			usual: warning('TypeScript users, for whom the type becomes `any`'),
			member: warning(
				'TypeScript users, for whom the type becomes `any`',
				'A module lacks the imported name'
			),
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
		}
	},
	'types-nodenext': {
		summary: 'A declaration imports a file in a way that only `bundler` resolution follows.',
		why: 'Under `nodenext`, an ES module must name the exact file, even where it imports only types.',
		fix: 'Write the path with its `.js` ending.',
		variants: { usual: warning('TypeScript users with `nodenext` resolution') }
	},
	'types-mismatch': {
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
		}
	},
	'types-absent': {
		summary: 'The package ships no types at all.',
		why: 'Consumers get no completion or checking of its API.',
		fix: 'Let svelte-package emit declarations, and add a `types` condition.',
		variants: { usual: notice() }
	}
} satisfies Record<string, RuleInfo>;
