// Each test is in one of three tiers: that of its file, unless a tag moves it to a later one.
import os from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import type { TestSpecification } from 'vitest/node';

const filesOf = (names: string[]) => names.map((name) => `__tests__/${name}.test.ts`);

/** These run from `src`, without the bundle. */
const quick = filesOf([
	'rules/**/*',
	'api/{declared,markup,properties,section}',
	'architecture',
	'build-plan',
	'migration/inventory',
	'partial/affected',
	'properties',
	'publint-parts',
	'report-length',
	'systems',
	'witnesses/catalogue'
]);

/** These need a browser, Git LFS, another Node or other package managers, try many generated inputs, or go through many cases of a feature that `npm test` tries too. */
const slow = filesOf([
	'witnesses/consumers/*',
	'api/{against,registry}',
	'causes',
	'changing-inputs',
	'faults',
	'inputs-key',
	'new-rule',
	'partial/builds',
	'pull-request',
	'checkouts',
	'fix/properties',
	'lean-v8',
	'like-vite',
	'managers',
	'managers-layouts',
	'migration/{differential,html,libraries}'
]);

/** With the quick tests, what `npm run test:portable` runs. None may rest on POSIX commands, signals or file modes. */
const portable = filesOf([
	'action',
	'app/options',
	'assembled',
	'cache',
	'explain',
	'monorepo',
	'options',
	'tarball'
]);

/** Longest first. */
const longest = filesOf([
	'witnesses/consumers/vite-build',
	'inputs-key',
	'witnesses/consumers/node',
	'pull-request',
	'witnesses/consumers/vite-server',
	'witnesses/consumers/webpack',
	'build',
	'managers-layouts',
	'migration/libraries',
	'faults',
	'rules/server',
	'cache',
	'partial/builds',
	'scripts',
	'fix/action'
]);

/** In a fresh checkout Vitest orders files by size, and a long one that starts late leaves the other cores idle. */
class LongestFirst extends BaseSequencer {
	override async sort(files: TestSpecification[]) {
		const first = longest.flatMap((name) => files.filter(({ moduleId }) => moduleId.endsWith(`/${name}`)));
		return [...new Set([...first, ...(await super.sort(files))])];
	}
}

const shared = {
	tags: [
		{ name: 'bundle', description: 'Starts the bundle, so `npm run test:quick` leaves it out.' },
		{ name: 'slow', description: 'Left out of `npm test` too. `npm run test:all` runs it.' }
	],
	testTimeout: 300_000,
	hookTimeout: 600_000
};

export default defineConfig(({ mode }) => ({
	test: {
		...shared,
		globalSetup: '__tests__/support/setup.ts',
		// One file more than there are cores, to use the time in which another waits for a retry, a time limit or a download.
		maxWorkers: os.availableParallelism() + 1,
		sequence: { sequencer: LongestFirst },
		projects: [
			// Not isolated, so that a worker loads the compiler and TypeScript once for all of its files.
			{ test: { ...shared, name: 'quick', include: quick, isolate: false } },
			{
				test: {
					...shared,
					name: 'bundle',
					include: mode === 'portable' ? portable : filesOf(['**/*']),
					exclude: [...quick, ...slow]
				}
			},
			{ test: { ...shared, name: 'slow', include: slow } }
		]
	}
}));
