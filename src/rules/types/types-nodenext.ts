import { uniqueBy } from '../../base/lists.ts';
import { declarationsOf } from '../../base/resolve.ts';
import { specifierFor } from '../../collect/files/resolve.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'types-nodenext',
	summary: 'A declaration imports a file in a way that only `bundler` resolution follows.',
	why: 'Under `nodenext`, an ES module must name the exact file, even where it imports only types.',
	fix: 'Write the path with its `.js` ending.',
	variants: { usual: warning('TypeScript users with `nodenext` resolution') },
	needs: ['files', 'types'],
	check({ files, types }) {
		// If the code has the same import, `import-specifier` reports it.
		const isInCode = (declaration: string, specifier: string): boolean =>
			files.edges.some(
				(edge) =>
					edge.kind !== 'type' &&
					edge.specifier === specifier &&
					declarationsOf(edge.file).includes(declaration)
			);
		const imports = types.diagnostics.filter(
			({ kind, file, subject }) => kind === 'nodenext' && !isInCode(file, subject)
		);
		return uniqueBy(imports, ({ file, subject }) => `${file} ${subject}`).map(
			({ file, offset, subject, target }) => {
				const wanted = specifierFor(file, target!, subject);
				return {
					subject,
					cause: 'inexact',
					specifier: { shipped: subject, wanted },
					message: `\`${subject}\` does not name a file exactly, so its types are lost for consumers with \`nodenext\` resolution.`,
					fix: `Write \`${wanted}\`.`,
					at: { file, offset }
				};
			}
		);
	}
});
