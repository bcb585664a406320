import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'import-computed',
	summary: "An `import()` of the package's own files has a variable in its path.",
	why: "Vite expands such a path in an app's own code, but not in node_modules, so the files are never bundled. Only what a component or a `svelte` condition leads to is reported.",
	fix: 'Write one `import()` with a plain string for each file.',
	variants: { usual: warning('Vite apps that run the line, in production builds') },
	needs: ['files'],
	check: notYetMoved('import-computed')
});
