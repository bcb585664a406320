import type { Diagnostic } from '../../collect/files/facts.ts';
import type { Model } from '../../collect/files/model.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { defineRule, notice, warning } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';
import { diagnosticsOf, docsLink, messageWithCode } from './shared/diagnostics.ts';

export default defineRule({
	id: 'compile-warning',
	summary: 'The Svelte compiler warns about a shipped component or module.',
	why: "Consumers get the flaw and cannot fix it, though vite-plugin-svelte 4 and later do not show them the warning. `svelte-ignore` comments and the project's `warningFilter` and `onwarn` are honoured. Each line is annotated, and text and Markdown group the warnings by code.",
	fix: 'Correct the source line, or put a `svelte-ignore` comment before it.',
	exempt: 'tool',
	variants: {
		usual: warning(),
		tarball: notice("In a tarball, which lacks the author's filter")
	},
	reportsEachLine: true,
	needs: ['files'],
	check: ({ files, svelteCheck = [] }) => [
		...diagnosticsOf(files, 'warning')
			.filter((each) => (!each.svelte5 || allowsSvelte5(files.manifest)) && !isReportedElsewhere(files, each))
			.map((diagnostic): RuleFinding<'tarball'> => {
				const { code, file, offset } = diagnostic;
				return {
					...(files.isTarball && { variant: 'tarball', cause: code }),
					subject: code,
					code,
					message: messageWithCode(diagnostic),
					fix: `Correct it, or put a \`svelte-ignore ${code}\` comment before it.${docsLink(code)}`,
					at: { file, offset }
				};
			}),
		...svelteCheck
			.filter(({ isCompilerWarning }) => isCompilerWarning)
			.map(({ code, text, file, point }) => ({
				subject: code ?? text,
				code,
				message: `${text}${code ? ` (${code})` : ''}.`,
				fix: 'Correct it; `svelte-check` shows the same.',
				at: { source: file, point }
			}))
	]
});

/** Whether another rule reports the cause of the warning. */
function isReportedElsewhere(model: Model, { code, file, offset }: Diagnostic & { file: string }): boolean {
	const { constructs } = model.facts.get(file)!;
	switch (code) {
		case 'missing-declaration':
			// Svelte 4 takes each rune for an undeclared store, and a file that has one is meant for Svelte 5.
			return constructs.some(
				(each) => each.kind === 'rune' || (each.kind === 'undeclared' && each.offset === offset)
			);
		case 'css_unused_selector':
		case 'css-unused-selector':
			return constructs.some(({ kind }) => kind === 'style-global');
		case 'legacy_component_creation':
			return allowsSvelte5(model.manifest);
		default:
			return false;
	}
}
