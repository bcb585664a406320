import { notYetMoved } from '../old/index.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'files-pattern',
	summary: 'A pattern in `files` packs a needed file here, but not under npm 12 or Bun.',
	why: 'They match a glob such as `*.svelte` in the root folder only, so the release breaks on the day that another tool packs it.',
	fix: 'Name the folder in the pattern, as in `src/**/*.svelte`.',
	variants: {
		usual: warning('Whoever installs a release that npm 12 or Bun packed'),
		excluded: warning(
			'Whoever installs a release that Bun packed',
			'One pattern excludes the file and another takes it back'
		)
	},
	needs: ['files'],
	check: notYetMoved('files-pattern')
});
