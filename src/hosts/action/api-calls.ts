import * as core from '@actions/core';
import { messageOf } from '../../base/errors.ts';
import type { Log } from '../../base/log.ts';
import type { GitHub } from '../github/client.ts';

/** Calls on GitHub that may fail without changing the verdict. Each failure is one line in the log. */
export class ApiCalls {
	private github: GitHub | undefined;
	private readonly log: Log;

	constructor(log: Log) {
		this.log = log;
	}

	async attempt(what: string, permission: string, use: (github: GitHub) => Promise<void>): Promise<void> {
		const giveUp = (why: string): void => this.log.info(`Could not ${what}: ${why}.`);
		const token = core.getInput('token');
		if (!token) return giveUp('no token was given');

		// Most runs make no call, and do not pay for loading the client. It reads the proxy variables as it loads.
		const client = await import('../github/client.ts').catch((error) =>
			giveUp(`the client could not be set up (${messageOf(error)})`)
		);
		if (!client) return;
		try {
			await use((this.github ??= new client.GitHub(token)));
		} catch (error) {
			giveUp(client.explainFailure(error, permission));
		}
	}
}
