import { listSome } from '../../base/words.ts';
import { asPattern, droppedScripts, readSideEffects } from '../../collect/side-effects/field.ts';
import { defineRule, warning } from '../rule.ts';
import { addPatterns } from './shared/side-effects.ts';

export default defineRule({
	id: 'side-effects-drop-script',
	summary: '`sideEffects` does not cover a script that is imported only for its side effects.',
	why: 'Bundlers drop the import in production builds. A script counts if, on loading, it changes a global or an import, calls an import for no result, or has a bare import of a stylesheet or a package.',
	fix: 'Add the files that the finding names to `sideEffects`.',
	variants: { usual: warning('Every app, in production builds') },
	needs: ['files'],
	check({ files: model }) {
		const sideEffects = readSideEffects(model);
		if (!sideEffects) return [];
		return droppedScripts(model, sideEffects).map(({ edge: { specifier, file, offset }, script, files }) => ({
			subject: [specifier, ...files].join(' '),
			cause: script,
			specifier: { shipped: specifier },
			message: `\`${specifier}\` is imported for its side effects, but "sideEffects" tells bundlers that ${files.includes(script) ? 'it' : `importing ${listSome(files)}`} has none, so production builds drop it.`,
			...addPatterns(model, files.map(asPattern)),
			at: { file, offset }
		}));
	}
});
