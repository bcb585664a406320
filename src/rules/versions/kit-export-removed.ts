import semver from 'semver';
import type { Model } from '../../collect/files/model.ts';
import { runtimeImports } from '../../collect/files/names.ts';
import { kitExports } from '../../collect/frameworks/tables.ts';
import { allowsSvelte5, capRange, floorOf, isBefore, svelteRangeOf } from '../../project/svelte-range.ts';
import { defineRule, error } from '../rule.ts';
import { kitRangeOf, kitUses } from './shared/kit-uses.ts';

/** What replaces a module's removed exports, and the first Kit and Svelte in which that works. */
const replacements: Record<string, { names: string; kit: string; svelte?: string } | undefined> = {
	'$app/stores': { names: '`$app/state`', kit: kitExports.added['$app/state']['*'], svelte: '5.0.0' },
	'$app/paths': { names: '`resolve` and `asset`', kit: kitExports.added['$app/paths'].resolve }
};

export default defineRule({
	id: 'kit-export-removed',
	summary: 'The peer range allows a SvelteKit in which an imported `$app/*` module or name no longer works.',
	why: 'In Kit 3 the stores of `$app/stores` throw, and `$app/paths` has no `base`. An open range, such as `>=2`, allows it.',
	fix: 'Use its replacement, or write the range that the finding gives.',
	variants: { usual: error('Apps on the newest SvelteKit that the range allows') },
	needs: ['files'],
	check({ files }) {
		const range = kitRangeOf(files);
		// No app has Kit 3 without Svelte 5.
		if (range === undefined || !allowsSvelte5(files.manifest)) return [];
		// A dynamic import may be the fallback for older releases.
		const imports = runtimeImports(files).filter(({ kind }) => kind === 'static');
		return kitUses(files, imports, kitExports.removed)
			.filter(({ release }) => semver.intersects(range, `>=${release}`, { loose: true }))
			.map(({ release, specifier, name, what, at }) => {
				const capped = capRange(range, release);
				const orCap = capped ? `, or write \`"@sveltejs/kit": "${capped}"\` in "peerDependencies"` : '';
				return {
					subject: `${specifier} ${name}`,
					cause: specifier,
					message: `${what} no longer works in SvelteKit ${release}, which the range \`${range}\` allows.`,
					fix: `${replacementOf(files, range, specifier)}${orCap}.`,
					at
				};
			});
	}
});

/** The replacement may itself be too new for the ranges, and would then break apps that work today. */
function replacementOf({ manifest }: Model, range: string, specifier: string): string {
	const replacement = replacements[specifier];
	if (!replacement) return 'Replace it';
	const isTooNew = (written: string | undefined, release: string | undefined): boolean =>
		written !== undefined && release !== undefined && isBefore(floorOf(written) ?? release, release);
	const floors = [
		...(isTooNew(range, replacement.kit) ? [`SvelteKit ${replacement.kit}`] : []),
		...(isTooNew(svelteRangeOf(manifest), replacement.svelte) ? [`Svelte ${replacement.svelte}`] : [])
	];
	const cost = floors.length > 0 ? ` and require ${floors.join(' and ')}, which drops older apps` : '';
	return `Use ${replacement.names} instead${cost}`;
}
