import { publicTargets } from '../../project/targets.ts';
import { defineRule, nearestKey, notice } from '../rule.ts';
import { codeEntries, hasTypes } from './shared/entry-types.ts';

export default defineRule({
	id: 'types-absent',
	summary: 'The package ships no types at all.',
	why: 'Consumers get no completion or checking of its API.',
	fix: 'Let svelte-package emit declarations, and add a `types` condition.',
	variants: { usual: notice() },
	needs: ['files'],
	check({ files, declarations }) {
		if (codeEntries(files).length === 0 || hasTypes(files, declarations)) return [];
		// If package.json names types, the missing target is reported.
		if (
			publicTargets(files.manifest).some(
				({ field, conditions }) => /^typ/.test(field) || conditions.includes('types')
			)
		)
			return [];
		return [
			{
				subject: 'types',
				message:
					'The package ships no type declarations, so consumers get no completion or checking of its API.',
				fix: 'Let svelte-package emit them, from TypeScript or JSDoc, and add a "types" condition to "exports".',
				at: nearestKey(files, 'exports')
			}
		];
	}
});
