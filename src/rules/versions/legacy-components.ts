import { constructsOf } from '../../collect/files/model.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { compiles } from '../code/shared/diagnostics.ts';
import { defineRule, notice } from '../rule.ts';
import { allowsSvelte4 } from './shared/ranges.ts';

export default defineRule({
	id: 'legacy-components',
	summary: 'Some components use syntax that is an error in runes mode.',
	why: 'They do not compile in apps that set `runes: true` for everything. There is one notice for the package.',
	fix: 'If the range starts at Svelte 5, migrate them or set the option `runes` to false in each. Svelte 4 compiles neither, so leave them while the range allows it.',
	variants: { usual: notice() },
	needs: ['files'],
	check({ files }) {
		if (!allowsSvelte5(files.manifest)) return [];
		const fix = allowsSvelte4(files)
			? 'Leave such components as they are while you support Svelte 4, which compiles neither runes nor the option `runes`. Such apps can limit runes mode to their own files. `svelte-gate migration` shows what a move to Svelte 5 takes.'
			: 'Add `<svelte:options runes={false} />` to each such component, or migrate it; `svelte-gate migration` shows what that takes.';
		return constructsOf(files, 'legacy')
			.filter(({ file }) => compiles(files, file))
			.map(({ file, offset, detail }) => ({
				subject: 'legacy',
				group: 'legacy',
				message: `This component uses legacy syntax, such as \`${detail}\`, which does not compile in apps that force runes mode on their dependencies.`,
				fix,
				at: { file, offset }
			}));
	}
});
