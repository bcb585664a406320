import { defineRule, warning } from '../rule.ts';
import { uniqueByPosition } from '../server/shared/helper-calls.ts';
import { whenShown } from '../server/shared/shown.ts';

export default defineRule({
	id: 'html-nesting-invalid',
	summary:
		"One of the package's components puts an element of another inside one that HTML does not allow it in.",
	why: "The compiler sees one file at a time, so only a render shows it. The browser moves the inner element while it parses the server's markup, and hydration then fails or the content jumps. Nesting that an example itself writes is not reported.",
	fix: 'Use another element for one of the two, or put them side by side.',
	variants: { usual: warning('Apps that render it on a server and hydrate it') },
	needs: ['app'],
	check: ({ app }) =>
		uniqueByPosition(app.nestings).map((nesting) => {
			const { file, offset, parent, child, childFile, example } = nesting;
			return {
				subject: `${parent} ${child}`,
				example,
				message: `This \`<${parent}>\` holds the \`<${child}>\` of ${childFile}, ${whenShown(nesting)}. HTML does not allow that, so the browser rearranges the server's markup, and hydration may fail.`,
				fix: `Use another element for the \`<${parent}>\` or the \`<${child}>\`, or put them side by side.`,
				at: { file, offset }
			};
		})
});
