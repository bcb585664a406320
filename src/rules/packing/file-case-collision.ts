import { kindOf } from '../../base/file-kinds.ts';
import { groupBy } from '../../base/lists.ts';
import { listSome } from '../../base/words.ts';
import { defineRule, error, warning } from '../rule.ts';

export default defineRule({
	id: 'file-case-collision',
	summary: 'Two packed files differ only in letter case.',
	why: 'One overwrites the other on a file system that ignores case.',
	fix: 'Rename one of them.',
	variants: {
		usual: error('Apps on macOS and Windows'),
		types: warning('TypeScript users on macOS and Windows', 'Only declarations collide')
	},
	needs: ['files'],
	check({ files: { packed, reached } }) {
		const collisions = [...groupBy(packed, (file) => file.toLowerCase()).values()].filter(
			(names) => names.length > 1 && names.some((file) => reached.has(file))
		);
		// Where modules collide, their declarations and maps do too.
		return [...groupBy(collisions, ([file]) => stemOf(file!)).values()].map((related) => {
			const names = related.find(([file]) => kindOf(file!) && kindOf(file!) !== 'declaration') ?? related[0]!;
			const onlyTypes = kindOf(names[0]!) === 'declaration';
			return {
				variant: onlyTypes ? 'types' : undefined,
				subject: names.join(' '),
				cause: names[0],
				message: `${listSome(names)} differ only in letter case, so one overwrites the other on macOS and Windows.`,
				fix: onlyTypes
					? 'Rename one of the sources: `Tabs.svelte` and `tabs.svelte.ts` give such a pair.'
					: 'Rename one of them. If users import it by its path, keep that path as a key of "exports".',
				at: { file: names.findLast((file) => reached.has(file))! }
			};
		});
	}
});

const stemOf = (file: string): string => file.toLowerCase().replace(/(\.d\.ts|\.js)(\.map)?$/, '');
