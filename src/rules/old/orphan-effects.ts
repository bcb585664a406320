import path from 'node:path';
import { uniqueBy } from '../../base/lists.ts';
import { usesThroughHelpers } from './reached-uses.ts';
import type { Model, Problem } from './rule.ts';

export function orphanEffectProblems(model: Model): Problem[] {
	// A rune in a plain module is a fault of its own.
	const usesOf = usesThroughHelpers(model, ({ kind, effects }) => (kind === 'module' ? [] : effects));
	const orphans = [...model.facts.keys()].flatMap((importer) =>
		usesOf(importer)
			.filter(({ phase, isDefault }) => phase === 'import' && !isDefault)
			.map((use) => ({ ...use, importer }))
	);
	return uniqueBy(orphans, ({ file, offset }) => `${offset} ${file}`).map(
		({ name, file, offset, importer }) => ({
			fault: 'effect-orphan',
			message: `This \`${name}\` runs as soon as ${importer === file ? 'the module' : path.posix.basename(importer)} is imported, where no component owns it, so the browser throws \`effect_orphan\`.`,
			fix: 'Wrap it in `$effect.root(() => { ... })`, or leave the call that leads here to a component.',
			at: { file, offset }
		})
	);
}
