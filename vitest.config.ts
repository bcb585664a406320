import os from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
	test: {
		include: ['__tests__/**/*.test.ts'],
		globalSetup: '__tests__/support/setup.ts',
		// Tests wait for child processes, so each core can take a file.
		maxWorkers: os.availableParallelism(),
		tags: [{ name: 'thorough', description: 'Left out of `npm run test:quick`.' }],
		testTimeout: 180_000,
		hookTimeout: 600_000
	}
});
