import { groupBy } from '../../base/lists.ts';
import { normalise } from '../../base/paths.ts';
import { isForConsumers, isForTypes } from '../../collect/files/entries.ts';
import { componentsOf } from '../../collect/files/model.ts';
import { declarationOf } from '../../collect/files/resolve.ts';
import { filesRunBy } from '../../collect/files/server-entries.ts';
import { exportTargets, fileOf, matchStar } from '../../project/targets.ts';
import type { Target } from '../../project/targets.ts';
import { nearestKey } from './rule.ts';
import type { ManifestChange, Model, Problem } from './rule.ts';

export function exportsProblems(model: Model): Problem[] {
	const { manifest } = model;
	if (manifest.exports !== undefined && manifest.exports !== null)
		return [...conditionProblems(model), ...fieldProblems(model)];

	const fileIn = (...fields: string[]): string | undefined => {
		const files = fields.map((field) => model.entries.find(({ target }) => target.field === field)?.file);
		const file = files.find(Boolean);
		return file && `./${file}`;
	};
	const usual = ['index.js', 'dist/index.js'].find((file) => model.packed.has(file)) ?? 'dist/index.js';
	const main = fileIn('main', 'module', 'svelte') ?? `./${usual}`;
	const forBundlers = fileIn('svelte', 'module') ?? main;
	const declaration = declarationOf(model.packed, normalise(main));
	const isCompiled = [...model.facts.values()].some(
		({ kind }) => kind === 'component' || kind === 'runes-module'
	);
	// Without `default`, Node and every tool that does not know Svelte would be shut out.
	const conditions = {
		types: fileIn('types', 'typings') ?? (declaration && `./${declaration}`),
		svelte: isCompiled || fileIn('svelte') ? forBundlers : undefined,
		browser: typeof manifest.browser === 'string' ? `./${normalise(manifest.browser)}` : undefined,
		module: fileIn('module') === main ? undefined : fileIn('module'),
		default: main
	};
	return [
		{
			fault: isCompiled ? 'exports-missing' : 'exports-missing:plain',
			message: isCompiled
				? 'package.json has no "exports", which is how Svelte tooling finds a library. svelte-package asks for it, and the "svelte" field is deprecated.'
				: 'package.json has no "exports", so every file of the package is public.',
			fix: `Add \`"exports": ${JSON.stringify({ '.': conditions, './*': './*' })}\`. The last key keeps imports by a file's full path working. Add an entry for each path that users import without an extension, and hide files only in a major release.`,
			at: nearestKey(model, 'exports', 'svelte', 'main', 'module')
		}
	];
}

function conditionProblems(model: Model): Problem[] {
	if (componentsOf(model).length === 0) return [];
	if (exportTargets(model.manifest).some(({ conditions }) => conditions.includes('svelte'))) return [];
	return [
		{
			fault: 'exports-svelte-condition',
			message: 'The package ships components, but "exports" has no "svelte" condition to tell bundlers so.',
			fix: 'Add a "svelte" condition, after "types" and before "default", to each entry that leads to a component.',
			changes: addSvelteConditions(model),
			at: { key: ['exports'] }
		}
	];
}

/** None unless every entry's is certain, since the first such condition ends the finding. */
function addSvelteConditions(model: Model): ManifestChange[] {
	const isComponent = (file: string): boolean => model.facts.get(file)?.kind === 'component';
	const inExports = model.entries.filter(({ target }) => target.field === 'exports' && !isForTypes(target));
	const subpaths = [...groupBy(inExports, ({ target }) => target.subpath)]
		.filter(([, entries]) =>
			[
				...filesRunBy(
					model,
					entries.map(({ file }) => file)
				)
			].some(isComponent)
		)
		.map(([subpath]) => subpath);
	const changes = subpaths.map((subpath): ManifestChange | undefined => {
		const targets = exportTargets(model.manifest).filter(
			(target) => target.subpath === subpath && isForConsumers(target) && !isForTypes(target)
		);
		const [{ value, conditions, path }] = targets as [Target];
		// Where conditions lead to different files, which of them a Svelte app should get is the author's choice.
		const isPlain = (target: Target): boolean =>
			target.value === value && target.conditions.length <= 1 && typeof target.path.at(-1) === 'string';
		if (!targets.every(isPlain)) return undefined;
		return conditions.length === 0
			? { key: path, set: { svelte: value, default: value } }
			: { key: path.slice(0, -1), add: ['svelte', value], before: conditions[0] };
	});
	return changes.every((change) => change !== undefined) ? changes : [];
}

function fieldProblems({ manifest }: Model): Problem[] {
	const field = manifest.svelte;
	if (typeof field !== 'string') return [];
	const at = { key: ['svelte'] };
	const roots = exportTargets(manifest).filter(({ subpath }) => subpath === '.');
	if (roots.length === 0) {
		return [
			{
				fault: 'svelte-field-no-root',
				message: 'The "svelte" field offers a root entry, but "exports" has no "." entry.',
				fix: `Add \`".": { "svelte": "./${normalise(field)}" }\` to "exports".`,
				at
			}
		];
	}
	if (roots.some((target) => matchStar(fileOf(target), normalise(field)) !== undefined)) return [];
	const expected = roots.find(({ conditions }) => conditions.includes('svelte')) ?? roots.at(-1)!;
	return [
		{
			fault: 'svelte-field-mismatch',
			message: `The "svelte" field is \`${field}\`, which is no target of the root export, so old tools, which read the field, and current ones load different files.`,
			fix: `Set the field to \`${expected.value}\`.`,
			at
		}
	];
}
