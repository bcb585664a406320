import { closure, unique } from '../../base/lists.ts';
import type { Model } from '../../collect/files/model.ts';
import { moduleOf } from '../../collect/files/resolve.ts';
import { rootFileOf } from '../exports/shared/entries.ts';
import { defineRule, nearestKey, notice } from '../rule.ts';
import { hasConstruct } from '../shared/constructs.ts';
import { addPatterns, asPattern, globsOf, modulesToKeep, stylesheetsOf } from './shared/side-effects.ts';
import { reExports, skippedModules } from './shared/skipped-modules.ts';

export default defineRule({
	id: 'side-effects-undeclared',
	summary: 'The root entry re-exports several modules, and package.json has no `sideEffects`.',
	why: 'Bundlers must then keep whatever each module does on loading, and its styles, for an app that uses only one.',
	fix: 'Write the list that the finding gives: the stylesheets, the scripts that do something on loading, and the modules that lead to either and would be skipped.',
	variants: { usual: notice() },
	needs: ['files'],
	check({ files }) {
		const root = files.manifest.sideEffects === undefined ? rootFileOf(files) : undefined;
		const count = root === undefined ? 0 : reExportedModules(files, root).length;
		if (count < 2) return [];
		return [
			{
				subject: 'sideEffects',
				message: `The root entry re-exports ${count} modules and there is no "sideEffects", so an app that imports one may get the styles and side effects of all.`,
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

function patternsToList(model: Model): string[] {
	const skipped = skippedModules(model);
	// All of these run in every app today, so the first list must not drop any.
	const withEffects = [...model.facts.keys()].filter(
		(file) =>
			hasConstruct(model, file, 'side-effect') ||
			hasConstruct(model, file, 'defines-element') ||
			skipped.isImportedForEffect(file)
	);
	const commands = model.entries.filter(({ target }) => target.field === 'bin').map(({ file }) => file);
	const modules = [...modulesToKeep(model, skipped), ...skipped.toRunAlways(withEffects)];
	return unique([
		'**/*.css',
		...globsOf(stylesheetsOf(model)),
		...modules.filter((file) => !commands.includes(file)).map(asPattern)
	]);
}
