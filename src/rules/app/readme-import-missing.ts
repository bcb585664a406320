import { listSome } from '../../base/words.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'readme-import-missing',
	summary: 'A `svelte` block of the README imports a name or an entry that the package lacks.',
	why: 'It is the first code that a new user copies, and it does not build.',
	fix: 'Correct the example, or export what it imports.',
	variants: { usual: warning('Whoever copies the example') },
	needs: ['readme'],
	check: ({ readme }) =>
		readme.map(({ readme: source, point, specifier, name, known }) => {
			const choices = listSome(
				known.toSorted().map((each) => `\`${each}\``),
				5
			);
			return {
				subject: `${specifier} ${name ?? ''}`.trim(),
				example: source,
				message:
					name === undefined
						? `This example imports \`${specifier}\`, which is not in the package's \`exports\`.`
						: `This example imports ${name === 'default' ? 'a default' : `\`${name}\``} from \`${specifier}\`, which has no such export.`,
				fix:
					known.length > 0
						? `Import one that exists (${choices}), or export this one.`
						: 'Remove the import, or export this one.',
				at: { source, point }
			};
		})
});
