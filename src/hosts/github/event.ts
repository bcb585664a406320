import * as v from 'valibot';
import { JsonDocument } from '../../base/json.ts';
import { isFile } from '../../base/paths.ts';

const commit = v.fallback(v.optional(v.pipe(v.string(), v.regex(/^(?!0+$)[\da-f]{40,64}$/))), undefined);

const payloadSchema = v.object({
	pull_request: v.optional(
		v.object({
			number: v.optional(v.number()),
			head: v.optional(v.object({ sha: commit })),
			base: v.optional(v.object({ sha: commit }))
		})
	),
	number: v.optional(v.number()),
	merge_group: v.optional(v.object({ base_sha: commit })),
	before: commit
});

/** What the runner says about this run. */
export interface Event {
	name: string;
	/** The repository's web page. */
	url: string;
	/** The commit that GitHub shows results on: for a pull request its head, not the merge that is checked out. */
	sha: string;
	pullRequest?: number;
	base?: { ref: string; head?: string };
}

/** Read here and not from `@actions/github`, whose `context` comes with the whole REST client. */
export function readEvent(env: NodeJS.ProcessEnv): Event {
	const name = env.GITHUB_EVENT_NAME ?? '';
	const file = env.GITHUB_EVENT_PATH;
	const payload = v.parse(payloadSchema, file && isFile(file) ? new JsonDocument(file, 'strict').value : {});
	// A scheduled run has no payload, so the repository comes from the environment.
	const repository = env.GITHUB_REPOSITORY ?? '';
	const pull = payload.pull_request;
	const ref =
		pull?.base?.sha ?? payload.merge_group?.base_sha ?? (name === 'push' ? payload.before : undefined);
	return {
		name,
		url: `${env.GITHUB_SERVER_URL ?? 'https://github.com'}/${repository}`,
		sha: pull?.head?.sha ?? env.GITHUB_SHA ?? '',
		pullRequest: pull && (pull.number ?? payload.number),
		base: ref ? { ref, head: pull?.head?.sha } : undefined
	};
}

/** Who writes with the job's own token. */
export const jobAccount = 'github-actions[bot]';
