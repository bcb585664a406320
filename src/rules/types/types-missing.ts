import { notYetMoved } from '../old/index.ts';
import { defineRule, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'types-missing',
	summary: 'A public module or component has no declaration.',
	why: "Consumers get `any` or a type error. The packager exits with 0 when TypeScript emits none, so the finding relays TypeScript's reason.",
	fix: 'Do as the reason says, which mostly means giving an export an explicit type.',
	variants: {
		usual: warning('TypeScript users of that module'),
		emit: warning('TypeScript users of that module', 'TypeScript emitted none'),
		incidental: notice('Only a pattern that promises no types exposes the module')
	},
	needs: ['files'],
	check: notYetMoved('types-missing')
});
