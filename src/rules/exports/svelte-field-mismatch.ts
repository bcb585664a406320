import { normalise } from '../../base/paths.ts';
import { exportTargets, fileOf, matchStar } from '../../project/targets.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'svelte-field-mismatch',
	summary: 'The `svelte` field matches no target of the root export.',
	why: 'Current tools follow `exports` and old ones the field, so the same import gives different files.',
	fix: 'Point both at the same file.',
	exempt: 'packager',
	variants: { usual: warning() },
	needs: ['files'],
	check({ files: { manifest } }) {
		const field = manifest.svelte;
		if (typeof field !== 'string') return [];
		const roots = exportTargets(manifest).filter(({ subpath }) => subpath === '.');
		const expected = roots.find(({ conditions }) => conditions.includes('svelte')) ?? roots.at(-1);
		if (!expected || roots.some((target) => matchStar(fileOf(target), normalise(field)) !== undefined))
			return [];
		return [
			{
				subject: field,
				message: `The "svelte" field is \`${field}\`, but the "." entry of "exports" does not point at that file. Old tools read the field and current ones read "exports", so they load different files.`,
				fix: `Set the field to \`${expected.value}\`.`,
				at: { key: ['svelte'] }
			}
		];
	}
});
