import { splitSpecifier } from '../../collect/files/resolve.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'import-worker-query',
	summary: 'A file of the package or of a dependency is imported with `?worker` or `?sharedworker`.',
	why: 'Vite knows the query in a build, but not when its dev server pre-bundles a package.',
	fix: "Write `new Worker(new URL('./job.js', import.meta.url), { type: 'module' })`. For a dependency's file, `job.js` imports that.",
	variants: { usual: warning("Vite's dev server") },
	needs: ['files'],
	check: ({ files }) =>
		files.edges.flatMap(({ file, offset, kind, specifier, resolution }) => {
			if (kind !== 'static' || (resolution.kind !== 'file' && resolution.kind !== 'package')) return [];
			const { name, query } = splitSpecifier(specifier);
			const flags = new URLSearchParams(query);
			if (!flags.has('worker') && !flags.has('sharedworker')) return [];
			const worker = flags.has('worker') ? 'Worker' : 'SharedWorker';
			const start = (url: string): string =>
				`\`new ${worker}(new URL('${url}', import.meta.url), { type: 'module' })\``;
			return {
				subject: specifier,
				cause: resolution.kind,
				message: `Vite's dev server cannot pre-bundle a package that imports with \`${query}\`, and other bundlers do not know the query.`,
				fix:
					resolution.kind === 'file'
						? `Start it with ${start(name)}.`
						: `Put \`import '${name}';\` in a new file beside this one, such as job.js, and start that with ${start('./job.js')}.`,
				at: { file, offset }
			};
		})
});
