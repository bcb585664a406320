// Repositories of different shapes, and the workflow steps that `init` must write for each.
import { below, sourceFiles } from './library.ts';

const library = (manifest, files) => sourceFiles(files, manifest);
const gateAsDependency = { devDependencies: { 'svelte-gate': '^0.1.0' } };
const berryLock = (version) => ({ 'yarn.lock': `__metadata:\n  version: ${version}\n` });
const pnpmWorkspace = {
	'package.json': { private: true },
	'pnpm-workspace.yaml': 'packages: [packages/*]\n'
};

const node = 'actions/setup-node node-version=24';
const nodeWithoutCache = `${node} package-manager-cache=false`;
const gate = 'OWNER/svelte-gate';
const corepack = ['command -v corepack || npm install --global corepack', 'corepack enable'];
const against = "against=${{ github.event_name == 'pull_request' && 'base' || 'none' }}";

/** A step is its command, or its action without the version, followed by its inputs. The checkout is left out. */
export const shapes = {
	npm: [library({}, { 'package-lock.json': {} }), [node, 'npm ci', gate]],
	'npm without a lockfile': [
		library({ engines: { node: '>=18 <23' } }),
		['actions/setup-node node-version=22 package-manager-cache=false', 'npm install --no-package-lock', gate]
	],
	'a pinned npm whose lockfile git ignores': [
		library({ packageManager: 'npm@11.6.0' }, { 'package-lock.json': {}, '.gitignore': 'package-lock.json' }),
		[nodeWithoutCache, 'npm install --global "npm@11.6.0"', 'npm install', gate]
	],
	'a pinned pnpm, with .nvmrc and changesets': [
		library(
			{ packageManager: 'pnpm@10.4.1+sha512.abc' },
			{ 'pnpm-lock.yaml': "lockfileVersion: '9.0'", '.nvmrc': '22', '.changeset/config.json': {} }
		),
		[
			'actions/setup-node node-version-file=.nvmrc',
			'pnpm/action-setup',
			'pnpm install --frozen-lockfile',
			`${gate} ${against}`
		]
	],
	'pnpm by its lockfile': [
		library({}, { 'pnpm-lock.yaml': "lockfileVersion: '6.0'" }),
		[node, 'pnpm/action-setup version=8', 'pnpm install --frozen-lockfile', gate]
	],
	'a pnpm workspace without a lockfile, whose member depends on the gate': [
		{ ...pnpmWorkspace, ...below('packages/ui', library(gateAsDependency)) },
		[
			node,
			'pnpm/action-setup version=10',
			'pnpm install --no-lockfile',
			'./packages/ui/node_modules/svelte-gate'
		]
	],
	'an npm workspace that hoists the gate': [
		{
			'package.json': { workspaces: ['packages/*'] },
			'package-lock.json': {},
			...below('packages/ui', library(gateAsDependency))
		},
		[node, 'npm ci', './node_modules/svelte-gate']
	],
	'Yarn 1 with Volta': [
		library({ volta: { node: '22.1.0' } }, { 'yarn.lock': '# yarn lockfile v1' }),
		['actions/setup-node node-version-file=package.json', 'yarn install --frozen-lockfile', gate]
	],
	'a pinned Yarn with node_modules': [
		library(
			{ packageManager: 'yarn@4.9.1', ...gateAsDependency },
			{ ...berryLock(8), '.yarnrc.yml': 'nodeLinker: node-modules' }
		),
		[node, ...corepack, 'yarn install --immutable', './node_modules/svelte-gate']
	],
	"Yarn by its lockfile, under Plug'n'Play": [
		library(gateAsDependency, berryLock(6)),
		[node, ...corepack, 'corepack prepare "yarn@3" --activate', 'yarn install --immutable', gate]
	],
	'Yarn from the repository': [
		library({}, { ...berryLock(8), '.yarnrc.yml': 'yarnPath: .yarn/releases/yarn.cjs' }),
		[node, 'yarn install --immutable', gate]
	],
	'Yarn without a lockfile': [
		library({ packageManager: 'yarn@4.9.1' }),
		[node, ...corepack, 'yarn install --no-immutable', `${gate} dirty=ignore`]
	],
	'Bun with release-please': [
		library({ packageManager: 'bun@1.3.0' }, { 'bun.lock': '{}', '.release-please-manifest.json': {} }),
		[
			node,
			'oven-sh/setup-bun bun-version=1.3.0',
			'bun install --frozen-lockfile',
			`${gate} ${against} release=\${{ (contains(github.event.pull_request.title, '!:') || contains(github.event.pull_request.body, 'BREAKING CHANGE:')) && 'major' || '' }}`
		]
	],
	'two libraries in folders, with no workspace': [
		{
			...below('a b', library({ packageManager: 'pnpm@9.15.0' }, { 'pnpm-lock.yaml': '' })),
			...below('js/ui', library({}, { 'package-lock.json': {} }))
		},
		[
			node,
			'pnpm/action-setup package_json_file=a b/package.json',
			'pnpm install --frozen-lockfile in a b',
			`${gate} packages=a b`,
			nodeWithoutCache,
			'npm ci in js/ui',
			`${gate} packages=js/ui`
		]
	]
};
