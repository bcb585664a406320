// Rules about what shipped files import.
import { error, notice, warning } from './rule-info.ts';
import type { RuleInfo } from './rule-info.ts';

export const importRules = {
	'import-missing': {
		summary:
			'An import names a file that is not in the package, or an entry that the package or an installed dependency does not export.',
		why: "The consumer's build fails. This rule and the other `import-` rules about files also follow `@import`, `url()` and `new URL(..., import.meta.url)`, where the path starts with `./` or `../`.",
		fix: 'Correct the path, or make the build write the file.',
		variants: {
			usual: error('Every app, when it is built'),
			url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`'),
			self: error(
				'Every app, when it is built',
				'The package imports itself by an entry that it does not export'
			),
			dependency: error('Every app, when it is built', 'A dependency does not export the entry')
		}
	},
	'import-name-missing': {
		summary: 'A name is imported that its module does not export at run time.',
		why: "The consumer's build or page fails. Most often the name is a type, imported without `type`. The package's own files are read for this, and a dependency's names are found by the server import.",
		fix: 'Correct the name, or write `type` before it.',
		variants: { usual: error('Every app, when it is built or the page loads') }
	},
	'import-unpacked': {
		summary: 'An import names a file that exists but would not be published.',
		why: 'It works in the repository and fails once installed.',
		fix: 'Make `files`, or the ignore file, let it through.',
		variants: {
			usual: error('Every app, when it is built'),
			url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`')
		}
	},
	'import-outside': {
		summary: 'An import leaves the library folder.',
		why: 'The packager copies only that folder, so the path leads nowhere in the output.',
		fix: 'Move the file into the library folder.',
		variants: {
			usual: error('Every app, when it is built'),
			url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`')
		}
	},
	'import-case': {
		summary: 'An import differs from the file in letter case.',
		why: 'It works on macOS and Windows and fails on Linux. The gate finds it on any system.',
		fix: 'Write the specifier that the finding gives.',
		variants: {
			usual: error('Every app that is built on Linux'),
			url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`')
		}
	},
	'file-case-collision': {
		summary: 'Two packed files differ only in letter case.',
		why: 'One overwrites the other on a file system that ignores case.',
		fix: 'Rename one of them.',
		variants: {
			usual: error('Apps on macOS and Windows'),
			types: warning('TypeScript users on macOS and Windows', 'Only declarations collide')
		}
	},
	'import-specifier': {
		summary: 'An import has no extension, names a folder, or ends in `.ts`.',
		why: 'Vite fills in what is left out. Node does not, and webpack not in a file that is declared to be a module.',
		fix: 'Write the specifier that the finding gives. `"moduleResolution": "NodeNext"` makes TypeScript insist on it.',
		variants: {
			usual: warning('webpack apps', 'From a `.mjs` file, or a `.js` file under `"type": "module"`'),
			node: warning(
				'Node, and servers that leave the package to it',
				'From another file that Node loads as a module'
			),
			fatal: error('Every app, when it is built', 'A `.ts` ending, or a component without `.svelte`'),
			url: warning('Every page that needs the file, in the browser', 'In a `url()` or `new URL()`'),
			lenient: notice('From a component, or another file that only bundlers load')
		}
	},
	'import-alias': {
		summary: 'An alias, such as `~/x` or `$lib/x`, was left in the output.',
		why: "Only your own tools know it. The packager rewrites the Svelte config's aliases, but not those of tsconfig.json or Vite.",
		fix: 'Write a relative path, or declare the alias where the packager reads it.',
		variants: {
			usual: error('Every app, when it is built'),
			subpath: error('Every app, when it is built', 'A `#` import leads to no published file'),
			types: warning('TypeScript users, for whom the types become `any`', 'Only types need it')
		}
	},
	'import-undeclared': {
		summary: 'A package is imported that is not declared, or only in `devDependencies`.',
		why: 'Consumers do not get it, unless hoisting happens to put it within reach. Self-references, `#` imports, built-ins and optional peers are fine.',
		fix: 'Add it to `dependencies` or `peerDependencies`.',
		variants: {
			usual: error(
				'Every app under an install without hoisting. With npm, those in which nothing else brings the package along'
			),
			types: warning('TypeScript users, for whom the types become `any`', 'Only types need it'),
			caught: warning(
				'Apps that lack the package, when they are built',
				'The code catches the failure of the import'
			)
		}
	},
	'import-svelte-internal': {
		summary: '`svelte/internal` is imported.',
		why: 'In Svelte 5 the import throws. What lies below `svelte/internal/` is private, and may change in any release.',
		fix: "Use Svelte's public API, and ship components uncompiled.",
		variants: {
			usual: error('Every Svelte 5 app'),
			compiled: warning(
				'Every app that renders on a server',
				'The file is a component that was compiled for the browser'
			),
			private: notice('`svelte/internal/*`, or a range without Svelte 5')
		}
	},
	'kit-undeclared': {
		summary: 'Shipped code imports `$app/*`, `$env/*` or `@sveltejs/kit`, and Kit is not declared.',
		why: 'The import fails in every app without SvelteKit, and nothing tells its authors beforehand.',
		fix: 'Add `@sveltejs/kit` to `peerDependencies`, or take the value as a prop.',
		variants: {
			usual: error('Every app without SvelteKit'),
			environment: error('Every app without SvelteKit', 'Only `browser` or `dev` is imported'),
			types: warning('TypeScript users without SvelteKit', 'Only types need Kit')
		}
	},
	'kit-environment-only': {
		summary: '`$app/environment` or `$app/env` is the only reason to need Kit.',
		why: 'It shuts out apps without SvelteKit for the sake of two flags.',
		fix: 'Import `BROWSER` and `DEV` from `esm-env`.',
		variants: { usual: warning('Every app without SvelteKit') }
	},
	'server-file-unguarded': {
		summary:
			'In a package that depends on Kit, a `.server.` file or one in a `server` folder reaches no server-only import.',
		why: 'Kit keeps such files out of the browser by name only in apps. In a package, nothing stops browser code from importing them. Helpers that can only be reached through another server file are not reported.',
		fix: "Add `import '$app/server';`, unless the file is also used outside Kit.",
		exempt: 'packager',
		variants: { usual: warning() }
	},
	'import-meta-env': {
		summary: 'Shipped code reads `import.meta.env`.',
		why: 'Vite defines it, and recent webpack a few keys such as `DEV`. Elsewhere reading a key throws. A guarded read, such as `import.meta.env?.DEV`, is fine.',
		fix: 'Import `BROWSER` and `DEV` from `esm-env`, or take the value as an argument.',
		variants: { usual: warning('Node, and apps whose bundler does not define the key') }
	}
} satisfies Record<string, RuleInfo>;
