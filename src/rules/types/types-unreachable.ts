import { printPath } from '../../base/json.ts';
import { uniqueBy } from '../../base/lists.ts';
import { declarationOf } from '../../collect/files/resolve.ts';
import { exportTargets } from '../../project/targets.ts';
import { defineRule, warning } from '../rule.ts';
import { exportedCode, lacksTypes } from './shared/entry-types.ts';

export default defineRule({
	id: 'types-unreachable',
	summary: 'An entry has declarations that `exports` does not lead to.',
	why: 'TypeScript does not follow the `svelte` condition, and ignores the `types` field once there is `exports`.',
	fix: 'Put a `types` condition first in the entry.',
	variants: { usual: warning('TypeScript users of that entry') },
	needs: ['files'],
	check({ files, declarations }) {
		const findings = exportedCode(files).flatMap((entry) => {
			const { file, subpath, target } = entry;
			const own = declarationOf(files.packed, file);
			if (!own || !lacksTypes(files, entry, declarations)) return [];
			const declaration = target.value.includes('*')
				? target.value.replace(/\.js$|$/, (ending) => (ending || file.endsWith('.svelte') ? '.d.ts' : ''))
				: `./${own}`;
			const misplaced = exportTargets(files.manifest).find(
				(each) =>
					each.subpath === target.subpath && each.conditions.join() === 'types' && each.value === declaration
			);
			return {
				subject: target.subpath,
				entry: subpath,
				message: `"${target.subpath}" has declarations, but TypeScript cannot find them through "exports", so importing it is a type error.`,
				fix: `Put \`"types": "${declaration}"\` first in this entry.`,
				changes: misplaced && [{ key: misplaced.path, moveTo: 'top' as const }],
				at: { key: target.path.slice(0, 2) }
			};
		});
		return uniqueBy(findings, ({ at }) => printPath(at.key));
	}
});
