import type { Edge } from '../../collect/files/resolve.ts';
import { defineRule, error, warning } from '../rule.ts';
import { checkImports, isSubpathImport, urlVariant } from './shared/file-imports.ts';
import type { Description } from './shared/file-imports.ts';

export default defineRule({
	id: 'import-unpacked',
	summary: 'An import names a file that exists but would not be published.',
	why: 'It works in the repository and fails once installed.',
	fix: 'Change `files`, or the ignore file, to include it.',
	variants: {
		usual: error('Every app, when it is built'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`')
	},
	needs: ['files'],
	check: ({ files }) => checkImports(files, describeUnpacked)
});

export function describeUnpacked(edge: Edge): Description<'url'> | undefined {
	const { specifier, resolution } = edge;
	if (resolution.kind !== 'unpacked' || isSubpathImport(edge)) return undefined;
	return {
		variant: urlVariant(edge),
		cause: resolution.wanted,
		message: `\`${specifier}\` is ${resolution.wanted}, which exists but would not be published.`,
		fix: 'Change "files" in package.json, or the ignore file, to include it.'
	};
}
