import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'import-worker-query',
	summary: "One of the package's files is imported with `?worker` or `?sharedworker`.",
	why: 'Vite knows the query in a build, but not when its dev server pre-bundles a package.',
	fix: "Write `new Worker(new URL('./job.js', import.meta.url), { type: 'module' })`.",
	variants: { usual: warning("Vite's dev server") },
	needs: ['files'],
	check: notYetMoved('import-worker-query')
});
