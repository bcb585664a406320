import { browserGlobals } from '../../base/syntax/global-names.ts';
import { defineRule, error, warning } from '../rule.ts';
import { uniqueByPosition } from './shared/helper-calls.ts';
import { whenShown } from './shared/shown.ts';

export default defineRule({
	id: 'ssr-render-throws',
	summary: "The package's code throws while a server renders an example, or a component that needs no props.",
	why: "The page fails with status 500. A throw is not reported if it comes from the example's own code, or if the render lacked something that a real app would give it: a prop with no default, a `load` function's data, a context, or the network.",
	fix: 'Correct what throws. Elements exist only in the browser, so read them in `onMount` or an effect.',
	variants: {
		usual: warning('Apps that render the component on a server in the same way'),
		undefined: error('Every app whose render reaches the line', 'A variable is not defined')
	},
	needs: ['server'],
	yieldsToOthers: true,
	check: ({ server }) =>
		uniqueByPosition(
			server.renderThrows.filter(({ kind, name }) => kind !== 'not-defined' || !browserGlobals.has(name))
		).map((thrown) => {
			const { file, offset, kind, name, text, example, inDependency } = thrown;
			const isUndefined = kind === 'not-defined' && !inDependency;
			return {
				variant: isUndefined ? ('undefined' as const) : undefined,
				subject: name,
				example,
				message: `Rendering on a server throws ${inDependency ? 'in a dependency that is called ' : ''}here, ${whenShown(thrown)}: ${text}.`,
				fix: isUndefined
					? `Import or declare \`${name}\`, or correct its spelling.`
					: 'Handle this case, or move the work into `onMount` or an effect if it needs an element.',
				at: { file, offset }
			};
		})
});
