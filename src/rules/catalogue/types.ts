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
	'types-absent': {
		summary: 'The package ships no types at all.',
		why: 'Consumers get no completion or checking of its API.',
		fix: 'Let svelte-package emit declarations, and add a `types` condition.',
		variants: { usual: notice() }
	}
} satisfies Record<string, RuleInfo>;
