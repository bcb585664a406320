// Rules about shipped code and styles.
import { error, notice, warning } from './rule-info.ts';
import type { RuleInfo } from './rule-info.ts';

export const codeRules = {
	'file-encoding': {
		summary: 'A file with code, or package.json, is saved in a form that the tools cannot read.',
		why: 'The packager, bundlers and Node read UTF-16 as UTF-8 and get nonsense. Node refuses a package.json in Latin-1, and the packager one with a byte-order mark.',
		fix: 'Save it as plain UTF-8.',
		variants: { usual: error('Every app that uses the file') }
	},
	'compile-error': {
		summary: 'A shipped component or module does not compile or parse.',
		why: "Consumers compile what you ship, for client and server and without your preprocessors, so their build fails. The finding carries the compiler's code.",
		fix: 'Correct the source line. If the source is fine, the build changed it: check the preprocessors and the `target` in tsconfig.json.',
		variants: {
			usual: error('Every app, when it is built'),
			lowered: error('Every app, when it is built', 'The build moved a rune out of its class field')
		}
	},
	'compile-warning': {
		summary: 'The Svelte compiler warns about a shipped component or module.',
		why: "Consumers get the fault and cannot mend it, though vite-plugin-svelte 4 and later do not show them the warning. `svelte-ignore` comments and the project's `warningFilter` and `onwarn` are honoured. Each line is annotated, and text and Markdown group the warnings by code.",
		fix: 'Correct the source line, or put a `svelte-ignore` comment before it.',
		exempt: 'tool',
		variants: {
			usual: warning(),
			tarball: notice("In a tarball, which lacks the author's filter")
		}
	},
	'compile-error-svelte-5': {
		summary:
			'The peer range admits Svelte 5, an older Svelte is installed, and the bundled Svelte 5 refuses a file.',
		why: 'Your own build never meets the compiler that many consumers have. Svelte 5 is stricter, about HTML structure above all.',
		fix: 'Correct the source line, or take Svelte 5 out of the range.',
		variants: { usual: error('Every Svelte 5 app, when it is built') }
	},
	'peer-range-too-low': {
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
		}
	},
	'svelte-export-removed': {
		summary: 'A value is imported that Svelte 5 no longer exports, and the peer range admits Svelte 5.',
		why: 'The import fails. `SvelteComponent`, for one, is now a type only.',
		fix: 'Use `import type`, or replace it.',
		variants: { usual: error('Every Svelte 5 app') }
	},
	'svelte-bundled': {
		summary: 'What Svelte apps import is compiled, and holds its own copy of Svelte.',
		why: "Its components need the state of the copy inside, which the app's Svelte never sets up. Other faults of that file are not reported. A bundle of custom elements is fine.",
		fix: 'Ship the components as source, as svelte-package does.',
		variants: {
			usual: error('Every Svelte 5 app that renders one of the components'),
			old: notice('The range does not admit Svelte 5')
		}
	},
	'class-component-api': {
		summary:
			'`new App(...)`, `App.render`, `$set`, `$on` or `$destroy` is used, and the peer range admits Svelte 5.',
		why: "Components are functions in Svelte 5. A file that checks Svelte's version is left alone.",
		fix: 'Use `mount`, `unmount` and `render`. Svelte 4 lacks them, so check the version first if the range allows it.',
		variants: {
			usual: error('Svelte 5 apps that run the line'),
			render: error('Svelte 5 apps that run the line', '`App.render`'),
			instance: error(
				'Svelte 5 apps that run the line',
				'`$set`, `$on` or `$destroy` on a mounted component'
			),
			parameter: warning('Callers who hand in a Svelte 5 component', 'The same on a parameter')
		}
	},
	'component-not-imported': {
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
		}
	},
	'runes-in-plain-module': {
		summary: 'A rune is used in a file that does not end in `.svelte.js`.',
		why: 'Svelte does not compile that file, so the rune throws when it runs.',
		fix: 'Rename the file, and keep any path by which apps import it.',
		variants: { usual: error('Every app that runs the line') }
	},
	'runes-module-typescript': {
		summary: 'A `.svelte.ts` file ships as TypeScript.',
		why: "Svelte's module compiler reads JavaScript only, so Vite fails to pre-bundle the package.",
		fix: 'Build with svelte-package.',
		variants: { usual: error("Vite's dev server") }
	},
	'legacy-components': {
		summary: 'Some components use syntax that is an error in runes mode.',
		why: 'They do not compile in apps that set `runes: true` for everything. There is one notice for the package.',
		fix: 'If the range starts at Svelte 5, migrate them or set the option `runes` to false in each. Svelte 4 compiles neither, so leave them while the range allows it.',
		variants: { usual: notice() }
	},
	'style-language': {
		summary: 'A shipped `<style>` still has a `lang`.',
		why: 'Consumers need that preprocessor.',
		fix: 'Preprocess styles while packaging, or remove the attribute from plain CSS.',
		variants: {
			usual: warning('Apps that use `vitePreprocess` and lack that preprocessor'),
			unreadable: error('Apps that lack that preprocessor', 'The style is not valid CSS'),
			postcss: notice('Plain CSS is marked as PostCSS')
		}
	},
	'style-tailwind': {
		summary: '`@apply` or `@tailwind` was left in a shipped component.',
		why: 'Browsers ignore it.',
		fix: 'Run Tailwind while packaging, or write plain CSS.',
		variants: {
			usual: warning('Apps without Tailwind, in which the styles are lost'),
			declared: notice('Tailwind is a declared dependency'),
			mixin: notice('It is a CSS mixin, as in `@apply --name`, which the app is meant to expand')
		}
	},
	'style-global': {
		summary: '`<style global>` ships with rules that are still scoped.',
		why: 'Only svelte-preprocess knows the attribute. The compiler scopes the rules, and drops those that match nothing in the component.',
		fix: 'Wrap the selectors in `:global(...)`.',
		variants: {
			usual: warning('Apps without svelte-preprocess, in which the rules apply to this component alone')
		}
	}
} satisfies Record<string, RuleInfo>;
