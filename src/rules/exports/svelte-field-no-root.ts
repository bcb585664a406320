import { normalise } from '../../base/paths.ts';
import { exportTargets } from '../../project/targets.ts';
import { defineRule, warning } from '../rule.ts';
import { hasExports } from './shared/targets.ts';

export default defineRule({
	id: 'svelte-field-no-root',
	summary: 'There is a `svelte` field but no root export.',
	why: 'Tools that read the field can import the package by its name, and tools that read `exports` cannot.',
	fix: 'Add a `"."` export for the same file.',
	exempt: 'packager',
	variants: { usual: warning() },
	needs: ['files'],
	check({ files: { manifest } }) {
		if (typeof manifest.svelte !== 'string' || !hasExports(manifest)) return [];
		if (exportTargets(manifest).some(({ subpath }) => subpath === '.')) return [];
		return [
			{
				subject: 'svelte',
				message: 'The "svelte" field names a root entry, but "exports" has no "." entry.',
				fix: `Add \`".": { "svelte": "./${normalise(manifest.svelte)}" }\` to "exports".`,
				at: { key: ['svelte'] }
			}
		];
	}
});
