import { kindOf } from '../../base/file-kinds.ts';
import { filesRunBy, serverEntries } from '../../collect/files/server-entries.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { defineRule, error, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'import-svelte-internal',
	summary: '`svelte/internal` is imported.',
	why: 'In Svelte 5 the import throws. Everything under `svelte/internal/` is private, and may change in any release.',
	fix: "Use Svelte's public API, and ship components uncompiled.",
	variants: {
		usual: error('Every Svelte 5 app'),
		compiled: warning(
			'Every app that renders on a server',
			'The file is a component that was compiled for the browser'
		),
		private: notice('`svelte/internal/*`, or a range without Svelte 5')
	},
	needs: ['files'],
	check({ files }) {
		const imports = files.edges.filter(({ specifier }) => isSvelteInternal(specifier));
		if (imports.length === 0) return [];
		const onServer = filesRunBy(
			files,
			serverEntries(files).map(({ file }) => file)
		);
		return imports.map(({ file, offset, specifier, kind }) => {
			const common = { subject: specifier, cause: 'internal', at: { file, offset } };
			if (specifier === 'svelte/internal' && kind !== 'type' && allowsSvelte5(files.manifest))
				return {
					...common,
					priority: 2,
					message:
						'`svelte/internal` is private to Svelte, and importing it throws in Svelte 5, which the peer range allows.',
					fix: "Use Svelte's public API. If this file is compiled output, ship the component's source instead."
				};
			const isCompiled = specifier === 'svelte/internal/disclose-version' && kindOf(file) === 'module';
			if (isCompiled && onServer.has(file))
				return {
					...common,
					variant: 'compiled',
					priority: 1,
					message:
						'This file contains components that were compiled for the browser, so a server cannot render them.',
					fix: 'Ship the components as source: build with `svelte-package`.'
				};
			return {
				...common,
				variant: 'private',
				priority: 0,
				message: `\`${specifier}\` is private to Svelte, and may change in any release.`,
				fix: "Use Svelte's public API."
			};
		});
	}
});

export const isSvelteInternal = (specifier: string): boolean => /^svelte\/internal($|\/)/.test(specifier);
