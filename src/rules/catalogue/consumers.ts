// Rules about the Kit, the compiler options and the bundler that an app may have.
import { error, notice, warning } from './rule-info.ts';
import type { RuleInfo } from './rule-info.ts';

export const consumerRules = {
	'kit-range-too-low': {
		summary: 'The peer range admits a SvelteKit that lacks an `$app/*` module or name that is imported.',
		why: 'The install succeeds and the build fails. `$app/state`, for one, came with 2.12. There is one finding, at what needs the most.',
		fix: 'Write the range that the finding gives.',
		variants: { usual: error('Apps on the oldest SvelteKit that the range admits') }
	},
	'kit-export-removed': {
		summary:
			'The peer range admits a SvelteKit in which an imported `$app/*` module or name no longer works.',
		why: 'In Kit 3 the stores of `$app/stores` throw, and `$app/paths` has no `base`. An open range, such as `>=2`, admits it.',
		fix: 'Use what took its place, or write the range that the finding gives.',
		variants: { usual: error('Apps on the newest SvelteKit that the range admits') }
	},
	'await-needs-flag': {
		summary: '`await` is used in markup, in a `$derived` or at the top of a component.',
		why: 'The app compiles your components with its own options, and refuses this without `experimental.async`.',
		fix: 'Use an `{#await}` block. If the package is only for apps with the flag, say so and turn the rule off.',
		variants: { usual: warning('Apps without `experimental.async`, when they are built') }
	},
	'optional-peer-required': {
		summary: 'The root entry leads to a static import of an optional peer.',
		why: 'Bundlers resolve every import before they drop unused code, so the peer is not optional for anybody.',
		fix: 'Make the peer a required one. Or, in a major release, move the code that needs it to an entry of its own.',
		variants: { usual: error('Every app without that peer') }
	},
	'import-worker-query': {
		summary: "One of the package's files is imported with `?worker` or `?sharedworker`.",
		why: 'Vite knows the query in a build, but not when its dev server pre-bundles a package.',
		fix: "Write `new Worker(new URL('./job.js', import.meta.url), { type: 'module' })`.",
		variants: { usual: warning("Vite's dev server") }
	},
	'import-computed': {
		summary: "An `import()` of the package's own files has a variable in its path.",
		why: "Vite expands such a path in an app's own code, but not in node_modules, so the files are never bundled. Only what a component or a `svelte` condition leads to is reported.",
		fix: 'Write one `import()` with a plain string for each file.',
		variants: { usual: warning('Vite apps that run the line, in production builds') }
	},
	'side-effects-drop-script': {
		summary: '`sideEffects` does not cover a script that is imported only for what it does.',
		why: 'Bundlers drop the import in production builds. A script counts if, on loading, it changes a global or an import, calls an import for no result, or imports a stylesheet or a package bare.',
		fix: 'Add the files that the finding names to `sideEffects`.',
		variants: { usual: warning('Every app, in production builds') }
	},
	'side-effects-undeclared': {
		summary: 'The root entry re-exports several modules, and package.json has no `sideEffects`.',
		why: 'Bundlers must then keep whatever each module does on loading, and its styles, for an app that uses only one.',
		fix: 'Write the list that the finding gives: the stylesheets, the scripts that do something on loading, and the modules that lead to either and would be skipped.',
		variants: { usual: notice() }
	},
	'style-unminifiable': {
		summary: "Lightning CSS refuses a shipped stylesheet or a component's styles.",
		why: "Vite 8 minifies with it, and stops at a rule that browsers would only skip. The check uses the project's own `lightningcss`, from 1.30, which Vite 8 brings along. CSS modules, and styles written for Tailwind or PostCSS, are left out.",
		fix: 'Correct the rule, or remove it.',
		variants: { usual: error('Every Vite 8 app that uses the styles, when it is built') }
	},
	'exports-default-condition': {
		summary: 'An entry other than the root needs no compiler, and has only a `svelte` condition.',
		why: 'Node, and tools that do not know Svelte, cannot import it although they could run it.',
		fix: 'Add a `default` condition for the same file.',
		variants: { usual: notice() }
	},
	'source-map-incomplete': {
		summary: 'A source map names a source that is neither published nor inside the map.',
		why: "Debuggers have nothing to show, and Vite's dev server warns. Maps of declarations are left alone.",
		fix: 'Set `inlineSources`, publish the sources, or leave the maps out.',
		variants: { usual: notice() }
	}
} satisfies Record<string, RuleInfo>;
