import { fileOfResolution } from '../../collect/files/resolve.ts';
import { breaksInNode } from '../../collect/publint/evidence.ts';
import { defineRule, error } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';

export default defineRule({
	id: 'import-name-missing',
	summary: 'A name is imported that its module does not export at run time.',
	why: "The consumer's build or page fails. Most often the name is a type, imported without `type`. The package's own files are read for this, and a dependency's names are found by the server import.",
	fix: 'Correct the name, or write `type` before it.',
	variants: { usual: error('Every app, when it is built or the page loads') },
	needs: ['files'],
	check: ({ files, server, publint = [] }) => [
		...files.missingNames.map(({ edge: { file, specifier, resolution }, name, offset }) => ({
			...describe(specifier, name),
			cause: `${fileOfResolution(resolution)} ${name}`,
			at: { file, offset }
		})),
		...(server?.throws ?? []).flatMap(({ file, offset, missing }) => {
			// `ssr-commonjs-import` reports a CommonJS dependency, and `publint` a file in the wrong module format.
			if (!missing || missing.commonJs) return [];
			if (publint.some((message) => message.file === file && breaksInNode(message, files))) return [];
			return { ...describe(missing.specifier, missing.name), at: { file, offset } };
		})
	]
});

const describe = (specifier: string, name: string): Omit<RuleFinding, 'at'> => ({
	subject: `${specifier} ${name}`,
	missingName: { specifier, name },
	message: `\`${specifier}\` has no export \`${name}\` at run time, so this import fails.`,
	fix: 'Correct the name or, if it is a type, write `type` before it.'
});
