import os from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import type { TestSpecification } from 'vitest/node';

/** The files that take over a minute, longest first. */
const longest = [
	'witnesses/package',
	'witnesses/code',
	'inputs-key',
	'pull-request',
	'build',
	'fix/action',
	'partial/builds',
	'migration/libraries',
	'faults',
	'cache',
	'scripts',
	'checkouts',
	'managers-layouts',
	'managers'
];

/** In a fresh checkout Vitest goes by a file's size, and a long one that starts late leaves the other cores idle. */
class LongestFirst extends BaseSequencer {
	override async sort(files: TestSpecification[]) {
		const first = longest.flatMap((name) =>
			files.filter(({ moduleId }) => moduleId.endsWith(`/__tests__/${name}.test.ts`))
		);
		return [...new Set([...first, ...(await super.sort(files))])];
	}
}

export default defineConfig({
	test: {
		include: ['__tests__/**/*.test.ts'],
		globalSetup: '__tests__/support/setup.ts',
		// One file more than there are cores, to use the time in which another waits for a retry, a time limit or a download.
		maxWorkers: os.availableParallelism() + 1,
		sequence: { sequencer: LongestFirst },
		tags: [{ name: 'thorough' }, { name: 'bundle' }, { name: 'slow' }],
		testTimeout: 300_000,
		hookTimeout: 600_000
	}
});
