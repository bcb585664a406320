import { normalise } from '../../base/paths.ts';
import type { Model } from '../../collect/files/model.ts';
import { declarationOf } from '../../collect/files/resolve.ts';
import { defineRule, error, nearestKey, notice, warning } from '../rule.ts';
import { fileOfFields, hasSvelteFiles } from './shared/entries.ts';
import { hasExports } from './shared/targets.ts';

export default defineRule({
	id: 'exports-missing',
	summary: 'package.json has no `exports`.',
	why: 'Svelte tooling finds a library through `exports`, and without it every internal file is public.',
	fix: 'Add `exports` with `types`, `svelte` and `default` conditions. It hides every path that it does not list, so add `"./*": "./*"`, and an entry for each path that users import without an extension.',
	exempt: 'packager',
	variants: {
		usual: error(),
		field: warning(undefined, 'The `svelte` field leads to a file, which Vite still follows'),
		plain: notice('The package has no component and no rune')
	},
	needs: ['files'],
	check({ files }) {
		if (hasExports(files.manifest)) return [];
		const needsCompiler = hasSvelteFiles(files);
		const exports = { '.': rootConditions(files, needsCompiler), './*': './*' };
		return [
			{
				variant: needsCompiler ? (fileOfFields(files, ['svelte']) ? 'field' : undefined) : 'plain',
				subject: 'exports',
				message: needsCompiler
					? 'package.json has no "exports", which is how Svelte tooling finds a library. svelte-package asks for it, and the "svelte" field is deprecated.'
					: 'package.json has no "exports", so every file of the package is public.',
				fix: `Add \`"exports": ${JSON.stringify(exports)}\`. The last key keeps imports by a file's full path working. Add an entry for each path that users import without an extension, and hide files only in a major release.`,
				at: nearestKey(files, 'exports', 'svelte', 'main', 'module')
			}
		];
	}
});

/** The root entry that gives every tool the file that it gets from the older fields today. */
function rootConditions(model: Model, needsCompiler: boolean): Record<string, string | undefined> {
	const { manifest, packed } = model;
	const fileIn = (...fields: string[]): string | undefined => {
		const file = fileOfFields(model, fields);
		return file && `./${file}`;
	};
	const usual = ['index.js', 'dist/index.js'].find((file) => packed.has(file)) ?? 'dist/index.js';
	const main = fileIn('main', 'module', 'svelte') ?? `./${usual}`;
	const declaration = declarationOf(packed, normalise(main));
	return {
		types: fileIn('types', 'typings') ?? (declaration && `./${declaration}`),
		svelte: needsCompiler || fileIn('svelte') ? (fileIn('svelte', 'module') ?? main) : undefined,
		browser: typeof manifest.browser === 'string' ? `./${normalise(manifest.browser)}` : undefined,
		module: fileIn('module') === main ? undefined : fileIn('module'),
		// Without it, Node and every tool that does not know Svelte could not import the package.
		default: main
	};
}
