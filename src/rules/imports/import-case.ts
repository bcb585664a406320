import type { Model } from '../../collect/files/model.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { defineRule, error, warning } from '../rule.ts';
import { checkImports, rewriteTo, urlVariant } from './shared/file-imports.ts';
import type { Description } from './shared/file-imports.ts';

export default defineRule({
	id: 'import-case',
	summary: 'An import differs from the file in letter case.',
	why: 'It works on macOS and Windows and fails on Linux. It is reported on any system.',
	fix: 'Write the specifier that the finding gives.',
	variants: {
		usual: error('Every app that is built on Linux'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`')
	},
	needs: ['files'],
	check: ({ files }) => checkImports(files, describeWrongCase)
});

export function describeWrongCase(edge: Edge, { packed }: Model): Description<'url'> | undefined {
	const { specifier, resolution } = edge;
	if (resolution.kind !== 'inexact' || resolution.mismatch !== 'case') return undefined;
	const lowerCase = resolution.file.toLowerCase();
	const matchesTwoFiles = [...packed].some(
		(file) => file !== resolution.file && file.toLowerCase() === lowerCase
	);
	return {
		variant: urlVariant(edge),
		message: `\`${specifier}\` differs in letter case from the file, so it fails on Linux.`,
		...rewriteTo(specifier, resolution),
		...(matchesTwoFiles && { specifier: { shipped: specifier } })
	};
}
