import { defineRule, error } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';
import { uniqueByPosition } from './shared/helper-calls.ts';
import { importThrows } from './shared/throws.ts';

export default defineRule({
	id: 'ssr-commonjs-import',
	summary: 'A name or a default is imported that Node cannot find in a CommonJS dependency.',
	why: 'Bundlers allow it in the browser, but a server loads the dependency through Node, which throws.',
	fix: 'Write `import * as whole`, and take the name from `(whole.default ?? whole)`.',
	variants: {
		usual: error('Node, and servers that leave the dependency to it'),
		default: error(
			'Every app that renders the component on a server',
			'A render calls a default that Node leaves wrapped in `exports`'
		)
	},
	needs: ['files', 'server'],
	check: (evidence) => [
		...importThrows(evidence).flatMap(({ file, offset, missing }) => {
			if (!missing?.commonJs) return [];
			const { specifier, name } = missing;
			return {
				subject: `${specifier} ${name}`,
				message: `\`${specifier}\` is CommonJS, and Node finds no export \`${name}\` in it, so this import throws on a server.`,
				fix: `Write \`import * as whole from '${specifier}'\` and take \`${name}\` from \`(whole.default ?? whole)\`, or use an ES module build. A default import fails where a bundler picks a build that has none.`,
				at: { file, offset }
			};
		}),
		...uniqueByPosition(evidence.server.wrappedDefaults).map(
			({ file, offset, specifier, local }): RuleFinding<'default'> => ({
				variant: 'default',
				subject: specifier,
				message: `\`${specifier}\` is CommonJS, so in Node \`${local}\` is its whole \`exports\` object and not its default export, and rendering on a server throws.`,
				fix: `Use \`(${local}.default ?? ${local})\`, or an ES module build.`,
				at: { file, offset }
			})
		)
	]
});
