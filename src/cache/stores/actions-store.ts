import fs from 'node:fs';
import path from 'node:path';
import { withScratchFolder } from '../../base/cleanup.ts';
import { GateError } from '../../base/errors.ts';
import { isFolder } from '../../base/paths.ts';
import { bundleFile } from '../../base/process/bundle.ts';
import { run } from '../../base/process/run.ts';
import { lastLines } from '../../base/words.ts';
import type { Store } from './store.ts';

const secondsPerCall = 90;

/**
 * The Actions cache service. `@actions/cache` runs in a child process, in a scratch folder that it
 * takes for the workspace: so the cached path is the same on every runner, a call can be timed out,
 * and the library's warnings use up none of the step's ten annotations.
 */
export class ActionsStore implements Store {
	/** After one time-out, the other packages of a workspace do not each wait for theirs. */
	private timedOut = false;

	open<Value>(prefixes: string[], read: (entry: string) => Promise<Value>): Promise<Value | undefined> {
		return withScratchFolder(async (dir) => {
			await this.call(dir, ['restore', ...prefixes]);
			const entry = path.join(dir, 'entry');
			return isFolder(entry) ? read(entry) : undefined;
		});
	}

	save(key: string, write: (entry: string) => void): Promise<void> {
		return withScratchFolder(async (dir) => {
			const entry = path.join(dir, 'entry');
			fs.mkdirSync(entry);
			write(entry);
			await this.call(dir, ['save', key]);
		});
	}

	private async call(dir: string, args: string[]): Promise<void> {
		if (this.timedOut) throw new GateError('the cache service did not answer earlier');
		const env = { ...process.env, GITHUB_WORKSPACE: dir, RUNNER_TEMP: dir };
		const exit = await run([process.execPath, bundleFile('cache-client.js'), ...args], {
			cwd: dir,
			env,
			seconds: secondsPerCall
		});
		this.timedOut = exit.timedOut;
		if (exit.timedOut) throw new GateError(`the cache service did not answer in ${secondsPerCall} s`);
		// The library reports most failures as a warning, and then carries on as if it had missed.
		const warning = /^::(?:warning|error)::(.*)$/m.exec(exit.output)?.[1];
		if (warning || exit.status !== 0) throw new GateError(warning ?? lastLines(exit.output, 1));
	}
}
