import os from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
	test: {
		include: ['__tests__/**/*.test.ts'],
		globalSetup: '__tests__/support/setup.ts',
		// Tests wait for child processes, so each core can take a file.
		maxWorkers: os.availableParallelism(),
		testTimeout: 180_000,
		hookTimeout: 600_000
	}
});
