import type { Edge } from '../../collect/files/resolve.ts';
import { defineRule, error, warning } from '../rule.ts';
import { checkImports, isSubpathImport, urlVariant } from './shared/file-imports.ts';
import type { Description } from './shared/file-imports.ts';

export default defineRule({
	id: 'import-outside',
	summary: 'An import leaves the library folder.',
	why: 'The packager copies only that folder, so the path does not resolve in the output.',
	fix: 'Move the file into the library folder.',
	variants: {
		usual: error('Every app, when it is built'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`')
	},
	needs: ['files'],
	check: ({ files }) => checkImports(files, describeOutside)
});

export function describeOutside(edge: Edge): Description<'url'> | undefined {
	const { specifier, resolution } = edge;
	if (resolution.kind !== 'outside' || isSubpathImport(edge)) return undefined;
	return {
		variant: urlVariant(edge),
		cause: resolution.wanted,
		message: `\`${specifier}\` is outside the library folder, so it is not part of the package.`,
		fix: 'Move the file into the library folder, and import it from there.'
	};
}
