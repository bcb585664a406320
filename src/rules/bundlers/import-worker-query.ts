import { splitSpecifier } from '../../collect/files/resolve.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'import-worker-query',
	summary: "One of the package's files is imported with `?worker` or `?sharedworker`.",
	why: 'Vite knows the query in a build, but not when its dev server pre-bundles a package.',
	fix: "Write `new Worker(new URL('./job.js', import.meta.url), { type: 'module' })`.",
	variants: { usual: warning("Vite's dev server") },
	needs: ['files'],
	check: ({ files }) =>
		files.edges.flatMap(({ file, offset, kind, specifier, resolution }) => {
			if (kind !== 'static' || resolution.kind !== 'file') return [];
			const { name, query } = splitSpecifier(specifier);
			const flags = new URLSearchParams(query);
			if (!flags.has('worker') && !flags.has('sharedworker')) return [];
			const worker = flags.has('worker') ? 'Worker' : 'SharedWorker';
			return {
				subject: specifier,
				cause: 'worker',
				message: `Vite's dev server cannot pre-bundle a package that imports with \`${query}\`, and other bundlers do not know the query.`,
				fix: `Start it with \`new ${worker}(new URL('${name}', import.meta.url), { type: 'module' })\`.`,
				at: { file, offset }
			};
		})
});
