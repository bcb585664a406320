// Rules about what runs on import, and about rendering on a server.
import { error, notice, warning } from './rule-info.ts';
import type { RuleInfo } from './rule-info.ts';

export const serverRules = {
	'ssr-import-throws': {
		summary: 'Importing an entry point on a server throws.',
		why: 'Every server-rendered page that imports the entry fails, whether or not it shows the component. Each entry is imported in Node, and module-level browser globals are also found by reading the code. An entry that needs Kit or a bundler feature is not imported, and is listed as skipped.',
		fix: 'Move the work into a function, or guard it with `BROWSER` from `esm-env`.',
		variants: {
			usual: error('Every app that renders on a server'),
			dependency: error('Every app that renders on a server', 'A dependency throws'),
			cycle: error('Every app', 'A cycle of imports reads a value before it is set'),
			subpath: warning('Apps that import that entry on a server', 'The root entry does not lead there')
		}
	},
	'ssr-commonjs-import': {
		summary: 'A name or a default is imported that Node cannot find in a CommonJS dependency.',
		why: 'Bundlers allow it in the browser, but a server loads the dependency through Node, which throws.',
		fix: 'Write `import * as whole`, and take the name from `(whole.default ?? whole)`.',
		variants: {
			usual: error('Node, and servers that leave the dependency to it'),
			default: error(
				'Every app that renders the component on a server',
				'A render calls a default that Node leaves wrapped in `exports`'
			)
		}
	},
	'ssr-browser-global': {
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
		}
	},
	'effect-orphan': {
		summary: 'An `$effect` runs when its module is imported, outside any component or `$effect.root`.',
		why: 'The browser throws `effect_orphan` before the app starts. A server drops effects, so rendering there shows nothing of it.',
		fix: 'Wrap it in `$effect.root`, or let a component make the call.',
		variants: { usual: error('Every app that loads the module in a browser') }
	}
} satisfies Record<string, RuleInfo>;
