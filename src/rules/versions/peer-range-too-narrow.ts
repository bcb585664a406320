import semver from 'semver';
import { features } from '../../base/syntax/svelte-features.ts';
import type { Feature, FeatureId } from '../../base/syntax/svelte-features.ts';
import { componentsOf, constructsOf } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { svelteExports } from '../../collect/frameworks/tables.ts';
import { allowsSvelte5, isBefore, svelteRangeOf } from '../../project/svelte-range.ts';
import { defineRule, notice, warning } from '../rule.ts';
import { importedExports } from './shared/export-uses.ts';

const loosely = { loose: true, includePrerelease: true };

export default defineRule({
	id: 'peer-range-too-narrow',
	summary:
		'The peer range leaves out the Svelte that built the package, or Svelte 5 although that compiles it.',
	why: 'npm refuses to install a package beside a Svelte that its peer range leaves out.',
	fix: 'Write the range that the finding gives, or develop with a Svelte that the range allows.',
	variants: {
		usual: warning('Apps on the Svelte that built the package, when npm installs it'),
		'svelte-5': notice(
			'It leaves out Svelte 5, which compiles every component, and nothing is used that Svelte 5 removed'
		)
	},
	needs: ['files'],
	check({ files }) {
		const range = svelteRangeOf({ peerDependencies: files.manifest.peerDependencies });
		const installed = files.installed.get('svelte')?.version;
		if (range === undefined || !installed || !semver.valid(installed)) return [];
		// `peer-range-too-low` gives the range for that.
		if (!allowsSvelte5(files.manifest) && needsSvelte5(files)) return [];
		const at = { key: ['peerDependencies', 'svelte'] };
		const write = (wider: string): string => `write \`"svelte": "${wider}"\` in "peerDependencies"`;
		// A prerelease stands for its release, too.
		if (![installed, installed.replace(/-.*/, '')].some((each) => semver.satisfies(each, range, loosely))) {
			const covering = [`^${installed}`, `>=${installed}`].find(
				(each, index) =>
					semver.subset(range, each, { loose: true }) &&
					(index === 0 || semver.satisfies('999.0.0', range, loosely))
			);
			return [
				{
					subject: 'installed',
					message: `The range \`${range}\` leaves out Svelte ${installed}, which this project has installed. npm refuses to install the package beside that version.`,
					fix: `If the package works on it, ${write(covering ?? `${range} || ^${installed}`)}. Otherwise develop with a Svelte that the range allows.`,
					at
				}
			];
		}
		if (allowsSvelte5(files.manifest) || !mayWorkOnSvelte5(files)) return [];
		return [
			{
				variant: 'svelte-5',
				subject: 'svelte-5',
				message: `The range \`${range}\` leaves out Svelte 5, so npm refuses to install the package in a Svelte 5 app. Svelte 5 compiles every component.`,
				fix: `Try the package on Svelte 5, and ${write(`${range} || ^5.0.0`)}.`,
				at
			}
		];
	}
});

function needsSvelte5(model: Model): boolean {
	return constructsOf(model, 'feature').some(({ detail }) => {
		const { since, soft }: Feature = features[detail as FeatureId];
		return !soft && !isBefore(since, '5.0.0');
	});
}

function mayWorkOnSvelte5(model: Model): boolean {
	const { facts, edges, installed, manifest } = model;
	const components = componentsOf(model);
	return (
		components.length > 0 &&
		components.every((file) => facts.get(file)!.compilesWithSvelte5) &&
		[...facts.values()].every(({ classApi }) => classApi.length === 0) &&
		constructsOf(model, 'instance-method').length === 0 &&
		!edges.some(({ specifier, kind }) => specifier === 'svelte/internal' && kind !== 'type') &&
		importedExports(edges, svelteExports.removed).length === 0 &&
		Object.keys(manifest.dependencies ?? {}).every((name) =>
			allowsSvelte5({ peerDependencies: installed.get(name)?.peerDependencies })
		)
	);
}
