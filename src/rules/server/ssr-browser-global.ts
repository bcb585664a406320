import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'ssr-browser-global',
	summary:
		"A browser global is used without a guard in a component's set-up, its markup or `onDestroy`, or in anything that those call.",
	why: 'All three run on the server. Each exported component is rendered with no props, and its code is read for what that does not reach. Any condition counts as a guard, except a plain test of a prop, or of whether `navigator` or `localStorage` exists. Effects, handlers and `onMount` are fine.',
	fix: 'Move it into `onMount` or an effect, or guard it.',
	variants: {
		usual: error('Every app that renders the component on a server'),
		destroy: error('Every app that renders the component on a server', 'In `onDestroy`'),
		default: warning('Apps that render it on a server without the prop', 'In the default of a prop'),
		branch: warning(
			'Apps that render it on a server with props that lead there',
			'Behind conditions that test props alone'
		),
		guard: warning(
			'Servers on a Node that defines the object: 21 for `navigator`, 25 for `localStorage`',
			'Guarded only by whether `navigator` or `localStorage` exists'
		),
		context: notice('The component reads context, so its parent may render it in the browser only')
	},
	needs: ['files'],
	check: notYetMoved('ssr-browser-global')
});
