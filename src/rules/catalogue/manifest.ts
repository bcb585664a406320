// Rules about package.json and what it packs.
import { error, notice, warning } from './rule-info.ts';
import type { RuleInfo } from './rule-info.ts';

export const manifestRules = {
	'exports-missing': {
		summary: 'package.json has no `exports`.',
		why: 'Svelte tooling finds a library through `exports`, and without it every internal file is public.',
		fix: 'Add `exports` with `types`, `svelte` and `default` conditions. It hides every path that it does not list, so add `"./*": "./*"`, and an entry for each path that users import without an extension.',
		exempt: 'packager',
		variants: {
			usual: error(),
			plain: notice('The package has no component and no rune')
		}
	},
	'exports-svelte-condition': {
		summary: 'Components are exported, but `exports` has no `svelte` condition.',
		why: 'The condition tells bundler plugins that the package must go through the Svelte compiler.',
		fix: 'Add a `svelte` condition after `types`.',
		exempt: 'packager',
		variants: { usual: error() }
	},
	'exports-target-missing': {
		summary: '`exports` or another entry field points at a file that does not exist.',
		why: 'Importing that entry fails. An entry is one finding, under however many conditions it is gone.',
		fix: 'Correct the path, or make the build write the file.',
		variants: {
			usual: error('Whoever imports that entry'),
			case: error('Whoever imports that entry on Linux', 'The file is there in another letter case'),
			unused: notice('A pattern matches nothing, or `exports` overrides the field')
		}
	},
	'exports-target-unpacked': {
		summary: '`exports` or another entry field points at a file that would not be published.',
		why: 'It works in the repository and fails once installed.',
		fix: 'Add the file or its folder to `files`.',
		variants: {
			usual: error('Whoever imports that entry'),
			'publish-config': error(
				'Whoever imports that entry',
				'`publishConfig` has other entry points, which this package manager does not apply'
			),
			unused: notice('`exports` overrides the field')
		}
	},
	'files-pattern': {
		summary: 'A pattern in `files` packs a needed file here, but not under npm 12 or Bun.',
		why: 'They match a glob such as `*.svelte` in the root folder only, so the release breaks on the day that another tool packs it.',
		fix: 'Name the folder in the pattern, as in `src/**/*.svelte`.',
		variants: {
			usual: warning('Whoever installs a release that npm 12 or Bun packed'),
			excluded: warning(
				'Whoever installs a release that Bun packed',
				'One pattern excludes the file and another takes it back'
			)
		}
	},
	'svelte-field-no-root': {
		summary: 'There is a `svelte` field but no root export.',
		why: 'Tools that read the field can import the package by its name, and tools that read `exports` cannot.',
		fix: 'Add a `"."` export for the same file.',
		exempt: 'packager',
		variants: { usual: warning() }
	},
	'svelte-field-mismatch': {
		summary: 'The `svelte` field matches no target of the root export.',
		why: 'Current tools follow `exports` and old ones the field, so the same import gives different files.',
		fix: 'Point both at the same file.',
		exempt: 'packager',
		variants: { usual: warning() }
	},
	'svelte-undeclared': {
		summary: 'The package uses Svelte and does not declare it.',
		why: 'Package managers cannot warn an app whose Svelte is the wrong version.',
		fix: 'Add `svelte` to `peerDependencies`.',
		exempt: 'packager',
		variants: {
			usual: warning(),
			'any-version': notice('No syntax needs a recent Svelte, and svelte-package is not used')
		}
	},
	'svelte-not-peer': {
		summary: 'Svelte is in `dependencies` and not in `peerDependencies`.',
		why: 'An app can end up with two copies, which share neither context nor reactivity.',
		fix: 'Move it to `peerDependencies`, with a range of every version that works.',
		variants: { usual: warning('webpack apps whose Svelte is outside the range, and so is not shared') }
	},
	'side-effects-drop-css': {
		summary: '`sideEffects` does not cover a stylesheet, or a module that imports one and may be skipped.',
		why: 'Production builds drop the import, and the styles with it. A bundler skips an unlisted module whose own code is not used, such as an `index.js` that re-exports, so `"**/*.css"` alone does not keep what that imports.',
		fix: 'List `"**/*.css"` in `sideEffects`, with the modules that the finding names.',
		variants: {
			usual: warning('webpack apps, in production builds'),
			importer: warning(
				'Every app, in production builds',
				'The stylesheet is listed, and a module on the way to it is not'
			)
		}
	},
	'install-script-dev-tool': {
		summary: 'An install script needs a dev dependency or an unpublished file.',
		why: "It runs on consumers' machines, where the install then fails.",
		fix: 'Move it to `prepare`.',
		variants: { usual: error('Whoever installs the package with its scripts') }
	},
	'dependency-local': {
		summary:
			'A dependency would be published with a local protocol, or is a private package of the workspace.',
		why: '`file:`, `link:` and `portal:` mean nothing elsewhere, and npm and Yarn 1 do not rewrite `workspace:` or `catalog:`.',
		fix: 'Write a version range of a published package.',
		variants: {
			usual: error('Whoever installs the package'),
			private: error('Whoever installs the package', 'The dependency is a private package of the workspace')
		}
	},
	'lfs-pointer': {
		summary: 'A packed file is a Git LFS pointer, and not the contents that it stands for.',
		why: 'Whatever is published from this checkout has a few lines of text in place of the file. The gate cannot know how the job that publishes checks out, so it is a warning.',
		fix: 'Set `lfs: true` on actions/checkout, or run `git lfs pull`.',
		variants: { usual: warning('Every app that uses the file') }
	},
	'tests-packed': {
		summary: 'Tests or stories would be published.',
		why: 'They add to every download, and break nobody. There is one notice for a folder or a pattern of names. A module of such a name that is exported or imported is not a test.',
		fix: 'Exclude them in `files`.',
		variants: { usual: notice() }
	},
	'files-unreached': {
		summary:
			'Examples, benchmarks, tool configs or faulty files would be published, and no entry point leads to them.',
		why: 'No consumer loads them, so their faults break nobody and are not listed. There is one notice for a folder. Sources that ship beside their build are left alone.',
		fix: 'Exclude them in `files`.',
		variants: { usual: notice() }
	},
	publint: {
		summary: "One of publint's checks of the manifest and the packed files failed.",
		why: "These cover condition order, module formats and the like. The finding carries publint's code. What another rule here reports is left out.",
		fix: 'Follow the message; https://publint.dev/rules explains each code.',
		variants: {
			usual: notice('Any other code, or a file that only bundlers load'),
			EXPORTS_VALUE_INVALID: error(
				'Node and webpack users of that entry',
				'A target does not start with `./`'
			),
			BIN_FILE_NOT_EXECUTABLE: error('Whoever runs the command', 'A command has no shebang'),
			EXPORTS_DEFAULT_SHOULD_BE_LAST: warning(
				'Those for whom the hidden file is meant',
				'`default` hides a later condition that leads to another file'
			),
			EXPORTS_MISSING_ROOT_ENTRYPOINT: warning(
				'Whoever imports the package by its name',
				'`main` or `module` has no match in `exports`'
			),
			EXPORTS_GLOB_NO_DEPRECATED_SUBPATH_MAPPING: warning('Node users of those entries', 'A key ends in `/`'),
			FILE_INVALID_FORMAT: warning(
				'Node users of that entry',
				'A `.js` file that Node loads is not in the format that `type` declares'
			),
			FILE_INVALID_EXPLICIT_FORMAT: warning(
				'Node users of that entry',
				'A `.mjs` or `.cjs` file that Node loads is in the other format'
			)
		}
	}
} satisfies Record<string, RuleInfo>;
