import { defineRule, warning } from '../rule.ts';
import { uniqueByPosition } from '../server/shared/helper-calls.ts';
import { whenShown } from '../server/shared/shown.ts';

export default defineRule({
	id: 'browser-throws',
	summary:
		"The package's code throws in the browser, while what a server rendered is imported, hydrated or removed.",
	why: 'An error in an effect can leave the whole page without its handlers. Nothing is clicked or typed, and a throw for want of a prop, a context, data or the network is not reported. It needs Chrome or Chromium.',
	fix: 'Correct what throws.',
	variants: { usual: warning('Apps that show the component in the same way') },
	needs: ['browser'],
	yieldsToOthers: true,
	check: ({ browser }) =>
		uniqueByPosition(browser.throws).map((thrown) => {
			const { file, offset, kind, name, text, example, inDependency } = thrown;
			return {
				subject: name,
				example,
				message: `In the browser, ${inDependency ? 'a dependency that is called here' : 'this'} throws ${whenShown(thrown)}: ${text}.`,
				fix:
					kind === 'not-defined'
						? `Browsers have no \`${name}\`. Import or declare it, or guard it with \`typeof ${name} !== 'undefined'\`.`
						: 'Handle this case, or check the value before it is used.',
				at: { file, offset }
			};
		})
});
