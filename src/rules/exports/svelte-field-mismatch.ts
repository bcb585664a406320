import { normalise } from '../../base/paths.ts';
import { exportTargets, fileOf, matchStar } from '../../project/targets.ts';
import { defineRule, warning } from '../rule.ts';
import { leadsToSvelteFiles } from './shared/entries.ts';

export default defineRule({
	id: 'svelte-field-mismatch',
	summary: 'The `svelte` field matches no target of the root export.',
	why: 'Current tools follow `exports` and old ones the field, so the same import gives different files.',
	fix: 'Point both at the same file: the one that leads to the components, not a compiled bundle.',
	exempt: 'packager',
	variants: { usual: warning() },
	needs: ['files'],
	check({ files }) {
		const { manifest, packed } = files;
		const field = manifest.svelte;
		if (typeof field !== 'string') return [];
		const roots = exportTargets(manifest).filter(({ subpath }) => subpath === '.');
		const expected = roots.find(({ conditions }) => conditions.includes('svelte')) ?? roots.at(-1);
		if (!expected || roots.some((target) => matchStar(fileOf(target), normalise(field)) !== undefined))
			return [];
		const isCondition = expected.conditions.includes('svelte');
		const mayBeBundle =
			packed.has(normalise(field)) &&
			!leadsToSvelteFiles(files, fileOf(expected)) &&
			(!isCondition || leadsToSvelteFiles(files, normalise(field)));
		const condition = `\`"svelte": "./${normalise(field)}"\``;
		return [
			{
				subject: field,
				message: `The "svelte" field is \`${field}\`, but the "." entry of "exports" does not point at that file. Old tools read the field and current ones read "exports", so they load different files.`,
				fix: mayBeBundle
					? `Keep the field, and write ${condition} in the "." entry, after "types" and before the other conditions. \`${expected.value}\` leads to no component that an app could compile.`
					: `Set the field to \`${expected.value}\`.`,
				at: { key: ['svelte'] }
			}
		];
	}
});
