import { setTimeout as sleep } from 'node:timers/promises';
import { context, defaults } from '@actions/github/lib/utils';
import { Octokit } from '@octokit/rest';
import pRetry from 'p-retry';
import { GateError, messageOf } from '../../base/errors.ts';
import { firstLine, shorten } from '../../base/words.ts';
import { jobAccount } from './event.ts';

/** For all calls of one run together, waits included. docs/guides/github.md states these. */
const budgetSeconds = 60;
const requestSeconds = 10;

interface HttpError {
	status?: number;
	response?: { headers: Record<string, string | undefined> };
}

const statusOf = (error: unknown): number | undefined =>
	(error as HttpError).response ? (error as HttpError).status : undefined;

/** How many seconds a rate limit asks us to wait. Undefined for any other failure: a 403 may be either. */
function rateLimitWait(error: unknown): number | undefined {
	const status = statusOf(error);
	if (status !== 403 && status !== 429) return undefined;
	const { headers } = (error as HttpError).response!;
	if (headers['retry-after']) return Number(headers['retry-after']) || 0;
	if (headers['x-ratelimit-remaining'] === '0')
		return Math.max(0, Number(headers['x-ratelimit-reset']) - Date.now() / 1000) || 0;
	return status === 429 || /rate limit/i.test(messageOf(error)) ? 60 : undefined;
}

/** A server error or a lost answer. The request may have taken effect all the same. */
const isUncertain = (error: unknown): boolean => (statusOf(error) ?? 500) >= 500;

/** The REST API, with retries inside one time budget. */
export class GitHub {
	readonly rest: Octokit['rest'];
	readonly repository: { owner: string; repo: string };
	private readonly graphql: Octokit['graphql'];
	private readonly logins = new Map<boolean, Promise<string | undefined>>();
	private readonly deadline = Date.now() + budgetSeconds * 1000;

	constructor(token: string) {
		const quiet = (): void => {};
		// Unlike Node's own, this one honours the proxy variables.
		const proxied = defaults.request!.fetch as typeof fetch;
		const timed: typeof fetch = (url, init) =>
			proxied(url, {
				...init,
				signal: AbortSignal.timeout(Math.max(1, Math.min(requestSeconds * 1000, this.deadline - Date.now())))
			});
		// Failures are reported by our callers, in one line each.
		const log = { debug: quiet, info: quiet, warn: quiet, error: quiet };
		const octokit = new Octokit({
			auth: token,
			baseUrl: context.apiUrl,
			userAgent: 'svelte-gate',
			log,
			request: { fetch: timed }
		});
		this.rest = octokit.rest;
		this.graphql = octokit.graphql;
		this.repository = context.repo;
	}

	/**
	 * A call that creates or appends must pass `landed`, which looks for its effect: after an uncertain
	 * failure it is asked before the call is made again. Octokit's retry plugin would repeat it blindly.
	 */
	call<Value>(
		send: () => Promise<{ data: Value }>,
		landed?: () => Promise<Value | undefined>
	): Promise<Value> {
		let uncertain = false;
		return pRetry(async () => (uncertain ? await landed?.() : undefined) ?? (await send()).data, {
			retries: 2,
			minTimeout: 500,
			shouldRetry: async ({ error }) => {
				const wait = rateLimitWait(error);
				if (Date.now() + (wait ?? 0) * 1000 >= this.deadline) return false;
				if (wait !== undefined) await sleep(wait * 1000);
				uncertain ||= isUncertain(error);
				return wait !== undefined || isUncertain(error);
			}
		});
	}

	/** Every item of a paged list. Each page is a call of its own, with its own retries. */
	async *list<Item>(
		get: (paging: { page: number; per_page: number }) => Promise<{ data: Item[]; headers: { link?: string } }>
	): AsyncGenerator<Item> {
		for (let page = 1, more = true; more; page++) {
			yield* await this.call(async () => {
				const response = await get({ page, per_page: 100 });
				more = response.headers.link?.includes('rel="next"') ?? false;
				return response;
			});
		}
	}

	/** Whether this token wrote something. Anyone can copy a marker, so it alone proves nothing. */
	async isAuthor(user: { login: string; type?: string } | null): Promise<boolean> {
		if (!user) return false;
		if (user.login === jobAccount) return true;
		const isApp = user.type === 'Bot';
		if (!this.logins.has(isApp)) this.logins.set(isApp, this.ownLogin(isApp));
		return user.login.replace(/\[bot]$/, '') === (await this.logins.get(isApp))?.replace(/\[bot]$/, '');
	}

	/** An app's token may not ask the REST API who it is, but may ask GraphQL. Undefined if the token is not of that kind. */
	private async ownLogin(asApp: boolean): Promise<string | undefined> {
		const viewer = async (): Promise<{ data: { login: string } }> => ({
			data: (await this.graphql<{ viewer: { login: string } }>('{ viewer { login } }')).viewer
		});
		try {
			return (await this.call(asApp ? viewer : () => this.rest.users.getAuthenticated())).login;
		} catch (error) {
			if (isUncertain(error) || rateLimitWait(error) !== undefined) throw error;
			return undefined;
		}
	}
}

/** Why a call failed, as the end of a log line. */
export function explainFailure(error: unknown, permission: string): string {
	const status = statusOf(error);
	if (rateLimitWait(error) !== undefined)
		return `GitHub's rate limit outlasts our budget of ${budgetSeconds} s`;
	if (error instanceof GateError) return error.message;
	if (status === 410) return 'issues are turned off in this repository';
	if (status === 401) return 'GitHub does not accept the token';
	if (status === 403 || status === 404)
		return `the token lacks the permission "${permission}: write", as it does on forks and for Dependabot`;
	const said = shorten(firstLine(messageOf(error)), 200);
	return status ? `GitHub answered ${status}: ${said}` : `GitHub did not answer: ${said}`;
}
