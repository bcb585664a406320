import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'style-unminifiable',
	summary: "Lightning CSS rejects a shipped stylesheet or a component's styles.",
	why: "Vite 8 minifies with it, and fails on a rule that browsers would only skip. The check uses the project's own `lightningcss`, from 1.30, which Vite 8 installs. CSS modules, and styles written for Tailwind or PostCSS, are left out.",
	fix: 'Correct the rule, or remove it.',
	variants: { usual: error('Every Vite 8 app that uses the styles, when it is built') },
	needs: ['styles'],
	check: ({ styles }) =>
		styles.map(({ file, offset, message }) => ({
			subject: message,
			message: `Lightning CSS, the minifier of Vite 8, rejects this and fails the app's build: ${message}`,
			fix: 'Correct the rule, or remove it.',
			at: { file, offset }
		}))
});
