import { uniqueBy } from '../../base/lists.ts';
import { declarationOf } from '../../collect/files/resolve.ts';
import { declarationPathOf } from '../../collect/unbuilt/index.ts';
import { blameBuild } from '../exports/shared/unbuilt.ts';
import { defineRule, notice, warning } from '../rule.ts';
import { codeEntries, exportedCode, hasTypes, lacksTypes, namesTypes } from './shared/entry-types.ts';

export default defineRule({
	id: 'types-missing',
	summary: 'A public module or component has no declaration.',
	why: "Consumers get `any` or a type error. The packager exits with 0 when TypeScript emits none, so the finding quotes TypeScript's message.",
	fix: 'Follow that message, which mostly means giving an export an explicit type.',
	variants: {
		usual: warning('TypeScript users of that module'),
		emit: warning('TypeScript users of that module', 'TypeScript emitted none'),
		incidental: notice('The module is exported only by a wildcard that has no `types` condition')
	},
	needs: ['files'],
	check({ files, declarations, unbuilt }) {
		if (codeEntries(files).length === 0 || !hasTypes(files, declarations)) return [];
		const imported = files.edges.flatMap(({ resolution }) =>
			resolution.kind === 'untyped' ? [{ file: resolution.file, isIncidental: false }] : []
		);
		const exported = exportedCode(files)
			.filter((entry) => !declarationOf(files.packed, entry.file) && lacksTypes(files, entry, declarations))
			.map(({ file, subpath, target }) => ({
				file,
				// A wildcard without types exposes more than is meant as API.
				isIncidental: target.value.includes('*') && !namesTypes(files, subpath) && !file.endsWith('.svelte')
			}));
		return uniqueBy([...imported, ...exported], ({ file }) => file).map(({ file, isIncidental }) => {
			const failure = declarations?.get(file);
			const declaration = declarationPathOf(file);
			const notBuilt = failure ? undefined : unbuilt?.get(declaration);
			const message = `This public ${file.endsWith('.svelte') ? 'component' : 'module'} ships without a type declaration${failure ? `. TypeScript emitted none: ${failure.message}` : '.'}`;
			return {
				variant: isIncidental ? 'incidental' : failure ? 'emit' : undefined,
				// TypeScript's reason names the export that it could not type.
				subject: failure?.message ?? 'declaration',
				cause: failure ? undefined : notBuilt ? 'unbuilt' : 'missing',
				message,
				fix: failure
					? "Give the export an explicit type, or follow TypeScript's message."
					: `Ship ${declaration} with it.`,
				...(notBuilt && blameBuild(declaration, notBuilt, message)),
				at: { file, point: failure?.point }
			};
		});
	}
});
