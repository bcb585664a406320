import { ignoreKeyword } from '../../collect/ignores/evidence.ts';
import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'ignore-unused',
	summary: 'A `svelte-gate-ignore` comment, or an item of the `ignore` setting, silences nothing.',
	why: 'It is misplaced or out of date, and would hide a later problem. It is not reported if its rule could not run. See [Silencing](guides/silencing.md).',
	fix: 'Remove it, or correct its place or its rule.',
	variants: { usual: notice(), 'no-rule': notice('It names no rule, or one that does not exist') },
	reportsEachLine: true,
	needs: ['unusedIgnores'],
	check: ({ unusedIgnores }) =>
		unusedIgnores.map(({ kind, subject, unknown, file, point }) => {
			const isComment = kind === 'comment';
			const what = isComment ? `This \`${ignoreKeyword}\` comment` : 'This item of `ignore`';
			const common = { subject, at: { source: file, point } };
			if (!unknown)
				return {
					...common,
					message: `${what} silences nothing: ${isComment ? `the next line has no finding of \`${subject}\`` : `no finding matches \`${subject}\``}.`,
					fix: isComment
						? `Remove \`${subject}\` from it, or move it right above the line that the finding names.`
						: 'Remove the item, or correct it. Its paths are those of source files, relative to this file.'
				};
			return {
				...common,
				variant: 'no-rule' as const,
				message: subject
					? `${what} names \`${subject}\`, and there is no such rule.${unknown.suggestion}`
					: `${what} names no rule, so it silences nothing.`,
				fix: isComment
					? `Write \`${ignoreKeyword} <rule>: <reason>\`, with the rule's id from the report.`
					: "List the rule's id from the report under `rules`, or remove the item."
			};
		})
});
