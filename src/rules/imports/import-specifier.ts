import { isTypeScript } from '../../base/file-kinds.ts';
import { unique } from '../../base/lists.ts';
import { moduleTypeOf } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { filesRunBy, isNodeEntry } from '../../collect/files/server-entries.ts';
import { defineRule, error, notice, warning } from '../rule.ts';
import { checkImports, rewriteTo, urlVariant } from './shared/file-imports.ts';

export default defineRule({
	id: 'import-specifier',
	summary: 'An import has no extension, names a folder, or ends in `.ts`.',
	why: 'Vite adds the missing extension or `index.js`. Node does not, and neither does webpack in a file that is declared to be an ES module.',
	fix: 'Write the specifier that the finding gives. `"moduleResolution": "NodeNext"` makes TypeScript insist on it.',
	variants: {
		usual: warning('webpack apps', 'From a `.mjs` file, or a `.js` file under `"type": "module"`'),
		node: warning(
			'Node, and servers that do not bundle the package',
			'From another file that Node loads as a module'
		),
		fatal: error('Every app, when it is built', 'A `.ts` ending, or a component without `.svelte`'),
		url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`'),
		lenient: notice('From a component, or another file that only bundlers load')
	},
	needs: ['files'],
	check({ files }) {
		// Under `"type": "module"`, webpack needs the exact file whether or not Node loads it.
		const entries = files.manifest.type === 'module' ? [] : unique(files.entries.map(({ file }) => file));
		const inNode = filesRunBy(
			files,
			entries.filter((file) => isNodeEntry(files, file))
		);
		return checkImports(files, (edge) => {
			const { specifier, resolution } = edge;
			if (resolution.kind !== 'inexact' || resolution.mismatch === 'case') return undefined;
			const effect = resolution.fatal
				? { variant: urlVariant(edge) ?? ('fatal' as const), sentence: 'No bundler finds it.' }
				: effectBeyondVite(edge, files, inNode);
			return (
				effect && {
					variant: effect.variant,
					// Where Vite finds the files, the cause is one habit or one tsconfig setting.
					cause: resolution.fatal ? undefined : 'inexact',
					message: `\`${specifier}\` ${mismatches[resolution.mismatch]}. ${effect.sentence}`,
					...rewriteTo(specifier, resolution)
				}
			);
		});
	}
});

const mismatches = {
	extension: 'has no file extension',
	directory: 'names a folder',
	typescript: 'names a TypeScript file, which ships as JavaScript'
};

/** Who fails to resolve a specifier that Vite resolves. Undefined where every tool does. */
function effectBeyondVite(
	{ file, kind }: Edge,
	model: Model,
	inNode: Set<string>
): { variant?: 'node' | 'lenient'; sentence: string } | undefined {
	const type = file.endsWith('.mjs')
		? 'module'
		: file.endsWith('.js')
			? moduleTypeOf(model, file)
			: undefined;
	if (isTypeScript(file) || type === 'commonjs') return undefined;
	if (kind !== 'url' && type === 'module')
		return { sentence: 'Vite finds it, but webpack and Node need the exact file name in an ES module.' };
	if (kind !== 'url' && inNode.has(file))
		return { variant: 'node', sentence: 'Bundlers find it, but Node, which can load this file, does not.' };
	return { variant: 'lenient', sentence: 'Only bundlers load this file, and they find it.' };
}
