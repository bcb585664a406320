import os from 'node:os';
import path from 'node:path';
import { lock } from 'proper-lockfile';
import { GateError, codeOf, messageOf } from '../base/errors.ts';
import { digest } from '../base/hash.ts';
import type { Log } from '../base/log.ts';

/** Set for project code, so that a build which calls the gate does not wait for itself. */
const lockVariable = 'SVELTE_GATE_ROOT';

/** Two runs in one work tree would remove each other's output, so the second waits for the first. */
export async function withLock<Value>(
	root: string,
	seconds: number,
	log: Log,
	work: () => Promise<Value>
): Promise<Value> {
	if (process.env[lockVariable] === root)
		throw new GateError(
			'The build calls svelte-gate, which would call the build again. Take that step out of the script.'
		);
	const options = {
		lockfilePath: path.join(os.tmpdir(), `svelte-gate-${digest(root)}.lock`),
		// How long a run that was killed outright holds up the next.
		stale: 20_000,
		onCompromised: (error: Error) =>
			log.info(`Another run may have started beside this one: ${messageOf(error)}`)
	};
	const release = await lock(root, options).catch((error) => {
		if (codeOf(error) !== 'ELOCKED') throw error;
		log.info('Another svelte-gate is running in this repository. Waiting for it.');
		return lock(root, {
			...options,
			retries: { retries: Math.ceil(seconds * 4), factor: 1, minTimeout: 250 }
		}).catch((cause: unknown) => {
			throw new GateError(`Another svelte-gate was still running in ${root} after ${seconds} s.`, { cause });
		});
	});

	process.env[lockVariable] = root;
	try {
		return await work();
	} finally {
		delete process.env[lockVariable];
		await release().catch((error) => log.info(`The lock could not be released: ${messageOf(error)}`));
	}
}
