import { listSome } from '../../base/words.ts';
import type { Model } from '../../collect/files/model.ts';
import {
	asPattern,
	droppedScripts,
	globsOf,
	modulesToKeep,
	readSideEffects,
	styleImporters,
	stylesheetsOf
} from '../../collect/side-effects/field.ts';
import type { SideEffects } from '../../collect/side-effects/field.ts';
import { defineRule, warning } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';
import { addPatterns } from './shared/side-effects.ts';

export default defineRule({
	id: 'side-effects-drop-css',
	summary: '`sideEffects` does not cover a stylesheet, or a module that imports one and may be skipped.',
	why: 'Production builds drop the import, and the styles with it. A bundler skips an unlisted module whose own code is not used, such as an `index.js` that re-exports, so `"**/*.css"` alone does not keep what that imports.',
	fix: 'List `"**/*.css"` in `sideEffects`, with the modules that the finding names.',
	variants: {
		usual: warning('webpack apps, in production builds'),
		importer: warning(
			'Every app, in production builds',
			'The stylesheet is listed, and a module on the way to it is not'
		)
	},
	needs: ['files'],
	check({ files }) {
		const sideEffects = readSideEffects(files);
		const finding =
			sideEffects && (unlistedStylesheets(files, sideEffects) ?? unlistedImporters(files, sideEffects));
		return finding ? [finding] : [];
	}
});

function unlistedStylesheets(model: Model, { isUnlisted, skipped }: SideEffects): RuleFinding | undefined {
	const dropped = stylesheetsOf(model).filter(isUnlisted);
	if (dropped.length === 0) return undefined;
	const modules = modulesToKeep(model, skipped).filter(isUnlisted);
	return {
		subject: dropped.join(' '),
		message: `"sideEffects" tells bundlers that importing ${listSome(dropped)} does nothing, so webpack drops the styles from production builds.`,
		...addPatterns(model, [...globsOf(dropped), ...modules.map(asPattern)]),
		at: { key: ['sideEffects'] }
	};
}

/** The stylesheets are listed, but a module on the way to one is not. */
function unlistedImporters(model: Model, sideEffects: SideEffects): RuleFinding<'importer'> | undefined {
	const { lacks, skipped } = sideEffects;
	const unlisted = skipped
		.toRun(styleImporters(model))
		.filter((file) => lacks(file) && !skipped.mayBeKept(file));
	if (unlisted.length === 0) return undefined;
	// `side-effects-drop-script` names these already.
	const reported = new Set(droppedScripts(model, sideEffects).flatMap(({ files }) => files));
	const files = unlisted.filter((file) => !reported.has(file));
	if (files.length === 0) return undefined;
	return {
		variant: 'importer',
		subject: files.join(' '),
		message: `"sideEffects" does not list ${listSome(files)}, so production builds skip ${files.length > 1 ? 'them and lose the stylesheets that they import' : 'it and lose the stylesheets that it imports'}. The dev server keeps the styles.`,
		...addPatterns(model, files.map(asPattern)),
		at: { key: ['sideEffects'] }
	};
}
