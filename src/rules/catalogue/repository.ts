// Rules about the repository and its build.
import { error, notice, warning } from './rule-info.ts';
import type { RuleInfo } from './rule-info.ts';

export const repositoryRules = {
	'workspace-dirty': {
		summary: 'A file differs from the commit before the build starts.',
		why: 'What is checked would not be what the commit holds. The `dirty` option decides the severity.',
		fix: 'Commit the file, ignore it in git, or list it under `allow-dirty`.',
		exempt: 'repository',
		variants: { usual: error() }
	},
	'build-failed': {
		summary: 'The script that packages the library failed.',
		why: 'There is nothing to publish. The finding is at the faulty source line where that can be found, and otherwise at the script.',
		fix: 'Correct what the message names.',
		exempt: 'repository',
		variants: { usual: error() }
	},
	'build-mutates-source': {
		summary: 'The build changed, created or deleted a file that git does not ignore.',
		why: 'The published package would match no commit, and a second build could give another result.',
		fix: 'Write generated files to an ignored folder, or commit them up to date.',
		exempt: 'repository',
		variants: { usual: error() }
	},
	'build-moves-head': {
		summary: 'HEAD moved while the package was being checked.',
		why: 'The result belongs to neither commit for certain, so it is not cached.',
		fix: 'Keep commits and checkouts out of the packaging script.',
		variants: { usual: notice() }
	},
	'secret-packed': {
		summary: 'A `.env` file, a private key or a registry token would be published.',
		why: 'Whoever installs the package can read it, and a release cannot be taken back. Templates such as `.env.example`, public keys and certificates are fine. Code and documents are not searched, and no report quotes the file.',
		fix: 'Keep the file out of the package. If a release already has it, replace the credentials.',
		exempt: 'disclosure',
		variants: { usual: error() }
	},
	'files-negation': {
		summary: '`files` has a negated pattern, and the package manager is Yarn 1.',
		why: 'Yarn 1 then packs the whole folder, with the files that git ignores. If one of them holds credentials, the finding is `secret-packed` instead.',
		fix: 'Remove the `!` patterns, or publish with another package manager.',
		variants: { usual: notice() }
	},
	'legacy-syntax-added': {
		summary: 'A change adds Svelte 4 syntax. Only the migration report gives it, and only with a base.',
		why: "It undoes the migration's progress. The finding's code is the kind of construct.",
		fix: 'Use the replacement that the finding names.',
		exempt: 'repository',
		variants: { usual: warning() }
	},
	typecheck: {
		summary: 'svelte-check reports a fault. It runs only with the `typecheck` option.',
		why: "The finding has svelte-check's severity and TypeScript's code. What the gate reports itself is not repeated, and compiler warnings in files that do not ship come as `compile-warning`.",
		fix: 'Correct the source line.',
		exempt: 'tool',
		variants: { usual: error() }
	}
} satisfies Record<string, RuleInfo>;
