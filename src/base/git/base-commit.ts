import { messageOf } from '../errors.ts';
import type { Log } from '../log.ts';
import { available, unavailable } from '../result.ts';
import type { Result } from '../result.ts';
import { Changes } from './changes.ts';
import type { Repository } from './repository.ts';

/** What to compare with, as a flag or an event names it. */
export interface BaseRequest {
	/** A ref or a commit. */
	ref: string;
	/** A pull request's head. If HEAD is the merge of it, that merge's first parent is the base. */
	head?: string;
	/** CI checks out one commit only, so there the base is fetched. */
	mayFetch: boolean;
}

export async function findBase(
	repository: Repository,
	{ ref, head, mayFetch }: BaseRequest
): Promise<Result<string>> {
	try {
		// The event's base can lag behind the one that was merged.
		const wanted = (head && (await mergedInto(repository, head))) || ref;
		const commit =
			(await repository.commit(wanted)) ??
			(await repository.commit(`origin/${wanted.replace(/^refs\/heads\//, '')}`)) ??
			(mayFetch ? await fetchCommit(repository, wanted) : undefined);
		if (!commit) return unavailable(`there is no commit "${wanted}"`);
		// A shallow clone may not have the fork point. Its tip then stands in.
		const forkPoint = await repository.git(['merge-base', commit, 'HEAD'], [0, 1]);
		return available(forkPoint.trim() || commit);
	} catch (error) {
		return unavailable(messageOf(error));
	}
}

/** HEAD's first parent, if its second is `head`. A shallow clone hides parents from all but the raw commit. */
export async function mergedInto(repository: Repository, head: string): Promise<string | undefined> {
	const [header = ''] = (await repository.git(['cat-file', 'commit', 'HEAD'])).split('\n\n');
	const [first, second] = [...header.matchAll(/^parent (\w+)$/gm)].map(([, sha]) => sha);
	return second === head ? first : undefined;
}

/** Brings one commit from `origin` without changing any ref. Undefined if the remote has no such ref. */
export async function fetchCommit(repository: Repository, ref: string): Promise<string | undefined> {
	const isHash = /^([\da-f]{40}|[\da-f]{64})$/.test(ref);
	const name = ref.replace(/^(refs\/remotes\/)?origin\//, '');
	const refs = name.startsWith('refs/') ? [name] : [`refs/heads/${name}`, `refs/tags/${name}`];
	const sha = isHash ? ref : /^\w+/.exec(await repository.git(['ls-remote', 'origin', ...refs]))?.[0];
	if (!sha) return undefined;
	// A depth would turn a full clone into a shallow one.
	const isShallow = (await repository.git(['rev-parse', '--is-shallow-repository'])).trim() === 'true';
	await repository.git([
		'fetch',
		'--no-tags',
		'--no-recurse-submodules',
		...(isShallow ? ['--depth=1'] : []),
		'origin',
		sha
	]);
	return repository.commit(sha);
}

/** How the work tree differs from the base, or why that cannot be known. */
export async function changesSinceBase(
	repository: Result<Repository>,
	request: Result<BaseRequest>,
	log: Log
): Promise<Result<Changes>> {
	if (!request.ok) return request;
	if (!repository.ok) return repository;
	log.step('Looking for the base commit');
	const commit = await findBase(repository.value, request.value);
	if (!commit.ok) return commit;
	return Changes.since(repository.value, commit.value).then(available, (error) =>
		unavailable(messageOf(error))
	);
}
