import { defineRule, notice } from '../rule.ts';

export default defineRule({
	id: 'api-untyped-change',
	summary:
		"A prop's default, a CSS custom property, a class, a `data-` attribute or the spreading of rest props changed, and the release declares no break. It is checked only with `against`.",
	why: "Apps rely on these in their styles and tests, and no type error tells them of the change. The finding's code is the [kind of change](reference/api-rules.md#what-the-types-do-not-show).",
	fix: 'Restore what was there, or tell of it in the release notes. If `rules` makes this an error, the change needs `major`.',
	variants: { usual: notice() },
	reportsEachLine: true,
	needs: ['api'],
	check: ({ api: { untyped, bump } }) =>
		untyped.map(({ needs, kind, name, message, file, line, column }) => ({
			subject: name,
			code: kind,
			message,
			fix: `Restore it as the earlier release had it, or ${needs === 'major' ? `declare the break with a \`${bump}\` release` : 'tell of it in the release notes'}.`,
			at: { source: file, point: { line, column } }
		}))
});
