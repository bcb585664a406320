import { closure } from '../../base/lists.ts';
import { hasConstruct } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { moduleOf } from '../../collect/files/resolve.ts';
import { patternsToList } from '../../collect/side-effects/field.ts';
import { reExports } from '../../collect/side-effects/skipped-modules.ts';
import { formatBytes } from '../../collect/size/summary.ts';
import { rootFileOf } from '../exports/shared/entries.ts';
import { defineRule, nearestKey, notice, warning } from '../rule.ts';
import { addPatterns } from './shared/side-effects.ts';

/** In gzipped bytes. */
const [leastSaving, largeSaving] = [2000, 10_000];

export default defineRule({
	id: 'side-effects-undeclared',
	summary: 'The root entry re-exports several modules, and package.json has no `sideEffects`.',
	why: 'Bundlers must then keep whatever each module does on loading, and its styles, for an app that uses only one. With `size`, the finding gives the measured saving, and is left out if that is below 2 kB.',
	fix: 'Write the list that the finding gives: the stylesheets, the scripts that do something on loading, and the modules that lead to either and would be skipped.',
	variants: {
		usual: notice(),
		costly: warning(
			'An app that imports one export, and downloads over 10 kB that it does not use.',
			'With `size`, the list would save over 10 kB'
		)
	},
	needs: ['files'],
	check({ files, size }) {
		const root = files.manifest.sideEffects === undefined ? rootFileOf(files) : undefined;
		const count = root === undefined ? 0 : reExportedModules(files, root).length;
		const saving = size?.sideEffectsSaving;
		if (count < 2 || (saving && saving.bytes < leastSaving)) return [];
		const cost = saving
			? `only \`${saving.name}\` gets ${formatBytes(saving.bytes)} of other modules' styles and side effects, gzipped`
			: 'one may get the styles and side effects of all';
		return [
			{
				variant: saving && saving.bytes > largeSaving ? 'costly' : undefined,
				subject: 'sideEffects',
				message: `The root entry re-exports ${count} modules and there is no "sideEffects", so an app that imports ${cost}.`,
				fix: `${addPatterns(files, patternsToList(files)).fix} Add any other file that must run although none of its exports is used.`,
				at: nearestKey(files, 'exports', 'svelte', 'main')
			}
		];
	}
});

/** The components and modules at the end of the root's re-exports. */
function reExportedModules(model: Model, root: string): string[] {
	const reExportedBy = (file: string): string[] =>
		(model.edgesFrom.get(file) ?? []).filter(reExports).flatMap((edge) => moduleOf(edge) ?? []);
	return [...closure([root], reExportedBy)].filter(
		(file) =>
			model.facts.get(file)?.kind === 'component' ||
			(hasConstruct(model, file, 'export') && reExportedBy(file).length === 0)
	);
}
