import { messageOf } from '../core/errors.ts';
import type { Log } from '../core/log.ts';
import type { Repository } from '../git/repository.ts';
import { Changes } from './changes.ts';

/** What to compare with, as a flag or an event names it. */
export interface BaseRequest {
	/** A ref or a commit. */
	ref: string;
	/** A pull request's head. If HEAD is the merge of it, that merge's first parent is the base. */
	head?: string;
	/** CI checks out one commit only, so there the base is fetched. */
	mayFetch: boolean;
}

export type Base = { commit: string } | { missing: string };

export async function findBase(repository: Repository, { ref, head, mayFetch }: BaseRequest): Promise<Base> {
	try {
		// The event's base can lag behind the one that was merged.
		const wanted = (head && (await mergedInto(repository, head))) || ref;
		const commit =
			(await repository.commit(wanted)) ??
			(await repository.commit(`origin/${wanted.replace(/^refs\/heads\//, '')}`)) ??
			(mayFetch ? await fetchCommit(repository, wanted) : undefined);
		if (!commit) return { missing: `there is no commit "${wanted}"` };
		// A shallow clone may not have the fork point. Its tip then stands in.
		const forkPoint = await repository.git(['merge-base', commit, 'HEAD'], [0, 1]);
		return { commit: forkPoint.trim() || commit };
	} catch (error) {
		return { missing: messageOf(error) };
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
	repository: Repository | string,
	request: BaseRequest | string,
	log: Log
): Promise<Changes | string> {
	if (typeof request === 'string') return request;
	if (typeof repository === 'string') return repository;
	log.step('Looking for the base commit');
	const base = await findBase(repository, request);
	return 'missing' in base ? base.missing : Changes.since(repository, base.commit).catch(messageOf);
}
