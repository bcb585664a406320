import { notYetMoved } from '../old/index.ts';
import { defineRule, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'compile-warning',
	summary: 'The Svelte compiler warns about a shipped component or module.',
	why: "Consumers get the fault and cannot mend it, though vite-plugin-svelte 4 and later do not show them the warning. `svelte-ignore` comments and the project's `warningFilter` and `onwarn` are honoured. Each line is annotated, and text and Markdown group the warnings by code.",
	fix: 'Correct the source line, or put a `svelte-ignore` comment before it.',
	exempt: 'tool',
	variants: {
		usual: warning(),
		tarball: notice("In a tarball, which lacks the author's filter")
	},
	reportsEachLine: true,
	needs: ['files'],
	check: (evidence) => [
		...notYetMoved('compile-warning')(evidence),
		...(evidence.svelteCheck ?? [])
			.filter(({ isCompilerWarning }) => isCompilerWarning)
			.map(({ code, text, file, point }) => ({
				subject: text,
				code,
				message: `${text}${code ? ` (${code})` : ''}.`,
				fix: 'Correct it; `svelte-check` shows the same.',
				at: { source: file, point }
			}))
	]
});
