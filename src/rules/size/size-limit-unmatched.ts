import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'size-limit-unmatched',
	summary: 'A limit in `size-limits` matches no export.',
	why: 'It is misspelt or out of date, so the export that it was meant for can grow unnoticed. A limit that several packages share must match in one of them. See [Size](guides/size.md).',
	fix: 'Correct its name, or remove it.',
	exempt: 'limit',
	variants: { usual: error() },
	reportsEachLine: true,
	needs: ['unmatchedLimits'],
	check: ({ unmatchedLimits }) =>
		unmatchedLimits.map(({ pattern, packages, suggestion, file, point }) => ({
			subject: pattern,
			message: `The limit \`${pattern}\` in \`size-limits\` matches no export of ${packages}.${suggestion}`,
			fix: "Write the name that apps import, or remove the limit. A default export goes by its component's name, such as `Button` for Button.svelte.",
			at: { source: file, point }
		}))
});
