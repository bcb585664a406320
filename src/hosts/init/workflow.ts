// The text of the workflow that `init` writes.
import { Document, isSeq, visit } from 'yaml';
import type { Manager } from '../../project/project.ts';
import type { Installation } from './installation.ts';
import type { ReleaseTool } from './releasing.ts';

export interface Job {
	installation: Installation;
	/** The folders to name, if the action would not find these packages from the repository's root. */
	packages?: string[];
}

export interface Setup {
	branch: string;
	releaseTool?: ReleaseTool;
	/** What `uses:` names where svelte-gate is not a dependency. */
	action: string;
	/** One for each folder that has an install of its own. */
	jobs: Job[];
}

type Step = Record<string, unknown>;

/** An install must not leave a new lockfile behind, which the gate would report as an uncommitted change. */
const installCommands: Record<Manager, Record<Installation['lockfile'], string>> = {
	npm: { kept: 'npm ci', ignored: 'npm install', none: 'npm install --no-package-lock' },
	pnpm: {
		kept: 'pnpm install --frozen-lockfile',
		ignored: 'pnpm install --no-frozen-lockfile',
		none: 'pnpm install --no-lockfile'
	},
	'yarn-classic': {
		kept: 'yarn install --frozen-lockfile',
		ignored: 'yarn install',
		none: 'yarn install --no-lockfile'
	},
	yarn: {
		kept: 'yarn install --immutable',
		ignored: 'yarn install --no-immutable',
		none: 'yarn install --no-immutable'
	},
	bun: { kept: 'bun install --frozen-lockfile', ignored: 'bun install', none: 'bun install --no-save' }
};

export const installCommandOf = ({ manager, lockfile }: Installation): string =>
	installCommands[manager][lockfile];

const againstBase = "${{ github.event_name == 'pull_request' && 'base' || 'none' }}";

/** For the tools with which a pull request can declare a breaking change. With any other, it would fail with no remedy. */
export const releaseInputs: Partial<Record<ReleaseTool, Record<string, string>>> = {
	changesets: { against: againstBase },
	'release-please': {
		against: againstBase,
		release:
			"${{ (contains(github.event.pull_request.title, '!:') || contains(github.event.pull_request.body, 'BREAKING CHANGE:')) && 'major' || '' }}"
	}
};

const unlessEmpty = (inputs: Record<string, unknown>): Record<string, unknown> | undefined =>
	Object.values(inputs).some((value) => value !== undefined) ? inputs : undefined;

/** A major is written as a number. `9.10` is not, since YAML would read it as 9.1. */
const asInput = (version?: string): string | number | undefined =>
	/^\d+$/.test(version ?? '') ? Number(version) : version;

function managerSteps({ manager, version, pinnedIn, hasYarnPath }: Installation): Step[] {
	if (manager === 'pnpm') {
		// The action refuses a version beside a `packageManager` field.
		const inputs = pinnedIn
			? { package_json_file: pinnedIn === 'package.json' ? undefined : pinnedIn }
			: { version: asInput(version) };
		return [{ uses: 'pnpm/action-setup@v6', with: unlessEmpty(inputs) }];
	}
	if (manager === 'bun')
		return [{ uses: 'oven-sh/setup-bun@v2', with: unlessEmpty({ 'bun-version': version }) }];
	if (manager === 'npm') return version ? [{ run: `npm install --global "npm@${version}"` }] : [];
	// A runner has Yarn 1, which hands over to the repository's own copy.
	if (manager === 'yarn-classic' || (hasYarnPath && !pinnedIn)) return [];
	return [
		// Node 25 and later come without Corepack.
		{ run: 'command -v corepack || npm install --global corepack' },
		{ run: 'corepack enable' },
		...(pinnedIn ? [] : [{ run: `corepack prepare "yarn@${version}" --activate` }])
	];
}

function jobOf({ installation, packages }: Job, { action, releaseTool }: Setup): Record<string, unknown> {
	const { folder, manager, lockfile, pinnedIn, node, gate } = installation;
	const inputs = {
		packages: packages?.join('\n'),
		// This Yarn cannot install without writing a lockfile.
		dirty: manager === 'yarn' && lockfile === 'none' ? 'ignore' : undefined,
		...(releaseTool && releaseInputs[releaseTool])
	};
	return {
		'runs-on': 'ubuntu-latest',
		// Corepack would add a `packageManager` field to package.json.
		env: manager === 'yarn' && !pinnedIn ? { COREPACK_ENABLE_AUTO_PIN: 0 } : undefined,
		steps: [
			{ uses: 'actions/checkout@v7' },
			{
				uses: 'actions/setup-node@v7',
				with: {
					...('file' in node
						? { 'node-version-file': node.file }
						: { 'node-version': asInput(node.version) }),
					// It turns itself on if package.json names npm, and fails without a lockfile in the root.
					'package-manager-cache':
						manager === 'npm' && (lockfile !== 'kept' || folder !== '.') ? false : undefined
				}
			},
			...managerSteps(installation),
			{ run: installCommandOf(installation), 'working-directory': folder === '.' ? undefined : folder },
			{ uses: gate ? `./${gate}` : action, with: unlessEmpty(inputs) }
		]
	};
}

export function renderWorkflow(setup: Setup): string {
	// An edited title or description may declare a breaking change.
	const titleEvents = { types: ['opened', 'edited', 'reopened', 'synchronize'] };
	const document = new Document(
		{
			name: 'svelte-gate',
			on: {
				// The filter is a pattern.
				push: { branches: [setup.branch.replace(/[+\]]|^!/g, '\\$&')] },
				pull_request: setup.releaseTool === 'release-please' ? titleEvents : null
			},
			permissions: { contents: 'read' },
			jobs: Object.fromEntries(
				setup.jobs.map((job, index) => [index === 0 ? 'gate' : `gate-${index + 1}`, jobOf(job, setup)])
			)
		},
		{ aliasDuplicateObjects: false }
	);
	visit(document, {
		Pair(_key, { key, value }) {
			if (isSeq(value)) value.flow = String(key) !== 'steps';
		}
	});
	return document.toString({ lineWidth: 0, nullStr: '', flowCollectionPadding: false, singleQuote: true });
}
