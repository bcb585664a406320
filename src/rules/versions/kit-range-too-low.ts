import { runtimeImports } from '../../collect/files/names.ts';
import { kitExports } from '../../collect/frameworks/tables.ts';
import { floorOf, isBefore } from '../../project/svelte-range.ts';
import { defineRule, error } from '../rule.ts';
import { usesOfAdded } from './shared/export-uses.ts';
import { kitRangeOf, kitUses } from './shared/kit-uses.ts';
import { rangeTooLow } from './shared/ranges.ts';

export default defineRule({
	id: 'kit-range-too-low',
	summary: 'The peer range allows a SvelteKit that lacks an `$app/*` module or name that is imported.',
	why: 'The install succeeds and the build fails. `$app/state`, for example, was added in 2.12. There is one finding, at the code that needs the newest release.',
	fix: 'Write the range that the finding gives.',
	variants: { usual: error('Apps on the oldest SvelteKit that the range allows') },
	needs: ['files'],
	check({ files, frameworks }) {
		const range = kitRangeOf(files);
		const floor = range === undefined ? undefined : floorOf(range);
		if (range === undefined || !floor) return [];
		const newer = frameworks?.get('@sveltejs/kit');
		const installed = newer && { version: newer.version, names: newer.values };
		return usesOfAdded(kitExports, installed, (releases) => kitUses(files, runtimeImports(files), releases))
			.filter(({ release }) => isBefore(floor, release))
			.map((use) => rangeTooLow(files, '@sveltejs/kit', range, use));
	}
});
