import { normalise } from '../core/paths.ts';
import { componentsOf } from '../model/model.ts';
import type { Model } from '../model/model.ts';
import { exportTargets, fileOf, matchStar } from '../project/targets.ts';
import { nearestKey } from './rule.ts';
import type { Problem } from './rule.ts';

export function exportsProblems(model: Model): Problem[] {
	const { manifest } = model;
	if (manifest.exports !== undefined && manifest.exports !== null)
		return [...conditionProblems(model), ...fieldProblems(model)];

	const main =
		[manifest.svelte, manifest.module, manifest.main].find((value) => typeof value === 'string') ??
		'dist/index.js';
	const file = `./${normalise(main)}`;
	const types =
		typeof manifest.types === 'string' ? `./${normalise(manifest.types)}` : file.replace(/(\.js)?$/, '.d.ts');
	const conditions = { ...(model.packed.has(normalise(types)) && { types }), svelte: file };
	return [
		{
			rule: 'exports-missing',
			message: 'package.json has no "exports", which is how Svelte tooling finds a library.',
			fix: `Add \`"exports": ${JSON.stringify({ '.': conditions })}\`.`,
			at: nearestKey(model, 'exports', 'svelte', 'main', 'module')
		}
	];
}

function conditionProblems(model: Model): Problem[] {
	if (!componentsOf(model).some((file) => model.reached.has(file))) return [];
	if (exportTargets(model.manifest).some(({ conditions }) => conditions.includes('svelte'))) return [];
	return [
		{
			rule: 'exports-svelte-condition',
			message: 'The package ships components, but "exports" has no "svelte" condition to tell bundlers so.',
			fix: 'Add a "svelte" condition, after "types" and before "default", to each entry that leads to a component.',
			at: { key: ['exports'] }
		}
	];
}

function fieldProblems({ manifest }: Model): Problem[] {
	const field = manifest.svelte;
	if (typeof field !== 'string') return [];
	const at = { key: ['svelte'] };
	const roots = exportTargets(manifest).filter(({ subpath }) => subpath === '.');
	if (roots.length === 0) {
		return [
			{
				rule: 'svelte-field-no-root',
				message: 'The "svelte" field offers a root entry, but "exports" has no "." entry.',
				fix: `Add \`".": { "svelte": "./${normalise(field)}" }\` to "exports", or remove the field.`,
				at
			}
		];
	}
	if (roots.some((target) => matchStar(fileOf(target), normalise(field)) !== undefined)) return [];
	const expected = roots.find(({ conditions }) => conditions.includes('svelte')) ?? roots.at(-1)!;
	return [
		{
			rule: 'svelte-field-mismatch',
			message: `The "svelte" field is \`${field}\`, which is no target of the root export, so tools disagree on what the package is.`,
			fix: `Set the field to \`${expected.value}\`, or remove it.`,
			at
		}
	];
}
