import type { Severity } from '../findings/finding.ts';

export interface RuleInfo {
	severity: Severity;
	summary: string;
	why: string;
	fix: string;
}

/** Every rule id. Ids are public and never change. docs/rules.md is generated from this. */
export const catalogue = {
	'workspace-dirty': {
		severity: 'error',
		summary: 'A file differs from the commit before the build starts.',
		why: 'What is checked would not be what the commit holds. The `dirty` option decides the severity.',
		fix: 'Commit the file, ignore it in git, or list it under `allow-dirty`.'
	},
	'build-failed': {
		severity: 'error',
		summary: 'The script that packages the library failed.',
		why: 'There is nothing to publish. The finding is at the faulty source line where that can be found, and otherwise at the script.',
		fix: 'Correct what the message names.'
	},
	'build-mutates-source': {
		severity: 'error',
		summary: 'The build changed, created or deleted a file that git does not ignore.',
		why: 'The published package would match no commit, and a second build could give another result.',
		fix: 'Write generated files to an ignored folder, or commit them up to date.'
	},
	'build-moves-head': {
		severity: 'notice',
		summary: 'HEAD moved while the package was being checked.',
		why: 'The result belongs to neither commit for certain, so it is not cached.',
		fix: 'Keep commits and checkouts out of the packaging script.'
	},
	'file-encoding': {
		severity: 'error',
		summary: 'A file with code, or package.json, is saved in a form that the tools cannot read.',
		why: 'The packager, bundlers and Node read UTF-16 as UTF-8 and get nonsense. The packager also fails on a byte-order mark in package.json.',
		fix: 'Save it as plain UTF-8.'
	},
	'compile-error': {
		severity: 'error',
		summary: 'A shipped component or module does not compile or parse.',
		why: "Consumers compile what you ship, for client and server and without your preprocessors, so their build fails. The finding carries the compiler's code.",
		fix: 'Correct the source line. If the source is fine, the build changed it: check the preprocessors and the `target` in tsconfig.json.'
	},
	'compile-warning': {
		severity: 'warning',
		summary: 'The Svelte compiler warns about a shipped component or module.',
		why: "Consumers get the fault and cannot mend it. `svelte-ignore` comments and the project's `warningFilter` and `onwarn` are honoured.",
		fix: 'Correct the source line, or put a `svelte-ignore` comment before it.'
	},
	'exports-missing': {
		severity: 'error',
		summary: 'package.json has no `exports`.',
		why: 'Svelte tooling finds a library through `exports`, and without it every internal file is public.',
		fix: 'Add `exports` with `types` and `svelte` conditions.'
	},
	'exports-svelte-condition': {
		severity: 'error',
		summary: 'Components are exported, but `exports` has no `svelte` condition.',
		why: 'The condition tells bundler plugins that the package must go through the Svelte compiler.',
		fix: 'Add a `svelte` condition after `types`.'
	},
	'exports-target-missing': {
		severity: 'error',
		summary: '`exports` or another entry field points at a file that does not exist.',
		why: 'Importing that entry fails. It is a warning for a pattern that matches nothing, and for a `main` or `module` that `exports` overrides.',
		fix: 'Correct the path, or make the build write the file.'
	},
	'exports-target-unpacked': {
		severity: 'error',
		summary: '`exports` or another entry field points at a file that would not be published.',
		why: 'It works in the repository and fails once installed.',
		fix: 'Add the file or its folder to `files`.'
	},
	'svelte-field-no-root': {
		severity: 'error',
		summary: 'There is a `svelte` field but no root export.',
		why: 'Tools that read the field can import the package by its name, and tools that read `exports` cannot.',
		fix: 'Add a `"."` export, or remove the field.'
	},
	'svelte-field-mismatch': {
		severity: 'error',
		summary: 'The `svelte` field matches no target of the root export.',
		why: 'The same import gives different files in different tools.',
		fix: 'Point both at the same file, or remove the field.'
	},
	'svelte-undeclared': {
		severity: 'warning',
		summary: 'The package uses Svelte and does not declare it.',
		why: 'Package managers cannot warn of a wrong version, and strict ones do not let the package see Svelte at all.',
		fix: 'Add `svelte` to `peerDependencies`.'
	},
	'kit-undeclared': {
		severity: 'error',
		summary: 'Shipped code imports `$app/*`, `$env/*` or `@sveltejs/kit`, and Kit is not declared.',
		why: 'The import fails in every app without SvelteKit, and nothing tells its authors beforehand. It is a warning where only types need Kit.',
		fix: 'Add `@sveltejs/kit` to `peerDependencies`, or take the value as a prop.'
	},
	'kit-environment-only': {
		severity: 'warning',
		summary: '`$app/environment` or `$app/env` is the only reason to need Kit.',
		why: 'It shuts out apps without SvelteKit for the sake of two flags.',
		fix: 'Import `BROWSER` and `DEV` from `esm-env`.'
	},
	'import-meta-env': {
		severity: 'warning',
		summary: 'Shipped code reads `import.meta.env`.',
		why: 'Only Vite defines it; elsewhere reading a key of it throws. A guarded read, such as `import.meta.env?.DEV`, is fine.',
		fix: 'Import `BROWSER` and `DEV` from `esm-env`, or take the value as an argument.'
	},
	'compile-error-svelte-5': {
		severity: 'error',
		summary:
			'The peer range admits Svelte 5, an older Svelte is installed, and the bundled Svelte 5 refuses a file.',
		why: 'Your own build never meets the compiler that many consumers have. Svelte 5 is stricter, about HTML structure above all.',
		fix: 'Correct the source line, or take Svelte 5 out of the range.'
	},
	'svelte-not-peer': {
		severity: 'warning',
		summary: 'Svelte is in `dependencies` and not in `peerDependencies`.',
		why: 'An app can end up with two copies, which share neither context nor reactivity.',
		fix: 'Move it to `peerDependencies`.'
	},
	'server-file-unguarded': {
		severity: 'warning',
		summary:
			'In a package that depends on Kit, a `.server.` file or one in a `server` folder reaches no server-only import.',
		why: 'Kit keeps such files out of the browser by name only in apps. In a package, nothing stops browser code from importing them. Helpers that can only be reached through another server file are not reported.',
		fix: "Add `import '$app/server';`."
	},
	'import-missing': {
		severity: 'error',
		summary:
			'An import names a file that is not in the package, or an entry that the package or an installed dependency does not export.',
		why: "The consumer's build fails. This rule and the other `import-` rules about files also follow `@import`, `url()` and `new URL(..., import.meta.url)`, where the path starts with `./` or `../`. A broken URL fails only in the browser, so it is a warning.",
		fix: 'Correct the path, or make the build write the file.'
	},
	'import-name-missing': {
		severity: 'error',
		summary: 'A name is imported that its module does not export at run time.',
		why: "The consumer's build or page fails. Most often the name is a type, imported without `type`. The package's own files are read for this, and a dependency's names are found by the server import.",
		fix: 'Correct the name, or write `type` before it.'
	},
	'import-unpacked': {
		severity: 'error',
		summary: 'An import names a file that exists but would not be published.',
		why: 'It works in the repository and fails once installed.',
		fix: 'Make `files`, or the ignore file, let it through.'
	},
	'import-outside': {
		severity: 'error',
		summary: 'An import leaves the library folder.',
		why: 'The packager copies only that folder, so the path leads nowhere in the output.',
		fix: 'Move the file into the library folder.'
	},
	'import-case': {
		severity: 'error',
		summary: 'An import differs from the file in letter case.',
		why: 'It works on macOS and Windows and fails on Linux. The gate finds it on any system.',
		fix: 'Write the specifier that the finding gives.'
	},
	'file-case-collision': {
		severity: 'error',
		summary: 'Two packed files differ only in letter case.',
		why: 'One overwrites the other on macOS and Windows. It is a warning where only declarations collide.',
		fix: 'Rename one of them.'
	},
	'import-specifier': {
		severity: 'warning',
		summary: 'An import has no extension, names a folder, or ends in `.ts`.',
		why: 'Node and webpack need the exact file. It is an error where Vite does not find it either: `.ts`, or a component without `.svelte`.',
		fix: 'Write the specifier that the finding gives. `"moduleResolution": "NodeNext"` makes TypeScript insist on it.'
	},
	'import-alias': {
		severity: 'error',
		summary: 'An alias, such as `~/x` or `$lib/x`, was left in the output.',
		why: "Only your own tools know it. The packager rewrites the Svelte config's aliases, but not those of tsconfig.json or Vite. It is a warning where only types need it.",
		fix: 'Write a relative path, or declare the alias where the packager reads it.'
	},
	'import-undeclared': {
		severity: 'error',
		summary: 'A package is imported that is not declared, or only in `devDependencies`.',
		why: "Consumers do not get it. It is a warning where only types need it, or where the import's failure is caught. Self-references, `#` imports, built-ins and optional peers are fine.",
		fix: 'Add it to `dependencies` or `peerDependencies`.'
	},
	'import-svelte-internal': {
		severity: 'error',
		summary: '`svelte/internal` is imported.',
		why: 'In Svelte 5 the import throws. It is a warning under a range without Svelte 5, and for `svelte/internal/*`, which is private and may change in any release.',
		fix: "Use Svelte's public API, and ship components uncompiled."
	},
	'peer-range-too-low': {
		severity: 'error',
		summary: 'The peer range admits a Svelte that is too old for the shipped code.',
		why: "The install succeeds and the build or the page breaks. The floor comes from syntax, runes, imports of Svelte's modules and the peer ranges of installed dependencies. There is one finding, at what needs the most. Entries named for a version, such as `./svelte5`, are left out. So are type imports, and members of `import * as svelte`, which is how a library asks what its Svelte has.",
		fix: 'Write the range that the finding gives.'
	},
	'svelte-export-removed': {
		severity: 'error',
		summary: 'A value is imported that Svelte 5 no longer exports, and the peer range admits Svelte 5.',
		why: 'The import fails. `SvelteComponent`, for one, is now a type only.',
		fix: 'Use `import type`, or replace it.'
	},
	'ssr-import-throws': {
		severity: 'error',
		summary: 'Importing an entry point on a server throws.',
		why: 'Every server-rendered page that uses the package fails, whether or not it shows the component. Each entry is imported in Node, and module-level browser globals are also found by reading the code. An entry that needs Kit or a bundler feature is not imported, and is listed as skipped.',
		fix: 'Move the work into a function, or guard it with `BROWSER` from `esm-env`.'
	},
	'ssr-commonjs-import': {
		severity: 'error',
		summary: 'A name is imported that Node cannot find in a CommonJS dependency.',
		why: 'Bundlers allow it in the browser, but a server loads the dependency through Node, which throws.',
		fix: 'Import the default export and take the name from it.'
	},
	'ssr-browser-global': {
		severity: 'error',
		summary:
			"A browser global is used without a guard in a component's set-up, its markup or `onDestroy`, or in a function or constructor of the package that those call.",
		why: 'All three run on the server. Any condition counts as a guard, and effects, handlers and `onMount` are fine. It is a warning in the default of a prop, and a notice in a component that reads context, whose parent may render it in the browser only.',
		fix: 'Move it into `onMount` or an effect, or guard it.'
	},
	'types-missing': {
		severity: 'warning',
		summary: 'A public module or component has no declaration.',
		why: "Consumers get `any` or a type error. The packager exits with 0 when TypeScript emits none, so the finding relays TypeScript's reason.",
		fix: 'Do as the reason says, which mostly means giving an export an explicit type.'
	},
	'types-unreachable': {
		severity: 'warning',
		summary: 'An entry has declarations that `exports` does not lead to.',
		why: 'TypeScript does not follow the `svelte` condition, and ignores the `types` field once there is `exports`.',
		fix: 'Put a `types` condition first in the entry.'
	},
	'types-unresolved': {
		severity: 'warning',
		summary: 'A declaration imports a file that a consumer in `bundler` mode cannot resolve.',
		why: 'With `skipLibCheck` the types silently become `any`. `A.svelte` pairs with `A.svelte.d.ts`.',
		fix: 'Ship the file, or correct the path.'
	},
	'types-absent': {
		severity: 'notice',
		summary: 'The package ships no types at all.',
		why: 'Consumers get no completion or checking of its API.',
		fix: 'Let svelte-package emit declarations, and add a `types` condition.'
	},
	'style-language': {
		severity: 'warning',
		summary: 'A shipped `<style>` still has a `lang`.',
		why: 'Consumers need that preprocessor. It is an error if the style is not valid CSS, and a notice for plain CSS marked as PostCSS.',
		fix: 'Preprocess styles while packaging, or remove the attribute.'
	},
	'style-tailwind': {
		severity: 'warning',
		summary: '`@apply` or `@tailwind` was left in a shipped component.',
		why: 'Browsers ignore it, so the styles are lost. It is a notice where Tailwind is a declared dependency.',
		fix: 'Run Tailwind while packaging, or write the classes in the markup.'
	},
	'runes-in-plain-module': {
		severity: 'error',
		summary: 'A rune is used in a file that does not end in `.svelte.js`.',
		why: 'Svelte does not compile that file, so the rune throws when it runs.',
		fix: 'Rename the file.'
	},
	'runes-module-typescript': {
		severity: 'error',
		summary: 'A `.svelte.ts` file ships as TypeScript.',
		why: "Svelte's module compiler reads JavaScript only, so Vite fails to pre-bundle the package.",
		fix: 'Build with svelte-package.'
	},
	'component-not-imported': {
		severity: 'error',
		summary:
			'A component, action, transition, animation or snippet is used that is neither imported nor declared.',
		why: 'Svelte 5 compiles it without a warning, and rendering throws.',
		fix: 'Import it.'
	},
	'class-component-api': {
		severity: 'error',
		summary:
			'`new App(...)`, `App.render`, `$set`, `$on` or `$destroy` is used, and the peer range admits Svelte 5.',
		why: "Components are functions in Svelte 5. It is an error where an import leads to a component, and a warning for these methods on a parameter. A file that checks Svelte's version is left alone.",
		fix: 'Use `mount`, `unmount` and `render`, or take Svelte 5 out of the range.'
	},
	'legacy-components': {
		severity: 'notice',
		summary: 'Some components use syntax that is an error in runes mode.',
		why: 'They do not compile in apps that set `runes: true` for everything. There is one notice for the package.',
		fix: 'Migrate them, or add `<svelte:options runes={false} />`.'
	},
	'side-effects-drop-css': {
		severity: 'warning',
		summary: '`sideEffects` does not cover a stylesheet that is imported or exported.',
		why: 'webpack and others drop the import in production builds, and the styles with it.',
		fix: 'Write `"sideEffects": ["**/*.css"]`.'
	},
	'install-script-dev-tool': {
		severity: 'error',
		summary: 'An install script needs a dev dependency or an unpublished file.',
		why: "It runs on consumers' machines, where the install then fails.",
		fix: 'Move it to `prepare`.'
	},
	'dependency-local': {
		severity: 'error',
		summary:
			'A dependency would be published with a local protocol, or is a private package of the workspace.',
		why: '`file:`, `link:` and `portal:` mean nothing elsewhere, and npm and Yarn 1 do not rewrite `workspace:` or `catalog:`.',
		fix: 'Write a version range of a published package.'
	},
	'tests-packed': {
		severity: 'warning',
		summary: 'A test or story would be published.',
		why: "It adds to every download and can confuse consumers' tools. A module of such a name that is exported or imported is not a test. A test's other faults are not reported.",
		fix: 'Exclude it in `files`.'
	},
	'legacy-syntax-added': {
		severity: 'warning',
		summary: 'A change adds Svelte 4 syntax. Only the migration report gives it, and only with a base.',
		why: "It undoes the migration's progress. The finding's code is the kind of construct.",
		fix: 'Use the replacement that the finding names.'
	},
	typecheck: {
		severity: 'error',
		summary: 'svelte-check reports a fault. It runs only with the `typecheck` option.',
		why: "The finding has svelte-check's severity and TypeScript's code. What the gate reports itself is not repeated, and compiler warnings in files that do not ship come as `compile-warning`.",
		fix: 'Correct the source line.'
	},
	publint: {
		severity: 'error',
		summary: "One of publint's checks of the manifest and the packed files failed.",
		why: "These cover condition order, module formats and the like. The finding carries publint's code and severity, and its advice is a notice. What another rule here reports is left out.",
		fix: 'Follow the message; https://publint.dev/rules explains each code.'
	}
} satisfies Record<string, RuleInfo>;

export type RuleId = keyof typeof catalogue;
