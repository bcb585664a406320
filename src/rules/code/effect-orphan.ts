import path from 'node:path';
import { defineRule, error } from '../rule.ts';
import { uniqueByPosition, usesThroughHelpers } from '../server/shared/helper-calls.ts';

export default defineRule({
	id: 'effect-orphan',
	summary: 'An `$effect` runs when its module is imported, outside any component or `$effect.root`.',
	why: 'The browser throws `effect_orphan` before the app starts. Effects do not run on a server, so server rendering does not reveal it.',
	fix: 'Wrap it in `$effect.root`, or let a component make the call.',
	variants: { usual: error('Every app that loads the module in a browser') },
	needs: ['files'],
	check({ files }) {
		// `runes-in-plain-module` reports a rune in a plain module.
		const usesOf = usesThroughHelpers(files, ({ kind, effects }) => (kind === 'module' ? [] : effects));
		const orphans = [...files.facts.keys()].flatMap((importer) =>
			usesOf(importer)
				.filter(({ phase, isDefault }) => phase === 'import' && !isDefault)
				.map((use) => ({ ...use, importer }))
		);
		return uniqueByPosition(orphans).map(({ name, file, offset, importer }) => ({
			subject: name,
			message: `This \`${name}\` runs as soon as ${importer === file ? 'the module' : path.posix.basename(importer)} is imported, outside any component, so the browser throws \`effect_orphan\`.`,
			fix: 'Wrap it in `$effect.root(() => { ... })`, or call this code from a component instead.',
			at: { file, offset }
		}));
	}
});
