import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'legacy-syntax-added',
	summary: 'A change adds Svelte 4 syntax. Only the migration report gives it, and only with a base.',
	why: "It undoes the migration's progress. The finding's code is the kind of construct.",
	fix: 'Use the replacement that the finding names.',
	exempt: 'repository',
	variants: { usual: warning() },
	reportsEachLine: true,
	needs: ['addedLegacy'],
	check: ({ addedLegacy }) =>
		addedLegacy.map(({ kind, text, replacement, docs, file, line, column }) => ({
			subject: text,
			code: kind,
			message: `This change adds legacy syntax: \`${text}\`.`,
			fix: `Use ${replacement}. See ${docs}`,
			at: { source: file, point: { line, column } }
		}))
});
