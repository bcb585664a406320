import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'typecheck',
	summary: 'svelte-check reports an error or a warning. It runs only with the `typecheck` option.',
	why: "The finding has svelte-check's severity and TypeScript's code. What the gate reports itself is not repeated, and compiler warnings in files that do not ship come as `compile-warning`.",
	fix: 'Correct the source line.',
	exempt: 'tool',
	variants: { usual: error() },
	reportsEachLine: true,
	needs: ['svelteCheck'],
	check: ({ svelteCheck }) =>
		svelteCheck
			.filter(({ isCompilerWarning }) => !isCompilerWarning)
			.map(({ severity, code, text, file, point }) => ({
				subject: text,
				severity,
				code,
				message: `${text}${code ? ` (${code})` : ''}.`,
				fix: 'Correct it; `svelte-check` shows the same.',
				at: { source: file, point }
			}))
});
