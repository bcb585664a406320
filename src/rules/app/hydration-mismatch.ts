import { defineRule, warning } from '../rule.ts';
import { uniqueByPosition } from '../server/shared/helper-calls.ts';
import { whenShown } from '../server/shared/shown.ts';

const consequences: Record<string, string> = {
	hydration_html_changed:
		"This `{@html}` block has another value in the browser than on the server, and hydration keeps the server's",
	hydration_attribute_changed:
		"An attribute here has another value in the browser than on the server, and hydration keeps the server's"
};

export default defineRule({
	id: 'hydration-mismatch',
	summary: "In the browser, Svelte finds that a component's markup is not what the server rendered.",
	why: "Svelte then keeps the server's value, so the page shows the wrong thing, or it throws the server's markup away and renders again. It needs Chrome or Chromium.",
	fix: 'Start with the same value on both sides, and change it in `onMount` or an effect.',
	variants: { usual: warning('Apps that render it on a server and hydrate it') },
	needs: ['browser'],
	check: ({ browser }) =>
		uniqueByPosition(browser.mismatches).map((mismatch) => {
			const { file, offset, code, example } = mismatch;
			const what =
				consequences[code] ??
				"The browser does not find the server's markup here, so hydration fails and the page is rendered again";
			return {
				code,
				subject: code,
				example,
				message: `${what}. It happens ${whenShown(mismatch)}.`,
				fix: 'Render the same valid HTML on both sides at first, and change it in `onMount` or an effect.',
				at: { file, offset }
			};
		})
});
