import { features } from '../../base/syntax/svelte-features.ts';
import type { FeatureId } from '../../base/syntax/svelte-features.ts';
import { constructsOf } from '../../collect/files/model.ts';
import { declares } from '../../project/manifest.ts';
import { isBefore } from '../../project/svelte-range.ts';
import { hasSvelteFiles } from '../exports/shared/entries.ts';
import { defineRule, nearestKey, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'svelte-undeclared',
	summary: 'The package uses Svelte and does not declare it.',
	why: 'Package managers cannot warn an app whose Svelte is the wrong version.',
	fix: 'Add `svelte` to `peerDependencies`.',
	exempt: 'packager',
	variants: {
		usual: warning(),
		'any-version': notice('No syntax needs a recent Svelte, and svelte-package is not used')
	},
	needs: ['files'],
	check({ files }) {
		if (declares(files.manifest, 'svelte')) return [];
		const importsSvelte = files.edges.some(
			({ resolution }) => resolution.kind === 'package' && resolution.name === 'svelte'
		);
		if (!importsSvelte && !hasSvelteFiles(files)) return [];
		const { scripts = {}, devDependencies = {} } = files.manifest;
		const usesPackager =
			'@sveltejs/package' in devDependencies ||
			Object.values(scripts).some((script) => script.includes('svelte-package'));
		// An app's own Svelte is found in any case. What is lost is the warning that it is too old.
		const needsRecentSvelte = constructsOf(files, 'feature').some(
			({ detail }) => !isBefore(features[detail as FeatureId].since, '4.0.0')
		);
		return [
			{
				variant: usesPackager || needsRecentSvelte ? undefined : 'any-version',
				subject: 'svelte',
				message: 'The package uses Svelte, but does not declare it as a peer dependency.',
				fix: 'Add "svelte" to "peerDependencies", with the versions that you support.',
				at: nearestKey(files, 'peerDependencies', 'dependencies', 'devDependencies')
			}
		];
	}
});
