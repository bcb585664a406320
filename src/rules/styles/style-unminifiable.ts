import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'style-unminifiable',
	summary: "Lightning CSS refuses a shipped stylesheet or a component's styles.",
	why: "Vite 8 minifies with it, and stops at a rule that browsers would only skip. The check uses the project's own `lightningcss`, from 1.30, which Vite 8 brings along. CSS modules, and styles written for Tailwind or PostCSS, are left out.",
	fix: 'Correct the rule, or remove it.',
	variants: { usual: error('Every Vite 8 app that uses the styles, when it is built') },
	needs: ['styles'],
	check: notYetMoved('style-unminifiable')
});
