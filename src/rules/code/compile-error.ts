import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'compile-error',
	summary: 'A shipped component or module does not compile or parse.',
	why: "Consumers compile what you ship, for client and server and without your preprocessors, so their build fails. The finding carries the compiler's code.",
	fix: 'Correct the source line. If the source is fine, the build changed it: check the preprocessors and the `target` in tsconfig.json.',
	variants: {
		usual: error('Every app, when it is built'),
		lowered: error('Every app, when it is built', 'The build moved a rune out of its class field')
	},
	needs: ['files'],
	check: notYetMoved('compile-error')
});
