import { constructsOf } from '../../collect/files/model.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'component-not-imported',
	summary:
		'A component, action, transition, animation or snippet is used that is neither imported nor declared.',
	why: 'Svelte 5 compiles it without a warning, and rendering throws.',
	fix: 'Import it.',
	variants: {
		usual: error('Every app that renders the component'),
		dropped: error(
			'Every app that renders the component',
			'The source has the import, and the build dropped it'
		)
	},
	needs: ['files'],
	check: ({ files, sources }) =>
		constructsOf(files, 'undeclared').map(({ file, offset, detail: name }) => {
			const inSource = sources?.get(file);
			if (inSource && !inSource.some(({ kind, detail }) => kind === 'undeclared' && detail === name)) {
				return {
					variant: 'dropped',
					subject: name,
					cause: 'dropped',
					message: `The source has \`${name}\`, but the build dropped it, so the component throws. TypeScript removes an import that only the markup uses.`,
					fix: 'Set `"verbatimModuleSyntax": true` in tsconfig.json, or in the options of the preprocessor that strips the types. Every import then stays, so write `import type` for those of types.',
					at: { file, offset }
				};
			}
			return {
				subject: name,
				cause: `${file} ${name}`,
				message: `\`${name}\` is neither imported nor declared, so the component throws.`,
				fix: `Import \`${name}\` in the component's script.`,
				at: { file, offset }
			};
		})
});
