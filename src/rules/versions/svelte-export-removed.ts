import { svelteExports } from '../../collect/frameworks/tables.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'svelte-export-removed',
	summary: 'A value is imported that Svelte 5 no longer exports, and the peer range allows Svelte 5.',
	why: 'The import fails. `SvelteComponent`, for example, is now a type only.',
	fix: 'Use `import type`, or replace it.',
	variants: { usual: error('Every Svelte 5 app') },
	needs: ['files'],
	check({ files }) {
		if (!allowsSvelte5(files.manifest)) return [];
		return files.edges.flatMap(({ file, specifier, kind, names }) => {
			const removed = (kind !== 'type' && svelteExports.removed[specifier]) || {};
			return names
				.filter(({ name }) => Object.hasOwn(removed, name))
				.map(({ name, offset }) => ({
					subject: name,
					cause: name,
					message: `\`${specifier}\` has no \`${name}\` at run time since Svelte ${removed[name]}, which the peer range allows.`,
					fix: 'If it is only a type, use `import type`. Otherwise replace it, or take Svelte 5 out of the range.',
					at: { file, offset }
				}));
		});
	}
});
