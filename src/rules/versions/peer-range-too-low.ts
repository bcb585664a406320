import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'peer-range-too-low',
	summary: 'The peer range admits a Svelte that is too old for the shipped code.',
	why: "The install succeeds and the build or the page breaks. The floor comes from syntax, runes, imports of Svelte's modules, the types that declarations take from them, and the peer ranges of installed dependencies. An export that the installed Svelte has, and the newest release that svelte-gate knows lacks, needs more than that release. There is one finding, at what needs the most. Entries named for a version, such as `./svelte5`, are left out. So are a module's rune whose failure is caught, and members of `import * as svelte` that are used only after a check.",
	fix: 'Write the range that the finding gives, or do without what needs it. `--fix` never drops a major version.',
	variants: {
		usual: error('Apps on the oldest Svelte that the range admits'),
		dependency: error('Apps on the oldest Svelte that the range admits', 'A dependency needs more'),
		lowered: error('Apps on a Svelte before 5.31', 'The build moved state into a constructor'),
		typescript: warning('Svelte 4 apps without a TypeScript preprocessor', 'A script ships as TypeScript'),
		'form-default': warning('Forms in apps on a Svelte before 5.6', '`defaultValue` or `defaultChecked`'),
		types: warning(
			'TypeScript users on the oldest Svelte, for whom the type becomes `any`',
			'Only a type needs more'
		),
		optional: notice('A dependency needs more, of a Svelte that it calls optional')
	},
	needs: ['files'],
	check: notYetMoved('peer-range-too-low')
});
