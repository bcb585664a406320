import { groupBy } from '../../base/lists.ts';
import { isForConsumers, isForTypes } from '../../collect/files/entries.ts';
import { componentsOf } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { filesRunBy } from '../../collect/files/server-entries.ts';
import { exportTargets } from '../../project/targets.ts';
import type { Target } from '../../project/targets.ts';
import { defineRule, error, warning } from '../rule.ts';
import type { ManifestChange } from '../rule.ts';
import { hasExports } from './shared/targets.ts';

export default defineRule({
	id: 'exports-svelte-condition',
	summary: 'Components are exported, but `exports` has no `svelte` condition.',
	why: 'The condition tells bundler plugins that the package must go through the Svelte compiler.',
	fix: 'Add a `svelte` condition after `types`.',
	exempt: 'packager',
	variants: {
		usual: error(),
		field: warning(undefined, 'There is a `svelte` field, which makes Vite compile the package all the same')
	},
	needs: ['files'],
	check({ files }) {
		if (!hasExports(files.manifest) || componentsOf(files).length === 0) return [];
		if (exportTargets(files.manifest).some(({ conditions }) => conditions.includes('svelte'))) return [];
		const hasField = Boolean(files.manifest.svelte);
		return [
			{
				variant: hasField ? 'field' : undefined,
				subject: 'exports',
				message: `The package ships components, but "exports" has no "svelte" condition to tell bundlers so.${hasField ? ' Vite still goes by the "svelte" field, which is deprecated.' : ''}`,
				fix: 'Add a "svelte" condition, after "types" and before "default", to each entry that leads to a component.',
				changes: addSvelteConditions(files),
				at: { key: ['exports'] }
			}
		];
	}
});

/** All entries or none: one `svelte` condition silences this rule, so a partial fix would hide the rest. */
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
