import type { Severity } from '../core/finding.ts';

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
		summary: 'A file with code is saved as UTF-16.',
		why: 'The packager, bundlers and Node read it as UTF-8 and get nonsense.',
		fix: 'Save it as UTF-8.'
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
		why: 'Only Vite defines it; elsewhere reading a key of it throws.',
		fix: 'Import `BROWSER` and `DEV` from `esm-env`, or take the value as an argument.'
	},
	publint: {
		severity: 'error',
		summary: "One of publint's checks of the manifest and the packed files failed.",
		why: "These cover condition order, module formats and the like. The finding carries publint's code and severity, and its advice is a notice. What another rule here reports is left out.",
		fix: 'Follow the message; https://publint.dev/rules explains each code.'
	}
} satisfies Record<string, RuleInfo>;

export type RuleId = keyof typeof catalogue;
